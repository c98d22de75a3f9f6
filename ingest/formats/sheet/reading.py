"""Opens a spreadsheet by what it holds, whatever it is called."""

import os
import struct
import zlib
from collections.abc import Iterator
from typing import IO
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile

from ingest.formats.limits import DEFAULT_LIMITS, Limits
from ingest.formats.sheet.delimited import csv_rows
from ingest.formats.sheet.legacy import legacy_rows
from ingest.formats.sheet.opendocument import OpenDocument
from ingest.formats.sheet.rows import SAVE_AGAIN, Row, TooManyRows, Unreadable
from ingest.formats.sheet.workbook import workbook_rows
from ingest.formats.zips import Unsafe, is_of_the_disk, open_zip

_OTHER_KINDS = {b"%PDF": "a PDF", b"\x1f\x8b": "compressed with gzip"}
_DAMAGE = (
    *(BadZipFile, zlib.error, EOFError, OSError, RuntimeError),  # Of the archive.
    *(ExpatError, LookupError, ValueError, struct.error, ArithmeticError),  # Of what is in it.
)
_SMALL, _MOST_SHRUNK = 32 << 20, 200  # Real workbooks shrink some 10 to 50 times.
_ABOVE_THE_ROWS = 100  # Titles and headings do not count towards a limit.


def read_rows(
    file: IO[bytes], limits: Limits = DEFAULT_LIMITS, *, most_rows: int = 0
) -> Iterator[Row]:
    """Raises Unreadable. The file must be seekable, and its position shows the progress.

    A workbook's dates come as 2025-01-31, its times as 0:03:30 and its percentages as 50%.
    """
    file.seek(0)
    start, most = file.read(4), most_rows and most_rows + _ABOVE_THE_ROWS
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise Unreadable(f"The file is {kind}.", SAVE_AGAIN)
    room = max(_SMALL, _MOST_SHRUNK * file.seek(0, os.SEEK_END))
    file.seek(0)
    if start in (b"PK\x03\x04", b"PK\x05\x06"):
        rows = _within(room, _zipped_rows(file, limits.file_size, room, most))
    else:
        rows = _within(room, legacy_rows(file)) if start == b"\xd0\xcf\x11\xe0" else csv_rows(file)
    return _no_more_than(rows, most, most_rows) if most else rows


def too_many_rows(limit: int) -> Unreadable:
    problem = f"There are more rows than the limit of {limit:,}."
    return Unreadable(problem, "Split them over several files.")


def _grows_too_much() -> Unreadable:
    problem = f"Unzipped, the file grows more than the limit of {_MOST_SHRUNK} times."
    return Unreadable(problem, "Save it as CSV.")


def _within(room: int, rows: Iterator[Row]) -> Iterator[Row]:
    """A shared string, a repeat count or a far column makes much out of a few bytes."""
    for row in rows:
        if (room := room - len(row.cells) - len("".join(row.cells))) < 0:
            raise _grows_too_much()
        yield row


def _no_more_than(rows: Iterator[Row], most: int, limit: int) -> Iterator[Row]:
    try:
        for count, row in enumerate(row for row in rows if any(row.cells)):
            if count >= most:
                raise TooManyRows
            yield row
    except TooManyRows:
        raise too_many_rows(limit) from None


def _zipped_rows(file: IO[bytes], largest: int, room: int, most_rows: int) -> Iterator[Row]:
    try:
        with open_zip(file) as archive:
            size = sum(each.file_size for each in archive.infolist())
            if size > largest:
                problem = f"Unzipped, the workbook is larger than the limit of {largest:,} bytes."
                raise Unreadable(problem, "Save it as CSV, which is smaller.")
            if size > room:
                raise _grows_too_much()
            if "_rels/.rels" in archive.namelist():
                yield from workbook_rows(archive, most_rows)
            elif "content.xml" in archive.namelist():
                yield from OpenDocument().read(archive)
            else:
                problem = "The file is a zip, but not an Excel workbook or an OpenDocument one."
                raise Unreadable(problem, SAVE_AGAIN)
    except Unsafe as error:
        raise Unreadable(str(error), SAVE_AGAIN) from None
    except _DAMAGE as error:
        if is_of_the_disk(error):
            raise
        raise Unreadable(
            "The workbook is damaged, or is no .xlsx or .ods file.", SAVE_AGAIN
        ) from None
