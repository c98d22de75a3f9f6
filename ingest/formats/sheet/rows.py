"""What every kind of spreadsheet is read into."""

from typing import NamedTuple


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


SAVE_AGAIN = 'Save it from your spreadsheet program as "CSV UTF-8" or as an Excel workbook (.xlsx).'
