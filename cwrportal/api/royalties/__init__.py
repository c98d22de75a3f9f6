"""Royalty statements."""
