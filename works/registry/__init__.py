"""A society's works, and the claims on them."""
