"""Opens a spreadsheet by what it holds, whatever it is called."""

from collections.abc import Iterator
from typing import IO

from ingest.formats.limits import DEFAULT_LIMITS, Limits
from ingest.formats.sheet.delimited import csv_rows
from ingest.formats.sheet.rows import SAVE_AGAIN, Row, Unreadable
from ingest.formats.sheet.workbook import workbook_rows

_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
}


def read_rows(file: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> Iterator[Row]:
    """Raises Unreadable. The file must be seekable, and its position shows the progress."""
    file.seek(0)
    start = file.read(4)
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise Unreadable(f"The file is {kind}.", SAVE_AGAIN)
    if start in (b"PK\x03\x04", b"PK\x05\x06"):
        return workbook_rows(file, largest=limits.file_size)
    return csv_rows(file)
