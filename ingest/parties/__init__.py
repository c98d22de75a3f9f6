"""Loading a society's list of interested parties."""
