"""The society's list of interested parties."""
