"""Agreements as they were sent to a society."""
