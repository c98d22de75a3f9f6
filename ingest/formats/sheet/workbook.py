"""Excel workbooks (ECMA-376 part 1, §18).

The libraries that read them hold a sheet, or all its strings, in memory. This holds one block of
XML, and keeps the strings on disk.
"""

import posixpath
import re
import struct
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import lru_cache
from tempfile import TemporaryFile
from typing import IO
from xml.parsers import expat
from zipfile import ZipFile

from ingest.formats.sheet.markup import LONGEST_TEXT, MOST_COLUMNS, Attributes, feed, local
from ingest.formats.sheet.rows import LONGEST_CELL, LONGEST_ROW, Row, TooManyRows, too_long
from ingest.formats.sheet.shown import EPOCH, MAC_EPOCH, Show, plain, show_for

_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_SPAN = struct.Struct("QQ")


def workbook_rows(archive: ZipFile, most_rows: int) -> Iterator[Row]:
    """Those of every visible sheet. A formula gives its last result."""
    with ExitStack() as scratch:
        (book, *_) = [p for kind, p in _parts(archive, "").values() if kind == "officeDocument"]
        parts = _parts(archive, book)
        sheets = {
            sheet["name"]: parts[sheet["id"]][1]
            for sheet in _elements(archive, book, "sheet")
            if parts[sheet["id"]][0] == "worksheet" and sheet.get("state", "visible") == "visible"
        }
        if len({*sheets.values()}) < len(sheets):
            raise ValueError("A part would be read over and over.")
        if most_rows and sum(_fewest_rows(archive, path) for path in sheets.values()) > most_rows:
            raise TooManyRows
        strings = _Strings(*(scratch.enter_context(TemporaryFile()) for _ in range(2)))
        shows: dict[str, Show] = {}
        for kind, path in dict(parts.values()).items():
            if kind == "sharedStrings":
                strings.keep(_StringReader().read(archive, path))
            elif kind == "styles":
                shows = _shows(archive, path, book)
        for name, path in sheets.items():
            yield from _SheetReader(name, strings.at, shows).read(archive, path)


def _fewest_rows(archive: ZipFile, path: str) -> int:
    """Counted without parsing, so that a huge sheet is refused at once."""
    with archive.open(path) as part:
        blocks = iter(lambda: part.read(1 << 20), b"")
        return sum(each.count(b"</c></row>") - each.count(b"<v></v></c></row>") for each in blocks)


def _shows(archive: ZipFile, path: str, book: str) -> dict[str, Show]:
    """How each style of cell shows a number."""
    settings = _elements(archive, book, "workbookPr")
    epoch = MAC_EPOCH if any(each.get("date1904") in ("1", "true") for each in settings) else EPOCH
    formats = _elements(archive, path, "numFmt", inside="numFmts")
    codes = {each["numFmtId"]: each["formatCode"] for each in formats}
    ids = [each.get("numFmtId", "0") for each in _elements(archive, path, "xf", inside="cellXfs")]
    shows = {each: show_for(int(each), codes.get(each), epoch) for each in set(ids)}
    return {str(style): shows[each] for style, each in enumerate(ids)}


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    number = 0
    for letter in letters[:4]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _elements(archive: ZipFile, path: str, wanted: str, inside: str = "") -> list[Attributes]:
    found, opened = [], [""]

    def start(name: str, attributes: Attributes) -> None:
        if local(name) == wanted and inside in ("", opened[-1]):
            found.append({local(key): value for key, value in attributes.items()})
        opened.append(local(name))

    if archive.getinfo(path).file_size > LONGEST_TEXT * 4:
        raise ValueError("No list of parts is that long.")
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: opened.pop()
    list(feed(parser, archive, path, opened.__len__))
    return found


def _parts(archive: ZipFile, of: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that this one refers to, by id."""
    folder, name = posixpath.split(of)
    links = _elements(archive, posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
    return {
        each["Id"]: (
            each["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/"),
        )
        for each in links
    }


class _Strings:
    def __init__(self, texts: IO[bytes], offsets: IO[bytes]) -> None:
        self._texts, self._offsets = texts, offsets
        self.at = lru_cache(maxsize=2048)(self._at)

    def keep(self, strings: Iterator[str]) -> None:
        end = 0
        for text in strings:
            start, end = end, end + self._texts.write(text.encode())
            self._offsets.write(_SPAN.pack(start, end))

    def _at(self, index: str) -> str:
        self._offsets.seek(int(index) * _SPAN.size)
        start, end = _SPAN.unpack(self._offsets.read(_SPAN.size))
        self._texts.seek(start)
        return self._texts.read(end - start).decode()


class _TextReader:
    """Gathers the text of a string or a cell, without its phonetic guide."""

    def __init__(self) -> None:
        self._text, self._is_in_text, self._is_in_guide = "", False, False
        self._depth = 0
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler = self._characters

    def _start(self, name: str, attributes: Attributes) -> None:
        name = local(name)
        self._depth += 1
        if name in ("t", "v"):
            self._is_in_text = not self._is_in_guide
        elif name == "rPh":
            self._is_in_guide = True
        else:
            self._opened(name, attributes)

    def _characters(self, text: str) -> None:
        if self._is_in_text:
            self._text += text
            if len(self._text) > LONGEST_CELL * len("_x000D_"):
                raise too_long("A cell", LONGEST_CELL)

    def _end(self, name: str) -> None:
        name = local(name)
        self._depth -= 1
        if name in ("t", "v"):
            self._is_in_text = False
        elif name == "rPh":
            self._is_in_guide = False
        else:
            self._closed(name)

    def _take_text(self) -> str:
        text, self._text = self._text, ""
        if "_x" in text:
            text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
        if len(text) > LONGEST_CELL:
            raise too_long("A cell", LONGEST_CELL)
        return text

    def _opened(self, name: str, attributes: Attributes) -> None:
        pass

    def _closed(self, name: str) -> None:
        raise NotImplementedError


class _StringReader(_TextReader):
    def read(self, archive: ZipFile, path: str) -> Iterator[str]:
        self._found: list[str] = []
        for _ in feed(self._parser, archive, path, lambda: self._depth):
            yield from self._found
            self._found.clear()

    def _closed(self, name: str) -> None:
        if name == "si":
            self._found.append(self._take_text())


class _SheetReader(_TextReader):
    def __init__(self, name: str, string_at: Callable[[str], str], shows: dict[str, Show]) -> None:
        super().__init__()
        self._string_at, self._row = string_at, Row(name, 0, [])
        self._column, self._type, self._shows, self._style = -1, "", shows, ""
        self._found: list[Row] = []
        self._length = 0

    def read(self, archive: ZipFile, path: str) -> Iterator[Row]:
        for _ in feed(self._parser, archive, path, lambda: self._depth):
            yield from self._found
            self._found.clear()

    def _opened(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column(letters) if letters else self._column + 1
            self._type, self._style = attributes.get("t", "n"), attributes.get("s", "0")
        elif name == "row":
            number = int(attributes.get("r", self._row.number + 1))
            self._row, self._column, self._length = Row(self._row.sheet, number, []), -1, 0

    def _closed(self, name: str) -> None:
        if name == "c" and (text := self._take_text()):
            cells = self._row.cells
            if not len(cells) <= self._column < MOST_COLUMNS:
                raise ValueError("The cell is out of place.")
            if self._column > len(cells):
                cells += [""] * (self._column - len(cells))
            if self._type == "n":
                text = self._shows.get(self._style, plain)(text)
            elif self._type == "b":
                text = "TRUE" if text == "1" else "FALSE"
            cells.append(text := self._string_at(text) if self._type == "s" else text)
            self._length += len(text)
            if self._length > LONGEST_ROW:
                raise too_long("The row", LONGEST_ROW, self._row.sheet, self._row.number)
        elif name == "row" and self._row.cells:
            self._found.append(self._row)
