"""Sending files, and reading what became of them."""
