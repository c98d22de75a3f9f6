"""How people reach the product: portal, admin, API and command line."""
