"""Bytes to records to domain values, and back. Nothing here imports Django."""
