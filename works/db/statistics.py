"""Keeps PostgreSQL's statistics abreast of a load.

Left to itself, PostgreSQL waits for a table to grow by a tenth. Until then it takes a new account
to have a few rows, and reads them all for every chunk rather than look up the chunk's own.
"""

from django.db import connection

SOUGHT_BY_A_LOAD = ["works_claim", "works_party", "works_work", "works_writername"]
FEWEST_CHANGES, MOST_CHANGES = 4000, 50_000


def refresh_statistics() -> None:
    """Of the tables that have doubled, or changed in very many rows. It holds up no writer."""
    if connection.vendor != "postgresql":
        return
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relname FROM pg_stat_user_tables WHERE relname = ANY(%s)"
            " AND pg_table_is_visible(relid)"
            " AND n_mod_since_analyze >= least(greatest(n_live_tup / 2, %s), %s)",
            [SOUGHT_BY_A_LOAD, FEWEST_CHANGES, MOST_CHANGES],
        )
        for (table,) in cursor.fetchall():
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")
