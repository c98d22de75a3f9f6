"""The society's registry."""
