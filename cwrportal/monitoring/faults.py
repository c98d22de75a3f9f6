"""The latest errors that any process logged.

Only the kind of error and the place in the code are kept, since a message may quote a tenant's
data. They are in the cache, because the database may be what failed.
"""

import logging
import re
import traceback
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, NamedTuple

from django.core.cache import cache

from cwrportal.monitoring.counters import add_to
from cwrportal.monitoring.logs import context

KEPT, KEPT_SECONDS = 100, 7 * 24 * 60 * 60
COUNT = "faults"
_OURS = re.compile(r".*/((?:cwrportal|ingest|works)/[\w/]+\.py)$")


class Fault(NamedTuple):
    at: datetime
    kind: str
    place: str
    about: dict[str, Any]  # The fields by which to find it in the log.


def _fault(record: logging.LogRecord) -> Fault:
    kind, _, stack = record.exc_info or (None, None, None)
    frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(stack)]
    ours = [
        f"{found[1]}:{line}"
        for path, line in [(record.pathname, record.lineno), *frames]
        if (found := _OURS.match(path)) and "/site-packages/" not in found[1]
    ]
    at = datetime.fromtimestamp(record.created, UTC)
    return Fault(
        at, kind.__name__ if kind else "Error", ours[-1] if ours else record.name, context()
    )


class FaultRecorder(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        with suppress(Exception):  # The cache is down. The log still has it.
            cache.set(f"fault:{add_to(COUNT) % KEPT}", tuple(_fault(record)), KEPT_SECONDS)


def recent_faults() -> list[tuple[Fault, int]]:
    """The latest of each kind and place, newest first, and how many there were."""
    kept = cache.get_many([f"fault:{slot}" for slot in range(KEPT)]).values()
    alike: dict[tuple[str, str], list[Fault]] = {}
    for fault in sorted(map(Fault._make, kept), key=lambda each: each.at, reverse=True):
        alike.setdefault((fault.kind, fault.place), []).append(fault)
    return [(each[0], len(each)) for each in alike.values()]
