"""What every kind of spreadsheet is read into."""

import re
from typing import NamedTuple

# Text that a spreadsheet program would run. In a CSV file, an apostrophe before it prevents that.
FORMULA_LIKE = re.compile(r"'*(?:[\t\r]|\s*[-=+@\uff0d\uff1d\uff0b\uff20])")
LONGEST_CELL, LONGEST_ROW = 32_767, 1 << 20  # Characters. The first is Excel's own.


class Row(NamedTuple):
    sheet: str  # A workbook's sheet; blank in a CSV file.
    number: int  # As a spreadsheet program shows it.
    cells: list[str]


class Problem(NamedTuple):
    problem: str
    fix: str
    sheet: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""


class Unreadable(Exception):
    """Reading cannot go on."""

    def __init__(self, problem: str, fix: str, sheet: str = "", row: int | None = None) -> None:
        super().__init__(f"{problem} {fix}")
        self.problem = Problem(problem, fix, sheet, row)


class TooManyRows(Exception):
    """`read_rows` words it."""


SAVE_AGAIN = 'Save it from your spreadsheet program as "CSV UTF-8" or as an Excel workbook (.xlsx).'


def too_long(what: str, limit: int, sheet: str = "", row: int | None = None) -> Unreadable:
    problem = f"{what} is longer than the limit of {limit:,} characters."
    return Unreadable(problem, "Shorten it, or remove what does not belong.", sheet, row)


def printable(text: str) -> str:
    shown = "".join(each if each.isprintable() else "\ufffd" for each in text[:80])
    return shown + "…" * (len(text) > 80)
