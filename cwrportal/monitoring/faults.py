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
_OURS = ("cwrportal.", "ingest.", "works.")


class Fault(NamedTuple):
    at: datetime
    kind: str
    place: str
    about: dict[str, Any]  # The fields by which to find it in the log.


def _fault(record: logging.LogRecord) -> Fault:
    error, _, stack = record.exc_info or (None, None, None)
    frames = [(frame.f_globals.get("__name__", ""), n) for frame, n in traceback.walk_tb(stack)]
    ours = [each for each in frames if each[0].startswith(_OURS)]
    module, line = ours[-1] if ours else (record.name, record.lineno)
    kind = error.__name__ if error else "Error"
    if not error and record.args and record.name.startswith(_OURS):
        kind = re.sub("%[a-z]", "…", str(record.msg))  # Our words, without the values.
    return Fault(datetime.fromtimestamp(record.created, UTC), kind, f"{module}:{line}", context())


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
