"""What is true: tenants, works, claims and agreements."""
