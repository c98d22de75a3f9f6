"""Importing these declares their jobs."""

from ingest.answers import bringing, hosted, outside

__all__ = ["bringing", "hosted", "outside"]
