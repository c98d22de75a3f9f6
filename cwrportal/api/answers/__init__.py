"""What societies said of the catalogue's works."""
