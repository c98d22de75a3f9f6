"""Excel workbooks (ECMA-376 part 1, §18).

The libraries that read them hold a sheet, or all its strings, in memory. This holds one block of
XML, and keeps the strings on disk.
"""

import posixpath
import re
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import lru_cache
from tempfile import TemporaryFile
from typing import IO
from xml.parsers import expat
from zipfile import BadZipFile, ZipFile

from ingest.formats.sheet.rows import SAVE_AGAIN, Row, Unreadable

_MOST_COLUMNS, _LONGEST_TEXT, _BLOCK = 16_384, 1 << 22, 1 << 16
_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_SPAN = struct.Struct("QQ")
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, OSError, RuntimeError),  # Of the archive.
    *(expat.ExpatError, LookupError, ValueError, struct.error, OverflowError),  # Of what is in it.
)
Attributes = dict[str, str]


def workbook_rows(file: IO[bytes], *, largest: int) -> Iterator[Row]:
    """Those of every visible sheet. A formula gives its last result, and a date its serial number."""
    try:
        with ZipFile(file) as archive, ExitStack() as scratch:
            if sum(each.file_size for each in archive.infolist()) > largest:
                problem = f"Unzipped, the workbook is larger than the limit of {largest:,} bytes."
                raise Unreadable(problem, "Save it as CSV, which is smaller.")
            if "_rels/.rels" not in archive.namelist():
                raise Unreadable("The file is a zip, but not an Excel workbook.", SAVE_AGAIN)
            book = next(p for kind, p in _parts(archive, "").values() if kind == "officeDocument")
            parts = _parts(archive, book)
            strings = _Strings(*(scratch.enter_context(TemporaryFile()) for _ in range(2)))
            for kind, path in parts.values():
                if kind == "sharedStrings":
                    strings.keep(_StringReader().read(archive, path))
            for sheet in _elements(archive, book, "sheet"):
                kind, path = parts[sheet["id"]]
                if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                    yield from _SheetReader(sheet["name"], strings.at).read(archive, path)
    except (*_DAMAGE, StopIteration):
        raise Unreadable("The workbook is damaged, or is no .xlsx file.", SAVE_AGAIN) from None


@lru_cache(maxsize=256)
def _local(name: str) -> str:
    return name.rpartition(":")[2]


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    number = 0
    for letter in letters[:4]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _refuse_doctype(*_: object) -> None:
    raise ValueError("No workbook has one, and its entities could be made to fill memory.")


def _feed(parser: expat.XMLParserType, archive: ZipFile, path: str) -> Iterator[None]:
    """Pauses after each block."""
    parser.StartDoctypeDeclHandler, parser.buffer_text = _refuse_doctype, True
    fed = 0
    with archive.open(path) as part:
        while block := part.read(_BLOCK):
            parser.Parse(block)
            fed += len(block)
            if (fed - parser.CurrentByteIndex) % (1 << 32) > _LONGEST_TEXT:
                raise ValueError("A tag never ends.")
            yield
    parser.Parse(b"", True)
    yield


def _elements(archive: ZipFile, path: str, wanted: str) -> list[Attributes]:
    found = []

    def start(name: str, attributes: Attributes) -> None:
        if _local(name) == wanted:
            found.append({_local(key): value for key, value in attributes.items()})

    if archive.getinfo(path).file_size > _LONGEST_TEXT * 4:
        raise ValueError("No list of parts is that long.")
    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    list(_feed(parser, archive, path))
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
        self.at = lru_cache(maxsize=4096)(self._at)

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
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._start, self._end
        self._parser.CharacterDataHandler = self._characters

    def _start(self, name: str, attributes: Attributes) -> None:
        name = _local(name)
        if name in ("t", "v"):
            self._is_in_text = not self._is_in_guide
        elif name == "rPh":
            self._is_in_guide = True
        else:
            self._opened(name, attributes)

    def _characters(self, text: str) -> None:
        if self._is_in_text:
            self._text += text
            if len(self._text) > _LONGEST_TEXT:
                raise ValueError("No cell is that long.")

    def _end(self, name: str) -> None:
        name = _local(name)
        if name in ("t", "v"):
            self._is_in_text = False
        elif name == "rPh":
            self._is_in_guide = False
        else:
            self._closed(name)

    def _take_text(self) -> str:
        text, self._text = self._text, ""
        return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text

    def _opened(self, name: str, attributes: Attributes) -> None:
        pass

    def _closed(self, name: str) -> None:
        raise NotImplementedError


class _StringReader(_TextReader):
    def read(self, archive: ZipFile, path: str) -> Iterator[str]:
        self._found: list[str] = []
        for _ in _feed(self._parser, archive, path):
            yield from self._found
            self._found.clear()

    def _closed(self, name: str) -> None:
        if name == "si":
            self._found.append(self._take_text())


class _SheetReader(_TextReader):
    def __init__(self, name: str, string_at: Callable[[str], str]) -> None:
        super().__init__()
        self._string_at, self._row = string_at, Row(name, 0, [])
        self._column, self._type = -1, ""
        self._found: list[Row] = []

    def read(self, archive: ZipFile, path: str) -> Iterator[Row]:
        for _ in _feed(self._parser, archive, path):
            yield from self._found
            self._found.clear()

    def _opened(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            self._column = _column(letters) if letters else self._column + 1
            self._type = attributes.get("t", "")
        elif name == "row":
            number = int(attributes.get("r", self._row.number + 1))
            self._row, self._column = Row(self._row.sheet, number, []), -1

    def _closed(self, name: str) -> None:
        if name == "c" and (text := self._take_text()):
            cells = self._row.cells
            if not len(cells) <= self._column < _MOST_COLUMNS:
                raise ValueError("The cell is out of place.")
            if self._column > len(cells):
                cells += [""] * (self._column - len(cells))
            if self._type == "b":
                text = "TRUE" if text == "1" else "FALSE"
            cells.append(self._string_at(text) if self._type == "s" else text)
        elif name == "row" and self._row.cells:
            self._found.append(self._row)
