"""Files as received, and what became of each transaction."""
