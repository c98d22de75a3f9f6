"""Helpers for writing many rows quickly, the same way on SQLite and PostgreSQL."""
