"""Agreements, and their approval."""
