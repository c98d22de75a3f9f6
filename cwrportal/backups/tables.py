"""Rows in a form that SQLite and PostgreSQL both take. The tables are found from the models."""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.apps.registry import Apps
from django.db import connection, models, transaction

from works.db.bulk import insert_plain

ROWS_AT_ONCE = 200  # A row may hold the findings of a whole chunk.


def _plain(value: object) -> str:
    """As SQLite stores it. Both give times in UTC, and take them so."""
    if isinstance(value, datetime):
        return str(value.replace(tzinfo=None))
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, UUID):
        return value.hex
    if isinstance(value, date | time | Decimal):
        return str(value)
    raise TypeError(f"A backup has no form for a {type(value).__name__}.")


_encode = json.JSONEncoder(separators=(",", ":"), default=_plain, check_circular=False).encode


def _quoted(name: str | None) -> str:
    return connection.ops.quote_name(name or "")


def run(statement: str, *values: object) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(statement, values or None)  # type: ignore[arg-type]
        return list(cursor.fetchall()) if cursor.description else []


class Table:
    def __init__(self, model: type[models.Model]) -> None:
        self._meta = meta = model._meta
        self.name, self.sql_name = meta.db_table, _quoted(meta.db_table)
        self._fields = {str(f.column): f for f in meta.local_concrete_fields if not f.generated}
        self.columns = sorted(self._fields)  # A migration may order them otherwise than the model.
        self._serial = meta.auto_field.column if meta.auto_field else None

    def lines(self) -> Iterator[bytes]:
        """JSON stays text, which is quick and keeps its null apart from SQL's."""
        columns = ", ".join(
            f"CAST({_quoted(name)} AS text)"
            if isinstance(self._fields[name], models.JSONField)
            else _quoted(name)
            for name in self.columns
        )
        order = ", ".join(_quoted(field.column) for field in self._meta.pk_fields)
        with connection.chunked_cursor() as cursor:
            cursor.execute(f"SELECT {columns} FROM {self.sql_name} ORDER BY {order}")
            while rows := cursor.fetchmany(ROWS_AT_ONCE):
                yield from (f"{_encode(row)}\n".encode() for row in rows)

    def insert(self, lines: list[bytes]) -> None:
        rows = json.loads(b"[%b]" % b",".join(lines))
        for at, name in enumerate(self.columns):
            if isinstance(self._fields[name], models.BinaryField):
                for row in rows:
                    row[at] = None if row[at] is None else b64decode(row[at])
        insert_plain(self.name, list(map(_quoted, self.columns)), rows)

    def last_id(self) -> int:
        """The last that was given out. Its row may be gone, but the id is not used again."""
        if not self._serial:
            return 0
        if connection.vendor == "postgresql":
            ask = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            return int(run(ask, self.sql_name, self._serial)[0][0] or 0)
        return int(
            run("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", self.name)[0][0] or 0
        )

    def go_on_after(self, last_id: int) -> None:
        if not self._serial:
            return
        highest = run(f"SELECT max({_quoted(self._serial)}) FROM {self.sql_name}")[0][0]
        last = max(last_id, highest or 0)
        if connection.vendor == "postgresql":
            ask = "SELECT setval(pg_get_serial_sequence(%s, %s), %s, %s)"
            run(ask, self.sql_name, self._serial, last or 1, bool(last))
        else:
            run("DELETE FROM sqlite_sequence WHERE name = %s", self.name)
            run("INSERT INTO sqlite_sequence VALUES (%s, %s)", self.name, last)


def tables_in(apps: Apps) -> dict[str, Table]:
    found = apps.get_models(include_auto_created=True)
    tables = [Table(each) for each in found if each._meta.managed and not each._meta.proxy]
    return {each.name: each for each in sorted(tables, key=lambda each: each.name)}


@contextmanager
def one_moment() -> Iterator[None]:
    """Every read inside sees the database as it was at the start. No writer has to wait."""
    if connection.vendor == "postgresql":
        with transaction.atomic():
            run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            run("SELECT 1")
            yield
        return
    run("BEGIN DEFERRED")  # `atomic` would take the lock for writing.
    try:
        run("SELECT count(*) FROM sqlite_master")
        yield
    finally:
        connection.rollback()


@contextmanager
def loading(tables: dict[str, Table]) -> Iterator[None]:
    """One transaction, in which rows may come in any order. Foreign keys are checked at its end."""
    if connection.vendor != "postgresql":
        with connection.constraint_checks_disabled(), transaction.atomic():
            yield
            connection.check_constraints()
        return
    with transaction.atomic():  # Merely deferred, each key of each row would wait in memory.
        keys = run(
            "SELECT conrelid::regclass::text, conname, pg_get_constraintdef(oid) FROM pg_constraint"
            " WHERE contype = 'f' AND conrelid = ANY(%s::regclass[])",
            [each.sql_name for each in tables.values()],
        )
        for table, name, _ in keys:
            run(f"ALTER TABLE {table} DROP CONSTRAINT {_quoted(name)}")
        yield
        run(f"ANALYZE {', '.join(each.sql_name for each in tables.values())}")
        for table, name, definition in keys:
            run(f"ALTER TABLE {table} ADD CONSTRAINT {_quoted(name)} {definition}")
