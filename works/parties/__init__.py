"""Each society's list of interested parties."""
