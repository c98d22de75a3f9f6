"""A file, in another version or format."""
