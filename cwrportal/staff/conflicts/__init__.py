"""Conflicts, and rulings on them."""
