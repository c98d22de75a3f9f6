"""Old Excel workbooks (.xls).

Calamine holds a sheet in memory, and a damaged file can make it end the process that called it.
So it runs in a process of its own, with a ceiling on memory.
"""

import json
import resource
import shutil
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from ingest.formats.sheet.rows import SAVE_AGAIN, Row, Unreadable, printable
from ingest.formats.sheet.shown import clock, plain

_CEILINGS = {
    resource.RLIMIT_AS: 2 << 30,
    resource.RLIMIT_FSIZE: 2 << 30,
    resource.RLIMIT_CPU: 120,
    resource.RLIMIT_CORE: 0,
}


def legacy_rows(file: IO[bytes]) -> Iterator[Row]:
    with TemporaryFile() as given, TemporaryFile() as found:
        file.seek(0)
        shutil.copyfileobj(file, given)
        given.seek(0)
        command, root = [sys.executable, "-m", __name__], Path(__file__).parents[3]
        ended = subprocess.run(
            command, stdin=given, stdout=found, stderr=subprocess.DEVNULL, cwd=root, check=False
        )
        if ended.returncode:
            problem = "The file is a damaged .xls workbook, has a password, or is no workbook."
            raise Unreadable(problem, SAVE_AGAIN)
        found.seek(0)
        yield from (Row(*json.loads(line)) for line in found)


def _text(value: object) -> str:
    match value:
        case bool():
            return str(value).upper()
        case float():
            return plain(repr(value))
        case time():
            seconds = value.second + round(value.microsecond / 1e6)
            return clock(value.hour * 3600 + value.minute * 60 + seconds)
        case timedelta():
            return clock(round(value.total_seconds()))
        case datetime():
            return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(value)


def _print_rows() -> None:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum  # noqa: PLC0415

    for kind, most in _CEILINGS.items():
        inherited = resource.getrlimit(kind)[1]  # Which cannot be raised.
        lowest = most if inherited == resource.RLIM_INFINITY else min(most, inherited)
        resource.setrlimit(kind, (lowest, lowest))
    book = CalamineWorkbook.from_filelike(sys.stdin.buffer)
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible:
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for number, values in enumerate(rows, 1):
                cells = list(map(_text, values))
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    sys.stdout.write(json.dumps([printable(sheet.name), number, cells]) + "\n")


if __name__ == "__main__":
    _print_rows()
