"""Receive, scan, check, register, reply. The database is the truth about progress."""
