"""Importing these declares their jobs."""

from ingest.sheets import checking, exporting, importing

__all__ = ["checking", "exporting", "importing"]
