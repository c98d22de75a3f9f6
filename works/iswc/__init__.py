"""The society as an ISWC agency."""
