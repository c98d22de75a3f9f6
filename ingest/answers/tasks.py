"""Importing these declares their jobs."""

from ingest.answers import hosted, outside

__all__ = ["hosted", "outside"]
