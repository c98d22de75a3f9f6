"""Audits an installation: what is stored, what was answered, and what is in conflict."""
