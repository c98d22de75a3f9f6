"""Writes a table as xlsx or CSV, in flat memory. Text never runs as a formula."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from itertools import chain, count, islice
from pathlib import Path
from typing import IO, Any, NamedTuple

import xlsxwriter

from ingest.formats.sheet.rows import FORMULA_LIKE

ROWS_ON_A_SHEET = 1_000_000
_EXACT_DIGITS = 15  # A spreadsheet's numbers hold no more.
_NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]|^\s')


class Percentage(NamedTuple):
    """50 for a half. A workbook holds it as a number that can be added up."""

    percent: Decimal

    def __str__(self) -> str:
        return f"{self.percent:f}%"


Value = str | int | Decimal | date | Percentage | None


class Marked(NamedTuple):
    """A cell that a workbook shows in red."""

    value: Value


Cell = Value | Marked
Rows = Iterable[Sequence[Cell]]


class SheetFormat(StrEnum):
    XLSX = "xlsx"
    CSV = "csv"

    @property
    def content_type(self) -> str:
        if self is SheetFormat.CSV:
            return "text/csv; charset=utf-8"
        return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def write_sheet(
    out: IO[bytes],
    headings: Sequence[str] | Mapping[str, int],
    rows: Rows,
    *,
    format: str = SheetFormat.XLSX,
    name: str = "Sheet",
    tmpdir: str | Path | None = None,
) -> None:
    """A mapping gives each column's width too. A time is written as its own zone's clock shows it."""
    if SheetFormat(format) is SheetFormat.CSV:
        out.writelines(csv_lines(headings, rows))
    else:
        with Book(out, tmpdir=tmpdir) as book:
            book.add_table(name, headings, rows)


def csv_lines(headings: Iterable[str], rows: Rows) -> Iterator[bytes]:
    """For a streaming response. Without the byte order mark, Excel garbles accents."""
    yield "\ufeff".encode()
    yield from map(csv_line, chain([list(headings)], rows))


def csv_line(row: Sequence[Cell]) -> bytes:
    return (",".join(map(_csv_cell, row)) + "\r\n").encode(errors="replace")


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        text = f"'{cell}" if FORMULA_LIKE.match(cell) else cell  # Our reader takes it off again.
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    return _csv_cell(cell.value) if isinstance(cell, Marked) else _spelt(cell)


def _spelt(value: Value) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime):
        return value.replace(tzinfo=None).isoformat(" ", "seconds")
    return "" if value is None else format(value, "f" if isinstance(value, Decimal) else "")


class Book:
    """A workbook of several tables. It reaches `out` when the `with` block ends."""

    def __init__(self, out: IO[bytes], *, tmpdir: str | Path | None = None) -> None:
        options = {"constant_memory": True, "use_zip64": True, "remove_timezone": True}
        self._book = xlsxwriter.Workbook(out, options | {"tmpdir": tmpdir})
        self._styles: dict[tuple[str, bool], Any] = {}
        self._heading = self._book.add_format({"bold": True, "bottom": 1})

    def __enter__(self) -> "Book":
        return self

    def __exit__(self, *_: object) -> None:
        self._book.close()

    def add_table(
        self,
        name: str,
        headings: Sequence[str] | Mapping[str, int],
        rows: Rows,
        *,
        typed_as_text: bool = False,
        widths: Mapping[str, int] | None = None,
    ) -> None:
        """With `typed_as_text`, what people type into it later keeps its zeros and colons."""
        rows, blank = iter(rows), self._style("@", False) if typed_as_text else None
        name = re.sub(r"[][:*?/\\']", " ", name)[:27].strip() or "Sheet"
        widths = widths or (headings if isinstance(headings, Mapping) else {})
        for page in count(1):
            sheet = self._book.add_worksheet(name if page == 1 else f"{name} {page}")
            for at, heading in enumerate(headings):
                fitted = min(max(len(heading) + 4, 12), 40)
                width = widths.get(heading, fitted)
                sheet.set_column(at, at, width, blank)
                _write_text(sheet, 0, at, heading, self._heading)
            sheet.freeze_panes(1, 0)
            written = 0
            for written, cells in enumerate(islice(rows, ROWS_ON_A_SHEET), 1):
                for at, cell in enumerate(cells):
                    if cell is not None and cell != "":
                        self._write(sheet, written, at, cell)
            sheet.autofilter(0, 0, written, max(len(headings) - 1, 0))
            if (following := next(rows, None)) is None:
                return
            rows = chain([following], rows)

    def _write(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        value, is_marked = (cell.value, True) if isinstance(cell, Marked) else (cell, False)
        if isinstance(value, date) and value.year > 1900:  # Excel has no earlier dates.
            shown = "yyyy-mm-dd hh:mm:ss" if isinstance(value, datetime) else "yyyy-mm-dd"
            sheet.write_datetime(row, column, value, self._style(shown, is_marked))
        elif isinstance(value, Percentage):
            sheet.write_number(row, column, value.percent / 100, self._style("0.00%", is_marked))
        elif isinstance(value, int | Decimal) and (shown := _number_format(value)):
            sheet.write_number(row, column, value, self._style(shown, is_marked))
        else:
            text = value if isinstance(value, str) else _spelt(value)
            _write_text(sheet, row, column, text, self._style("@", is_marked))

    def _style(self, shown: str, is_marked: bool) -> Any:
        if (key := (shown, is_marked)) not in self._styles:
            red = {"bg_color": "#FFC7CE", "font_color": "#9C0006"} if is_marked else {}
            self._styles[key] = self._book.add_format({"num_format": shown, **red})
        return self._styles[key]


def _number_format(number: int | Decimal) -> str:
    """Blank if a spreadsheet would round it, in which case it is written as text."""
    _, digits, exponent = Decimal(number).as_tuple()
    if isinstance(number, bool) or not isinstance(exponent, int) or len(digits) > _EXACT_DIGITS:
        return ""
    return "0." + "0" * -exponent if exponent < 0 else "0"


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Never `write`, which would take a title that starts with = for a formula."""
    if not text.isascii():
        text = text.encode(errors="replace").decode()  # Half a surrogate pair is no XML.
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass it on as markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
