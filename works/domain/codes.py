"""CISAC's lookup tables: each code with its meaning."""

from collections.abc import Mapping
from functools import cache

from works.domain.tables import DATA, read_table


@cache
def _tables() -> dict[str, dict[str, str]]:
    tables: dict[str, dict[str, str]] = {}
    for table, code, meaning in read_table(DATA / "codes.tsv"):
        tables.setdefault(table, {})[code] = meaning
    return tables


def code_table(name: str) -> Mapping[str, str]:
    return _tables()[name]


def spelt_out(table: str, code: str) -> str:
    """The meaning of a code, or the code itself if the table does not have it."""
    later = _tables().get(f"{table}_v3", {})  # What CWR 3.0 added to it.
    return code_table(table).get(code) or later.get(code, code)
