"""Asking for ISWCs."""
