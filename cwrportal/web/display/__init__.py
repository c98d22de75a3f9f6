"""Domain values put into words and shapes for pages. The `cwr` template tags render them."""
