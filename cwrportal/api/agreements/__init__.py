"""Agreements: entering, revising, reading and approving them."""
