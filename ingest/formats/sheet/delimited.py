"""CSV, whatever parts its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import IO

from ingest.formats.sheet.encoding import encoding_of
from ingest.formats.sheet.rows import (
    FORMULA_LIKE,
    LONGEST_ROW,
    SAVE_AGAIN,
    Row,
    Unreadable,
    too_long,
)

LONGEST_LINE = 1 << 17
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)  # Excel obeys such a line, and hides it.
_UNDECODED = re.compile("[\udc80-\udcff]")


def csv_rows(file: IO[bytes]) -> Iterator[Row]:
    encoding = encoding_of(file)
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors="surrogateescape", newline="")
    number = length = 0

    def measured(lines: Iterator[str]) -> Iterator[str]:
        """Within quotation marks, one row can run over any number of lines."""
        nonlocal length
        for line in lines:
            if (length := length + len(line)) > LONGEST_ROW:
                raise too_long("The row", LONGEST_ROW, row=number + 1)
            yield line

    try:
        lines = _lines(text)
        head = list(islice(lines, 100))
        if head and (declared := _DECLARED.fullmatch(head[0])) and declared[1] not in '"\r ':
            delimiter, head = declared[1], head[1:]
        else:
            delimiter = max(",;\t|", key=lambda each: _regularity(head, each))
        # Unless it is strict, one stray quotation mark swallows the rows after it.
        rows = csv.reader(
            measured(chain(head, lines)), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        for number, cells in enumerate(rows, 1):
            length = 0
            if "'" in "".join(cells):
                cells = [c[1:] if c[:1] == "'" and FORMULA_LIKE.match(c) else c for c in cells]
            yield Row("", number, cells)
    except csv.Error:
        raise Unreadable(
            "A quotation mark opens a cell and does not close it at the cell's end.",
            "Remove the mark, or put the whole cell in quotation marks and double those inside it.",
            row=number + 1,
        ) from None
    except UnicodeError:
        raise Unreadable("The file's text is damaged or cut short.", SAVE_AGAIN) from None
    finally:
        if not file.closed:
            text.detach()


def _lines(text: IO[str]) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: text.readline(LONGEST_LINE + 1), ""), 1):
        if len(line) > LONGEST_LINE:
            problem = f"The line is longer than the limit of {LONGEST_LINE:,} characters."
            raise Unreadable(problem, SAVE_AGAIN, row=number)
        if not line.isascii() and _UNDECODED.search(line):
            problem = "The line is not in the same character set as the rest of the file."
            raise Unreadable(problem, f"Type its accents again. {SAVE_AGAIN}", row=number)
        if line != "\x1a":  # Old Windows programs end a file with it.
            yield line


def _regularity(lines: list[str], delimiter: str) -> int:
    """How many times it parts cells, in rows of the one width for which that is most."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        widths.update(map(len, csv.reader(lines, delimiter=delimiter, skipinitialspace=True)))
    return max(((width - 1) * rows for width, rows in widths.items()), default=0)
