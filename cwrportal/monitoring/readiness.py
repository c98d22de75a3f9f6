"""Whether each part of the installation answers."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from django.db import connection

from cwrportal.monitoring.heartbeats import Process, live_processes
from cwrportal.monitoring.queues import Queue, queue_names, queues

T = TypeVar("T")
log = logging.getLogger(__name__)


def if_it_answers(ask: Callable[[], T]) -> T | None:
    try:
        return ask()
    except Exception as error:
        log.warning("No answer for %s: %r", ask.__name__, error)
        return None


def database() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return True


@dataclass(frozen=True)
class Readiness:
    parts: dict[str, bool]
    queues: list[Queue]
    processes: list[Process]

    @property
    def is_ready(self) -> bool:
        return all(self.parts.values())


def readiness() -> Readiness:
    """The workers are ready if every queue has one."""
    waiting = if_it_answers(queues)
    # A Redis that has just been waited for is the cache too.
    processes = [] if waiting is None else if_it_answers(live_processes) or []
    parts = {
        "database": bool(if_it_answers(database)),
        "broker": waiting is not None,
        "workers": {name for each in processes for name in each.queues} >= set(queue_names()),
        "schedule": any(not each.queues for each in processes),
    }
    return Readiness(parts, waiting or [], processes)
