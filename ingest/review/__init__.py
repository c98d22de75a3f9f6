"""A society's own edits, and what its staff decide about the failures."""
