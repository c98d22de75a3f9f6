"""Tells SQLite's planner that one tenant may have very many rows.

Left to itself it expects ten for any indexed value, and so reads all of a tenant's rows rather than
look up fifty by their ids. ANALYZE would mislead it too, once a small database had grown. Fixed
figures give the same plans at every size. They cannot say whether a filter's value is rare or common,
which decides the best way to a page, so `among` and `where` look first.
"""

from collections.abc import Collection
from typing import Any, TypeVar, cast

from django.db import connection
from django.db.models import BooleanField, Exists, Func, OuterRef, Q, QuerySet, Value

from works.db.lookups import value_in

# Tables that grow with the number of works.
_LARGE = """
    works_claim works_work works_party works_cataloguework works_catalogueparty works_standing
    works_workversion works_paidwork works_description ingest_transactionresult
    ingest_exportitem ingest_importitem ingest_iswcrequest
""".split()
_OWNERS = {"publisher_id", "society_id", "account_id", "submission_id", "export_id", "file_id"}
_FEW_VALUES = {
    "fate",
    "iswc_obstacle",
    "kind",
    "origin",
    "outcome",
    "record_type",
    "society_code",
    "status",
}
# Partial indexes that may hold most of a table. The others are taken to be small.
_FULL = """
    own_work_stated own_work_recorded own_work_recorded_by_age own_work_unrecorded
    own_work_by_obstacle standing_awaited standing_waits standing_waits_at standing_waits_by_age
    standing_waits_at_by_age
""".split()
_ROWS = 10**12  # Any fewer than a join might seek, and it reads the table to make a Bloom filter.
_OF_AN_OWNER = 20_000
MOST_SORTED = 10_000  # With more, it is quicker to go through a list in order until a page is full.
Rows = TypeVar("Rows", bound=QuerySet[Any])


def taken_for_many(rows: Rows) -> Rows:
    """For rows that no index finds: looking would cost as much as the page."""
    return rows.alias(are_many=Value(True))


def are_many(rows: QuerySet[Any]) -> bool:
    """Always false on PostgreSQL, which chooses from its own statistics."""
    if connection.vendor != "sqlite":
        return False
    return "are_many" in rows.query.annotations or rows.order_by()[MOST_SORTED:].exists()


def among(rows: Rows, others: QuerySet[Any], field: str) -> Rows:
    """Those that some of `others` point to. Indexes must find these, both alone and by the field."""
    if are_many(others):
        return rows.filter(Exists(others.filter(**{field: OuterRef("pk")})))
    return rows.filter(pk__in=others.values(field))


def looked_up(rows: Rows, **lookup: Any) -> Rows:
    """As `filter`, for a few rows among many joins.

    Given the tenant too, SQLite goes through all its rows. Given a subquery, PostgreSQL does.
    """
    if connection.vendor != "sqlite":
        return rows.filter(**lookup)
    return rows.filter(pk__in=QuerySet(rows.model).filter(**lookup).values("pk"))


def by_id(rows: Rows) -> Rows:
    """The same rows, for a list in order of id when none of the tenant's indexes is in that order."""
    if not are_many(rows):
        return rows
    return cast(Rows, QuerySet(rows.model).filter(Exists(rows.filter(pk=OuterRef("pk")))))


def pointing_to(rows: Rows, others: QuerySet[Any], field: str) -> Rows:
    """The other way round: those whose field is one of `others`."""
    if are_many(others):
        return rows.filter(Exists(others.filter(pk=OuterRef(field))))
    return rows.filter(**{f"{field}__in": others.values("pk")})


def unsought(rows: Rows, condition: Q) -> Rows:
    """As `filter`, but SQLite tests row after row and leaves the condition's index alone."""
    if connection.vendor != "sqlite":
        return rows.filter(condition)
    return rows.filter(Exists(QuerySet(rows.model).filter(condition, pk=OuterRef("pk"))))


def unindexed(field: str) -> Func:
    """Its value, which SQLite then tests in whichever index it is reading, and never seeks."""
    sign = "+" if connection.vendor == "sqlite" else ""
    return Func(field, template=f"{sign}%(expressions)s")


def sifted(rows: Rows, field: str, ids: Collection[int]) -> Rows:
    """On SQLite, as `field__in` for ids too many to sort.

    It goes through an index in the list's order, and reads the table only for these. Their range
    shortens the way, but is not to decide the index.
    """
    ends = Q(**{f"{field}__gte": min(ids)}), Q(**{f"{field}__lte": max(ids)})
    no_help = "likelihood(%(expressions)s, 1.0)"
    within = [Func(end, template=no_help, output_field=BooleanField()) for end in ends]
    return taken_for_many(rows.filter(*within, value_in(unindexed(field), ids)))


def where(rows: Rows, condition: Q) -> Rows:
    """As `filter`, for a condition whose index is not in the list's order. Apply it first."""
    wanted = rows.filter(condition)
    if connection.vendor != "sqlite" or not condition:
        return wanted
    if wanted.order_by()[MOST_SORTED:].exists():
        return unsought(rows, condition)
    return rows.filter(pk__in=wanted.values("pk"))


def describe_tables(**_: Any) -> None:
    """After every migration."""
    if connection.vendor != "sqlite":
        return
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE sqlite_master")  # Makes the table of statistics.
        for table in _LARGE:
            cursor.execute("DELETE FROM sqlite_stat1 WHERE tbl = %s", [table])
            for _n, index, *_more, is_partial in cursor.execute(
                f"PRAGMA index_list({table})"
            ).fetchall():
                columns = [
                    row[2] for row in cursor.execute(f'PRAGMA index_info("{index}")').fetchall()
                ]
                if columns[0] in _OWNERS and (index in _FULL or not is_partial):
                    own = _OF_AN_OWNER // 4 if is_partial else _OF_AN_OWNER
                    figures = " ".join(map(str, _estimates(columns, own)))
                    cursor.execute(
                        "INSERT INTO sqlite_stat1 VALUES (%s, %s, %s)", [table, index, figures]
                    )
        cursor.execute("ANALYZE sqlite_master")  # Reads it again.


def _estimates(columns: list[str], of_an_owner: int) -> list[int]:
    """The table's rows, and then those that share each longer prefix of the index."""
    rows = [_ROWS, of_an_owner]
    for column in columns[1:]:
        rows.append(max(rows[-1] // 10, 1) if column in _FEW_VALUES else 1)
    return rows
