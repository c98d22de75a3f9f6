"""Statements of works, each kept as it was made."""
