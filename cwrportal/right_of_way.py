"""SQLite has one writer and no waiting line, so bulk work could keep the lock from all else.

Requests and quick tasks therefore hold a shared lock on the data folder, and bulk work begins no
write while anyone does. The lock ends with its process.
"""

import fcntl
import os
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from django.conf import settings
from django.db import connection

MOST_WAIT = 2.0  # Seconds for each write, so that a stream of small work starves no load.
GRACE = 0.1  # Seconds. A small file is several steps, and each would else wait for a whole chunk.
_WRITES = ("BEGIN", "INSERT", "UPDATE", "DELETE")


@contextmanager
def _locked(how: int) -> Iterator[None]:
    folder = os.open(settings.HOME, os.O_RDONLY)
    try:
        fcntl.flock(folder, how)
        yield
    finally:
        os.close(folder)


def _takes_the_lock(sql: str) -> bool:
    return sql.startswith(_WRITES) and not connection.in_atomic_block


def _is_clear() -> bool:
    try:
        with _locked(fcntl.LOCK_EX | fcntl.LOCK_NB):
            return True
    except BlockingIOError:
        return False


def _give_way(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    now = clear_at = time.monotonic()
    until = now + MOST_WAIT
    while _takes_the_lock(sql) and now < until:
        if not _is_clear():
            clear_at = now + GRACE
        elif now >= clear_at:
            break
        time.sleep(0.01)
        now = time.monotonic()
    return execute(sql, *rest)


def _write_first(execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
    with going_first() if _takes_the_lock(sql) else nullcontext():
        return execute(sql, *rest)


def _on_sqlite(manager: AbstractContextManager[None]) -> AbstractContextManager[None]:
    return manager if connection.vendor == "sqlite" else nullcontext()


def going_first() -> AbstractContextManager[None]:
    """For all of a short piece of work."""
    return _on_sqlite(_locked(fcntl.LOCK_SH))


def writing_first() -> AbstractContextManager[None]:
    """Only while it waits to write, for work that mostly reads or takes long."""
    return _on_sqlite(connection.execute_wrapper(_write_first))


def giving_way() -> AbstractContextManager[None]:
    return _on_sqlite(connection.execute_wrapper(_give_way))
