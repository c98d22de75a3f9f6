"""Sending works from the catalogue to societies."""
