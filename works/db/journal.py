"""Keeps SQLite's write-ahead log from growing for as long as a load lasts.

The log starts again only if a write begins when all of it has been copied to the database. Two
workers that write in turn seldom leave that gap.
"""

import time
from pathlib import Path

from django.db import connection

MOST_BYTES = 128 << 20  # Above `journal_size_limit`, to which the file is cut when it starts again.
MOST_WAIT = 1.0  # Seconds.


def let_the_journal_restart() -> None:
    """Call it just before a write. It waits for another's copying, never for a reader."""
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        return
    journal = Path(f"{connection.settings_dict['NAME']}-wal")
    if not journal.exists() or journal.stat().st_size <= MOST_BYTES:
        return
    until = time.monotonic() + MOST_WAIT
    with connection.cursor() as cursor:
        while time.monotonic() < until:
            ((is_busy, *_),) = cursor.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
            if not is_busy:
                return
            time.sleep(0.01)
