"""Creates tenants and users from a description of them."""
