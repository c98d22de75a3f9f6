"""Tells SQLite's planner that one tenant may have very many rows.

Left to itself it expects ten for any indexed value, and so reads all of a tenant's rows rather than
look up fifty by their ids. ANALYZE would mislead it too, once a small database had grown. Fixed
figures give the same plans at every size.
"""

from typing import Any

from django.db import connection

# Tables that grow with the number of works.
_LARGE = """
    works_claim works_work works_party works_cataloguework works_catalogueparty works_standing
    works_workversion works_paidwork works_description ingest_transactionresult
""".split()
_OWNERS = {"publisher_id", "society_id", "account_id", "submission_id"}
_FEW_VALUES = {"kind", "origin", "outcome", "society_code", "status"}
_ROWS = 10**12  # Any fewer than a join might seek, and it reads the table to make a Bloom filter.
_OF_AN_OWNER = 20_000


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
                if columns[0] in _OWNERS and not is_partial:
                    figures = " ".join(map(str, _estimates(columns)))
                    cursor.execute(
                        "INSERT INTO sqlite_stat1 VALUES (%s, %s, %s)", [table, index, figures]
                    )
        cursor.execute("ANALYZE sqlite_master")  # Reads it again.


def _estimates(columns: list[str]) -> list[int]:
    """The table's rows, and then those that share each longer prefix of the index."""
    rows = [_ROWS, _OF_AN_OWNER]
    for column in columns[1:]:
        rows.append(max(rows[-1] // 10, 1) if column in _FEW_VALUES else 1)
    return rows
