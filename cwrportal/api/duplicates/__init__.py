"""Pairs of works that may be one. For a society's staff."""
