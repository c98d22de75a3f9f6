"""Threads that wait on other people's servers, so that the worker which starts them need not.

Each errand takes a lease in the database first, so one that dies with its process is run again.
"""

import logging
from collections.abc import Callable, Hashable
from threading import Lock, Thread

from django.db import connection
from django_scopes import scopes_disabled

log = logging.getLogger(__name__)


class Couriers:
    def __init__(self, most: int) -> None:
        self._most, self._lock = most, Lock()
        self._out: set[Hashable] = set()

    def send(self, lane: Hashable, errand: Callable[[], None]) -> Thread | None:
        """None if all are out, or one is in this lane. The next round asks again."""
        with self._lock:
            if lane in self._out or len(self._out) >= self._most:
                return None
            thread = Thread(target=self._run, args=(lane, errand), daemon=True)
            thread.start()
            self._out.add(lane)
        return thread

    def _run(self, lane: Hashable, errand: Callable[[], None]) -> None:
        try:
            with scopes_disabled():
                errand()
        except Exception:
            log.exception("An errand for %r failed", lane)
        finally:
            with self._lock:
                self._out.discard(lane)
            connection.close()
