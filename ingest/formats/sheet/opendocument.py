"""OpenDocument spreadsheets (.ods), a block at a time. A repeat count never fills memory."""

import re
from collections.abc import Iterator
from xml.parsers import expat
from zipfile import ZipFile

from ingest.formats.sheet.markup import MOST_COLUMNS, Attributes, feed, local
from ingest.formats.sheet.rows import LONGEST_CELL, LONGEST_ROW, Row, too_long
from ingest.formats.sheet.shown import clock, percentage, plain

_CELLS = ("table-cell", "covered-table-cell")
_ASIDES = ("annotation", "shapes", "frame")
_PERIOD = re.compile(r"P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_LAST_ROW = 1 << 24


def _typed(given: Attributes) -> str | None:
    """None for text, which is in the cell's paragraphs."""
    match given.get("value-type"):
        case "float" | "currency" if "value" in given:
            return plain(given["value"])
        case "percentage":
            return percentage(given["value"])
        case "date":
            return given["date-value"].removesuffix("T00:00:00").replace("T", " ")
        case "time" if found := _PERIOD.fullmatch(given["time-value"]):
            days, hours, minutes, seconds = (float(each or 0) for each in found.groups())
            return clock(round(((days * 24 + hours) * 60 + minutes) * 60 + seconds))
        case "boolean":
            return given["boolean-value"].upper()
    return None


class OpenDocument:
    def __init__(self) -> None:
        self._found: list[tuple[Row, int]] = []  # Each with how often it is repeated.
        self._row, self._rows, self._column = Row("", 1, []), 1, 0
        self._cell: Attributes = {}
        self._depth = self._length = 0
        self._text, self._paragraphs, self._is_in_text, self._asides = "", 0, False, 0
        self._style, self._hidden_styles, self._is_hidden = "", set[str](), False

    def read(self, archive: ZipFile) -> Iterator[Row]:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        for _ in feed(parser, archive, "content.xml", lambda: self._depth):
            for row, times in self._found:
                yield from (row._replace(number=row.number + n) for n in range(times))
            self._found.clear()

    def _start(self, name: str, attributes: Attributes) -> None:
        name, given = local(name), {local(key): value for key, value in attributes.items()}
        self._depth += 1
        self._asides += name in _ASIDES
        if self._asides:
            return
        if name in _CELLS:
            self._cell, self._text, self._paragraphs = given, "", 0
        elif name == "p":
            self._text += "\n" * bool(self._paragraphs)
            self._paragraphs, self._is_in_text = 1, True
        elif name in ("s", "tab", "line-break"):
            self._characters(" " * min(int(given.get("c", 1)), 100))
        elif name == "table-row":
            self._rows, self._column = int(given.get("number-rows-repeated", 1)), 0
        elif name == "table":
            self._row = Row(given.get("name") or "Sheet", 1, [])
            self._is_hidden = given.get("style-name") in self._hidden_styles
        elif name == "style":
            self._style = given.get("name", "")
        elif name == "table-properties" and given.get("display") == "false":
            self._hidden_styles.add(self._style[:100])
            if len(self._hidden_styles) > MOST_COLUMNS:
                raise ValueError("No workbook hides so many sheets.")

    def _characters(self, text: str) -> None:
        if self._is_in_text and not self._asides:
            self._text += text
            if len(self._text) > LONGEST_CELL:
                raise too_long("A cell", LONGEST_CELL, self._row.sheet, self._row.number)

    def _end(self, name: str) -> None:
        name, row = local(name), self._row
        self._depth -= 1
        if self._asides:
            self._asides -= name in _ASIDES
        elif name == "p":
            self._is_in_text = False
        elif name in _CELLS:
            times = int(self._cell.get("number-columns-repeated", 1))
            if text := _typed(self._cell) or self._text:
                if not len(row.cells) <= self._column < self._column + times <= MOST_COLUMNS:
                    raise ValueError("The cell is out of place.")
                self._length += len(text) * times
                if self._length > LONGEST_ROW:
                    raise too_long("The row", LONGEST_ROW, row.sheet, row.number)
                row.cells.extend([""] * (self._column - len(row.cells)) + [text] * times)
            self._column += times
        elif name == "table-row":
            if row.cells and not self._is_hidden:
                if not 0 < row.number + self._rows <= _LAST_ROW:
                    raise ValueError("The row is out of place.")
                self._found.append((row, self._rows))
            self._row, self._length = Row(row.sheet, row.number + self._rows, []), 0
