"""A case, arranged for reading."""
