"""Importing this declares the agency's round and its job."""

import time

from django.conf import settings

import ingest.iswc.sheets  # noqa: F401
from ingest.iswc.following import answer_what_is_due
from ingest.jobs.schedule import every


@every(settings.FOLLOW_UP_SECONDS, inline=True)
def answer_later() -> None:
    until = time.monotonic() + settings.FOLLOW_UP_SECONDS * 0.75
    while answer_what_is_due() and time.monotonic() < until:
        pass
