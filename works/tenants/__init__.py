"""Societies, publishers, the accounts between them, and their people."""
