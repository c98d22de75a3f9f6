"""Reading any CWR file."""
