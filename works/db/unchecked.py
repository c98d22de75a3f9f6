"""Foreign keys that PostgreSQL is spared. It checks each with a query, and a work has about twenty.

Each is written with the row that it cites, or from a row just read, and versions, works, claims
and events are never deleted. SQLite checks a key cheaply, so there and in its tests they all hold.
"""

from typing import Any

from django.db import connection

_PARTS = "title recording publisher writer territory link".split()
UNCHECKED = {
    *(f"works_version{part}.version_id" for part in _PARTS),
    *(f"works_versioncitation.{each}_id" for each in ("version", "publisher")),
    *(f"works_claimevent.{each}_id" for each in ("claim", "version", "work")),
    *(f"ingest_transactionresult.{each}_id" for each in ("claim", "event")),
}


def drop_checks(**_: Any) -> None:
    """After every migration, since altering a field brings its constraint back."""
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT conrelid::regclass::text, quote_ident(conname) FROM pg_constraint"
            " JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]"
            " WHERE contype = 'f' AND conrelid::regclass::text || '.' || attname = ANY(%s)",
            [sorted(UNCHECKED)],
        )
        for table, name in cursor.fetchall():
            cursor.execute(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
