"""A statement as CSV, xlsx or JSON, with every field that a line can hold."""

import json
from collections.abc import Iterator
from decimal import Decimal
from typing import IO, Any

from ingest.formats.crd.layout import DETAILS, LAYOUTS
from ingest.formats.crd.reading import Statement
from ingest.formats.crd.records import Values
from ingest.formats.sheet.writing import Cell, write_sheet

FORMS = ("csv", "xlsx", "json")
_LEADING = """
    sequence_number record_type distribution_code work_title iswc work_code usage_description
    territory_code period quantity currency gross_amount commission tax net_amount adjustment_amount
""".split()
COLUMNS = list(dict.fromkeys([*_LEADING, *(n for code in DETAILS for n in LAYOUTS[code].fields)]))


def write_table(statement: Statement, out: IO[bytes], form: str) -> None:
    """Raises Fault, perhaps only once most of it is written."""
    if form == "json":
        out.writelines(each.encode() for each in _in_json(statement))
    else:
        write_sheet(out, COLUMNS, _rows(statement), format=form, name="Statement")


def _rows(statement: Statement) -> Iterator[list[Cell]]:
    for values in statement.records():
        values["currency"] = statement.header["currency"]
        yield [values.get(name) for name in COLUMNS]


def _spelt(value: Any) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def _object(values: Values) -> str:
    """Amounts are text, so that no reader takes them for floats."""
    given = {name: value for name, value in values.items() if value not in ("", None)}
    return json.dumps(given, ensure_ascii=False, default=_spelt)


def _in_json(statement: Statement) -> Iterator[str]:
    yield f'{{"format": "crd", "header": {_object(statement.header)}, "records": ['
    for n, values in enumerate(statement.records()):
        yield f"{',' if n else ''}\n{_object(values)}"
    yield f'\n], "trailer": {_object(statement.trailer)}}}\n'
