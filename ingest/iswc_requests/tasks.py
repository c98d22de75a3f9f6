"""Importing these declares their jobs."""

import ingest.iswc_requests.importing
import ingest.iswc_requests.landing
import ingest.iswc_requests.noting
import ingest.iswc_requests.writing  # noqa: F401
