"""Keeps SQLite's write-ahead log from slowing a load, or growing for as long as it lasts."""

import logging
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from threading import Thread

from django.db import connection

# Both are above `journal_size_limit`, to which the file is cut when the log starts again.
COPIED_AT, RESTARTED_AT = 128 << 20, 192 << 20
MOST_WAIT = 1.0  # Seconds.
_CHECKPOINT = "PRAGMA wal_checkpoint(PASSIVE)"
log = logging.getLogger(__name__)


@contextmanager
def syncing_later() -> Iterator[None]:
    """Commits do not wait for the disk. It is for work that is simply done again if it is lost.

    Only a power cut can lose it, and only whole and from the end: any ordinary commit that follows
    syncs all that is before it.
    """
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    database = str(connection.settings_dict["NAME"])
    if _journal_size(database) > RESTARTED_AT:
        _leave_a_gap()
    with _set("synchronous", 1), _set("wal_autocheckpoint", 0):
        yield
    Thread(target=_sync, args=[database], name="journal").start()


def _journal_size(database: str) -> int:
    journal = Path(f"{database}-wal")
    return journal.stat().st_size if journal.exists() else 0


@contextmanager
def _set(pragma: str, value: int) -> Iterator[None]:
    with connection.cursor() as cursor:
        ((usual,),) = cursor.execute(f"PRAGMA {pragma}").fetchall()
        cursor.execute(f"PRAGMA {pragma} = {value}").fetchall()
    try:
        yield
    finally:
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA {pragma} = {usual}").fetchall()


def _sync(database: str) -> None:
    try:
        if (size := _journal_size(database)) > COPIED_AT:
            with closing(sqlite3.connect(database)) as own:
                own.execute(_CHECKPOINT).fetchall()
        elif size:
            # SQLite locks its other files only, so closing this one lets go of nothing.
            with Path(f"{database}-wal").open("rb") as journal:
                os.fsync(journal.fileno())
    except (OSError, sqlite3.Error) as error:
        log.warning("The database's journal is left for the next commit to sync: %s", error)


def _leave_a_gap() -> None:
    """The log starts again only if a write begins when all of it has been copied to the database.

    Two workers that write in turn seldom let that happen. This never waits for a reader.
    """
    until = time.monotonic() + MOST_WAIT
    with connection.cursor() as cursor:
        while time.monotonic() < until:
            ((is_busy, *_),) = cursor.execute(_CHECKPOINT).fetchall()
            if not is_busy:
                return
            time.sleep(0.01)
