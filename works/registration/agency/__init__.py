"""A society as an ISWC agency. It matches and numbers Works through the registry's ledger."""
