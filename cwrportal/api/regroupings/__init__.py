"""Merges and splits of works, and undoing them. For a society's staff."""
