"""An export of all of one tenant's data."""
