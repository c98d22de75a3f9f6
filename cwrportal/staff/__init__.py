"""The society admin."""
