"""Loading royalty statements."""
