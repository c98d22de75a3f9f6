"""The society's edits and settings."""
