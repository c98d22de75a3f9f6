"""Finds rows by any part of their text, through an index of its trigrams.

PostgreSQL adds new rows to a list in that index, which `merge_pending` sorts in. On SQLite it is an
FTS5 table: triggers only note which rows have changed, since FTS5 is slow a row at a time, and
`catch_up` indexes them. Either way the index only narrows the search, so answers are the same without it.
"""

import json
import logging
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import cache
from string import ascii_uppercase, digits
from typing import Any, TypeVar

from django.db import DatabaseError, connection, transaction
from django.db.models import Func, Q, QuerySet
from django.db.models.lookups import IContains

from works.db.lookups import value_in
from works.db.planner import sifted, taken_for_many

_WORDS = ("search_text",)  # In capitals and digits.
TABLES = {  # Each with the columns that make its text.
    "works_claim": _WORDS,
    "works_cataloguework": _WORDS,
    "works_catalogueparty": _WORDS,
    "works_description": _WORDS,
    "ingest_transactionresult": ("title", "number", "society_number"),
    "ingest_iswcrequest": ("title", "work_code", "iswc"),
    "ingest_exportitem": ("title", "number"),
    "ingest_importitem": ("title", "number"),
}
_BETWEEN = " || ' ' || "
_IN_WORDS = f" {ascii_uppercase}{digits}"
MOST_CANDIDATES = 5000  # With more, it is quicker to sift a list in its order than to sort them.
MOST_SIFTED = 50_000  # With more, matches are so common that a scan soon fills a page.
AT_ONCE = 5000
FAR = 100_000  # A search reads so many rows that wait in about a tenth of a second.
MOST_PENDING = 32 << 10  # Kilobytes, or 9,000 claims. Past it, the writer does the sorting.
Rows = TypeVar("Rows", bound=QuerySet[Any])
log = logging.getLogger(__name__)


def containing(rows: Rows, terms: Sequence[str], *, through: str = "") -> Rows:
    """Those whose text has every term, or that point to such a row. Terms are capitals and digits."""
    text = f"{through}__search_text" if through else "search_text"
    for term in terms:
        rows = rows.filter(**{f"{text}__contains": term})
    return _narrowed(rows, [terms], through) if terms else rows


def mentioning(rows: Rows, *texts: str) -> Rows:
    """Leaves out some or all of the rows that have none of these, in any case. Filter the rest."""
    if connection.vendor == "sqlite":
        return _narrowed(rows, [[text] for text in texts])
    columns = TABLES[rows.model._meta.db_table]
    joined = Func(*columns, template="(%(expressions)s)", arg_joiner=_BETWEEN)
    anywhere = Q(*(IContains(joined, text) for text in texts), _connector=Q.OR)
    return rows.filter(anywhere)


def _narrowed(rows: Rows, choices: Sequence[Sequence[str]], through: str = "") -> Rows:
    """To those that may have all the terms of any one choice."""
    model = rows.model._meta.get_field(through).related_model if through else rows.model
    table, field, ids = model._meta.db_table, through or "pk", list[int]()
    if table not in TABLES or not _has_fts():
        return rows
    for terms in choices:
        if (found := _candidates(table, terms)) is None:
            return taken_for_many(rows)
        ids += found
    if len(ids) > MOST_CANDIDATES * len(choices):
        return sifted(rows, field, ids)
    return rows.filter(value_in(field, ids or [0]))


def _trigram_query(table: str, terms: Sequence[str]) -> str:
    trigrams = {term[at : at + 3] for term in terms for at in range(len(term) - 2)}
    if trigrams or TABLES[table] != _WORDS:
        return " ".join('"' + each.replace('"', '""') + '"' for each in trigrams)
    pairs = [term for term in terms if len(term) == 2][:1]  # Found with whatever is beside them.
    return " OR ".join(f'"{pair}{c}" OR "{c}{pair}"' for pair in pairs for c in _IN_WORDS)


def _candidates(table: str, terms: Sequence[str]) -> list[int] | None:
    if not (trigrams := _trigram_query(table, terms)):
        return None
    query = (
        f"SELECT rowid AS id FROM {table}_trigrams WHERE {table}_trigrams MATCH %s UNION ALL"
        f" SELECT id FROM {table}_unindexed CROSS JOIN {table} USING (id)"
        f" WHERE {_text_of(table)} LIKE %s LIMIT %s"
    )
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT json_group_array(id) FROM ({query})",
            [trigrams, f"%{max(terms, key=len)}%", MOST_SIFTED + 1],
        )
        ids: list[int] = json.loads(cursor.fetchall()[0][0])
    return ids if len(ids) <= MOST_SIFTED else None


def _text_of(table: str, row: str = "") -> str:
    return f"({_BETWEEN.join(row + column for column in TABLES[table])})"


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
            if cursor.execute(f"SELECT 1 FROM {table}_unindexed LIMIT 1").fetchall():
                with transaction.atomic():
                    cursor.execute(
                        f"INSERT INTO {table}_trigrams (rowid, text)"
                        f" SELECT id, {_text_of(table)} FROM {table}"
                        f" WHERE id IN ({some}) ORDER BY id"
                    )
                    cursor.execute(f"DELETE FROM {table}_unindexed WHERE id IN ({some})")
                found = True
    return found


def merge_pending() -> None:
    """It holds up no writer."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT gin_clean_pending_list(oid) FROM pg_class WHERE relname = ANY(%s)"
                " AND pg_table_is_visible(oid) AND pg_has_role(relowner, 'USAGE')",
                [[f"{table}_trigrams" for table in TABLES]],
            )


def is_far_behind() -> bool:
    with connection.cursor() as cursor:
        return _has_fts() and any(
            cursor.execute(f"SELECT 1 FROM {table}_unindexed LIMIT 1 OFFSET {FAR}").fetchall()
            for table in TABLES
        )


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
        text = "search_text" if TABLES[table] == _WORDS else f"upper({_text_of(table)})"
        yield f"CREATE INDEX IF NOT EXISTS {table}_trigrams ON {table} USING gin ({text} gin_trgm_ops)"
        yield f"ALTER INDEX {table}_trigrams SET (gin_pending_list_limit = {MOST_PENDING})"
    elif _has_fts():
        if is_new:
            options = "tokenize=trigram, content='', detail=none, columnsize=0"
            yield f"CREATE VIRTUAL TABLE {table}_trigrams USING fts5(text, {options})"
            yield f"CREATE TABLE {table}_unindexed (id INTEGER PRIMARY KEY)"
            yield f"INSERT INTO {table}_unindexed SELECT id FROM {table}"
        note = f"BEGIN INSERT OR IGNORE INTO {table}_unindexed VALUES (new.id); END"
        yield f"CREATE TRIGGER IF NOT EXISTS {table}_added AFTER INSERT ON {table} {note}"
        changed = (
            f"AFTER UPDATE OF {', '.join(TABLES[table])} ON {table}"
            f" WHEN {_text_of(table, 'old.')} != {_text_of(table, 'new.')}"
        )
        yield f"CREATE TRIGGER IF NOT EXISTS {table}_changed {changed} {note}"
