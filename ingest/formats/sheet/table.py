"""Finds a table in a spreadsheet's rows, by its headings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from ingest.formats.sheet.rows import Problem, Row, Unreadable
from works.domain.names import words

MOST_ROWS = 500_000
MOST_TITLE_ROWS = 50
_ASIDE = re.compile(r"\((required|optional|mandatory)\)", re.IGNORECASE)
_FILLERS = frozenset("NUMBER NUM NO NR N CODE OF THE".split())
_AS_TEXT = re.compile(r'="(.*)"')  # How exports keep Excel from dropping zeros.
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad"))


class Column(NamedTuple):
    heading: str
    other_headings: Sequence[str] = ()
    is_required: bool = False


def heading_key(heading: str) -> str:
    """Case, punctuation and the ways of writing "number" do not matter."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|\.", " ", _ASIDE.sub("", heading[:200]))
    *others, last = words(spaced.replace("#", " number").replace("°", "o")) or [""]
    key = "".join(word for word in others if word not in _FILLERS)
    return key + ("#" if last in _FILLERS else re.sub("NUMBER$", "#", last))


def tidy(cell: str) -> str:
    if not cell.isascii():
        cell = cell.translate(_INVISIBLE)
    cell = " ".join(cell.split())
    return wrapped[1] if cell[:1] == "=" and (wrapped := _AS_TEXT.fullmatch(cell)) else cell


class Table:
    """Title rows, empty rows, repeated headings and sheets without the headings are passed over."""

    def __init__(self, columns: Sequence[Column], *, most_rows: int = MOST_ROWS) -> None:
        self._columns, self._most_rows = columns, most_rows
        self._known = {
            heading_key(heading): place
            for place, column in enumerate(columns)
            for heading in (column.heading, *column.other_headings)
        }
        self.headings: list[str] = []  # Of each column, as the sheet being read spells them.
        self.ignored: dict[str, None] = {}  # The other headings, in order.

    def read(self, rows: Iterable[Row]) -> Iterator[Row | Problem]:
        """Each row has a tidied cell for each column. Raises Unreadable."""
        count = 0
        filled = (row for row in rows if "".join(row.cells).strip())
        for _, sheet in groupby(filled, attrgetter("sheet")):
            if not (top := self._find_headings(sheet)):
                continue
            places, width = self._places(top), len(top.cells)
            for row in sheet:  # noqa: B031  It goes on from the headings.
                cells = row.cells
                if cells == top.cells:
                    continue
                if (count := count + 1) > self._most_rows:
                    problem = f"There are more rows than the limit of {self._most_rows:,}."
                    fix = "Ask this site's operator to raise the limit."
                    raise Unreadable(problem, fix, row.sheet, row.number)
                if not row.sheet and (extra := "".join(cells[width:]).strip()):
                    problem = f"The row has {len(cells)} cells, and there are {width} headings."
                    fix = "Put quotation marks around a value with a comma or semicolon in it."
                    yield Problem(problem, fix, row=row.number, value=extra)
                    continue
                size = len(cells)
                values = [tidy(cells[at]) if 0 <= at < size else "" for at in places]
                yield Row(row.sheet, row.number, values)
        if not self.headings:
            wanted = ", ".join(f'"{each.heading}"' for each in self._columns if each.is_required)
            raise Unreadable("No row of headings was found.", f"Put one above the rows: {wanted}.")

    def _find_headings(self, sheet: Iterator[Row]) -> Row | None:
        """The first row with all that are required. Failing that, one with two is a mistake."""
        required = {at for at, column in enumerate(self._columns) if column.is_required}
        nearest: tuple[set[int], Row] | None = None
        for _, row in zip(range(MOST_TITLE_ROWS), sheet, strict=False):
            found = {self._known[key] for key in map(heading_key, row.cells) if key in self._known}
            if found >= required:
                return row
            if len(found) > (len(nearest[0]) if nearest else 1):
                nearest = found, row
        if not nearest:
            return None
        found, row = nearest
        missing = " or ".join(f'"{self._columns[at].heading}"' for at in sorted(required - found))
        fix = "Add what is missing, or give that heading to the column that holds it."
        raise Unreadable(f"No column is headed {missing}.", fix, row.sheet, row.number)

    def _places(self, top: Row) -> list[int]:
        places = [-1] * len(self._columns)
        self.headings = [column.heading for column in self._columns]
        for at, heading in enumerate(map(tidy, top.cells)):
            if (column := self._known.get(heading_key(heading))) is None:
                if heading and len(self.ignored) < 50:
                    self.ignored[heading[:100]] = None
            elif places[column] >= 0:
                both = f'"{self.headings[column]}" and "{heading}"'
                problem = f'The columns {both} both stand for "{self._columns[column].heading}".'
                raise Unreadable(problem, "Remove or rename one.", top.sheet, top.number)
            else:
                places[column], self.headings[column] = at, heading
        return places
