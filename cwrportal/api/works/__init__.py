"""Registered works, and the claims on them that a token may see."""
