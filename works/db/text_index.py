"""Finds rows by any part of their `search_text`, through an index of its trigrams.

PostgreSQL keeps that index itself. On SQLite it is an FTS5 table: triggers only note which rows have
changed, since FTS5 is slow a row at a time, and `catch_up` indexes them. Either way the index only
narrows the search, so answers are the same without it.
"""

import logging
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import cache
from typing import Any, TypeVar

from django.db import DatabaseError, connection, transaction
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

TABLES = ("works_claim", "works_cataloguework", "works_catalogueparty", "works_description")
MOST_CANDIDATES = 5000  # With more, matches are so common that a scan soon fills a page.
AT_ONCE = 5000
Rows = TypeVar("Rows", bound=QuerySet[Any])
log = logging.getLogger(__name__)


def containing(rows: Rows, terms: Sequence[str]) -> Rows:
    """Those whose text has every term. Terms are capitals and digits."""
    table = rows.model._meta.db_table
    for term in terms:
        rows = rows.filter(search_text__contains=term)
    ids = _candidates(table, terms) if table in TABLES and _has_fts() else None
    if ids is None:
        return rows
    return (
        rows.filter(pk__in=RawSQL("SELECT value FROM json_each(%s)", [str(ids)]))
        if ids
        else rows.filter(pk=0)
    )


def _candidates(table: str, terms: Sequence[str]) -> list[int] | None:
    trigrams = {f'"{term[at : at + 3]}"' for term in terms for at in range(len(term) - 2)}
    if not trigrams:
        return None
    query = (
        f"SELECT rowid FROM {table}_trigrams WHERE {table}_trigrams MATCH %s UNION ALL"
        f" SELECT id FROM {table}_unindexed CROSS JOIN {table} USING (id)"
        " WHERE instr(search_text, %s) LIMIT %s"
    )
    with connection.cursor() as cursor:
        cursor.execute(query, [" ".join(trigrams), max(terms, key=len), MOST_CANDIDATES + 1])
        ids = [pk for (pk,) in cursor.fetchall()]
    return ids if len(ids) <= MOST_CANDIDATES else None


@cache
def _has_fts() -> bool:
    if connection.vendor != "sqlite":
        return False
    with closing(sqlite3.connect(":memory:")) as trial, suppress(sqlite3.OperationalError):
        return bool(trial.execute("CREATE VIRTUAL TABLE t USING fts5(text, tokenize=trigram)"))
    return False


def catch_up() -> bool:
    """Indexes some of the rows that wait. True if there were any. Old text is left in, harmlessly."""
    found = False
    for table in TABLES if _has_fts() else ():
        some = f"SELECT id FROM {table}_unindexed ORDER BY id LIMIT {AT_ONCE}"
        with connection.cursor() as cursor:
            # Read to the end: with a query still open, SQLite fails rather than waits for a writer.
            if cursor.execute(some).fetchall():
                with transaction.atomic():
                    cursor.execute(
                        f"INSERT INTO {table}_trigrams (rowid, text)"
                        f" SELECT id, search_text FROM {table} WHERE id IN ({some}) ORDER BY id"
                    )
                    cursor.execute(f"DELETE FROM {table}_unindexed WHERE id IN ({some})")
                found = True
    return found


def install(**_: Any) -> None:
    """After every migration, since SQLite drops a table's triggers when it alters the table."""
    existing = set(connection.introspection.table_names())
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            for table in existing.intersection(TABLES):
                for statement in _definition(table, is_new=f"{table}_unindexed" not in existing):
                    cursor.execute(statement)
    except DatabaseError as error:
        log.warning("Text search will read whole tables, having no trigram index: %s", error)


def _definition(table: str, *, is_new: bool) -> Iterator[str]:
    if connection.vendor == "postgresql":
        yield "CREATE EXTENSION IF NOT EXISTS pg_trgm"
        yield f"CREATE INDEX IF NOT EXISTS {table}_trigrams ON {table} USING gin (search_text gin_trgm_ops)"
    elif _has_fts():
        if is_new:
            options = "tokenize=trigram, content='', detail=none, columnsize=0"
            yield f"CREATE VIRTUAL TABLE {table}_trigrams USING fts5(text, {options})"
            yield f"CREATE TABLE {table}_unindexed (id INTEGER PRIMARY KEY)"
            yield f"INSERT INTO {table}_unindexed SELECT id FROM {table}"
        note = f"BEGIN INSERT OR IGNORE INTO {table}_unindexed VALUES (new.id); END"
        yield f"CREATE TRIGGER IF NOT EXISTS {table}_added AFTER INSERT ON {table} {note}"
        changed = f"AFTER UPDATE OF search_text ON {table} WHEN old.search_text != new.search_text"
        yield f"CREATE TRIGGER IF NOT EXISTS {table}_changed {changed} {note}"
