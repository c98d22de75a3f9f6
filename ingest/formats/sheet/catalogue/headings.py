"""Finds the row of headings, and says what each column seems to hold."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import groupby, islice
from operator import attrgetter

from ingest.formats.sheet.catalogue import fields
from ingest.formats.sheet.catalogue.fields import MOST_OF_A_PART, PARTS, WORK, WRITER, Place
from ingest.formats.sheet.rows import Row, Unreadable
from ingest.formats.sheet.table import MOST_TITLE_ROWS, heading_key, tidy

PROBLEMS = "Problems found"  # The column that we add to a sheet that goes back.
MOST_COLUMNS = 5000
_NUMBER = re.compile(r"#? ?([0-9]{1,3})(?:st|nd|rd|th)?")
_UNITS = re.compile(r"\((?:%|in %|y/n|yes/no|[hms:]+:ss)\)|[*%?]", re.IGNORECASE)
# The fields whose headings say enough without their part's name.
_ALONE = {
    WRITER.name: set(WRITER.fields) - {"full_name"},
    fields.RECORDING.name: {"isrc", "release_date", "record_label", "album_title", "ean"},
    fields.ORIGIN.name: set(fields.ORIGIN.fields),
}
_TOO_VAGUE = ("date", "")

Mapping = Sequence[Place | None]


@cache
def _known() -> dict[str, tuple[str, str]]:
    known: dict[str, tuple[str, str]] = {}
    for part in PARTS.values():
        for name, field in part.fields.items():
            for own in (field.label, *(field.also.split(", ") if field.also else ())):
                prefixes = [part.label, *(part.also.split(", ") if part.also else ())]
                prefixes += [""] * (name in _ALONE.get(part.name, ()) and own not in _TOO_VAGUE)
                for prefix in prefixes:
                    known.setdefault(heading_key(f"{prefix} {own}"), (part.name, name))
    return known


@lru_cache(maxsize=4096)
def _place_of(heading: str) -> Place | None:
    heading = _UNITS.sub(" ", heading[:200])
    numbers = [int(each) for each in _NUMBER.findall(heading)]
    if not (found := _known().get(heading_key(_NUMBER.sub(" ", heading)))) or len(numbers) > 1:
        return None
    if numbers and (found[0] == WORK.name or not 0 < numbers[0] <= MOST_OF_A_PART):
        return None
    return Place(found[0], sum(numbers), found[1])


def _as_meant(heading: str) -> str:
    """ "Writer 1 %" is a share."""
    bare = _place_of(heading)
    return (
        f"{heading} share" if "%" in heading and (not bare or bare.name == "full_name") else heading
    )


def suggest(headings: Sequence[str]) -> list[Place | None]:
    """Headings that repeat are numbered in order, as is one that stands beside numbered ones."""
    places = [_place_of(_as_meant(each)) for each in headings]
    times = Counter(filter(None, places))
    numbered = {each.part for each in times if each.number or times[each] > 1} - {WORK.name}
    seen: Counter[Place] = Counter()
    result: dict[Place, int] = {}
    for at, place in enumerate(places):
        if place:
            seen[place] += 1
            is_counted = place.part in numbered and not place.number
            number = min(seen[place], MOST_OF_A_PART) if is_counted else place.number
            result.setdefault(place._replace(number=number), at)
    by_column = {at: place for place, at in result.items()}
    return [by_column.get(at) for at in range(len(headings))]


def faults_of(mapping: Mapping) -> list[str]:
    """Why works cannot be read with it."""
    times = Counter(filter(None, mapping))
    faults = [f'Two columns hold "{p.heading}". Choose one.' for p in times if times[p] > 1]
    if not {"title", "submitter_work_number"} & {p.name for p in times if p.part == WORK.name}:
        faults.append("Say which column holds the title, or the work number.")
    for part in fields.LISTS:
        numbers = {each.number for each in times if each.part == part.name}
        if 0 in numbers and len(numbers) > 1:
            faults.append(f'Give every "{part.label}" column a number, or none of them.')
    of_writers = {each.name for each in times if each.part == WRITER.name}
    if of_writers and not of_writers & {"last_name", "full_name", "ipi_name_number"}:
        faults.append("Say which column names the writer, or leave out all that are about writers.")
    for place in times:
        if place.name == "full_name" and place._replace(name="last_name") in times:
            faults.append(f'Choose either "{place.heading}" or the last name, not both.')
    return faults


def is_from_dmp(headings: Sequence[str]) -> bool:
    """Whether it is django-music-publisher's template, in which a bare share is a fraction."""
    return {"WORKTITLE", "WRITER1LAST"} <= set(map(heading_key, headings))


def is_recognised(headings: Sequence[str], mapping: Mapping) -> bool:
    """Whether nobody need look at the suggestion."""
    unknown = [h for h, place in zip(headings, mapping, strict=True) if not place and h]
    names = {place.name for place in mapping if place}
    if faults_of(mapping) or ("own_pr" in names and "contribution" not in names):
        return False
    return is_from_dmp(headings) or set(unknown) <= {PROBLEMS}


def _heading(cell: str) -> str:
    return "".join(filter(str.isprintable, tidy(cell)[:200]))


def headings_in(row: Row) -> list[str]:
    headings = list(map(_heading, row.cells))
    while headings and not headings[-1]:
        headings.pop()
    return headings


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if any(map(tidy, filter(None, row.cells))))


def find_headings(rows: Iterable[Row]) -> Row:
    """The row with most that we know. Failing that, the first of the widest. Raises Unreadable."""
    best: tuple[tuple[int, int], Row] | None = None
    for name, sheet in groupby(_filled(rows), attrgetter("sheet")):
        top = list(islice(sheet, MOST_TITLE_ROWS))
        widths = [sum(bool(cell.strip()) for cell in row.cells) for row in top]
        for row, width in zip(top, widths, strict=True):
            known = len({_place_of(tidy(each[:200])) for each in row.cells[:500]} - {None})
            is_wide = width * 2 > max(widths)
            rank = (known if known > 1 and (is_wide or known > 2) else 0, max(widths) * is_wide)
            if not best or rank > best[0]:
                best = rank, row
        if not name or (best and best[0][0] > 2):
            break
    if not best:
        raise Unreadable("The file has nothing in it.", "Fill in the template, and send that.")
    if len(headings_in(best[1])) > MOST_COLUMNS:
        problem = f"There are more columns than the limit of {MOST_COLUMNS:,}."
        raise Unreadable(problem, "Remove those that are not needed.")
    return best[1]


class Body:
    """The rows under the headings, and under the same headings on other sheets."""

    def __init__(self, top: Row) -> None:
        self._top, self._headings = top, headings_in(top)
        self.other_sheets: list[str] = []

    def read(self, rows: Iterable[Row]) -> Iterator[Row]:
        first = next((at for at, heading in enumerate(self._headings) if heading), 0)
        start = self._headings[first] if self._headings else ""

        def is_top(row: Row) -> bool:
            starts_alike = _heading("".join(row.cells[first : first + 1])) == start
            return starts_alike and headings_in(row) == self._headings

        for name, sheet in groupby(_filled(rows), attrgetter("sheet")):
            if any(map(is_top, islice(sheet, MOST_TITLE_ROWS))):
                yield from (row for row in sheet if not is_top(row))
            elif len(self.other_sheets) < 50:
                self.other_sheets.append(name[:100])
