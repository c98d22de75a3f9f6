"""A tenant's audit log, and the export of all its data."""
