"""Possible duplicates, merges and splits."""
