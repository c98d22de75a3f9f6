"""What the rows of one work say, cell by cell."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from ingest.formats.sheet.catalogue.fields import LISTS, MOST_OF_A_PART, PARTS, WORK, WRITER, Place
from ingest.formats.sheet.catalogue.questions import key_of
from ingest.formats.sheet.cells import Wrong
from ingest.formats.sheet.rows import Row, printable
from ingest.formats.sheet.table import tidy
from works.domain.names import Identity
from works.domain.shares import WHOLE, nearly

Columns = dict[str, int]


class Fault(NamedTuple):
    sheet: str
    row: int
    column: int | None  # From 0. None: the row as a whole.
    value: str
    message: str
    is_error: bool = True  # Else it is a note, and the work is imported all the same.
    edit: str = ""


class Given(NamedTuple):
    text: str
    value: Any
    wrong: str
    row: Row


@dataclass(slots=True)
class Item:
    """A work's own cells, or those of one of its writers, recordings and so on."""

    row: Row
    columns: Columns
    cells: dict[str, Given]  # Those that are not blank.

    def get(self, name: str, otherwise: Any = "") -> Any:
        given = self.cells.get(name)
        return given.value if given and not given.wrong else otherwise

    def fault(self, name: str, message: str, *, is_error: bool = True, edit: str = "") -> Fault:
        given = self.cells.get(name)
        row, text = (given.row, given.text) if given else (self.row, "")
        return Fault(row.sheet, row.number, self.columns.get(name), text, message, is_error, edit)

    @property
    def identity(self) -> Identity:
        return Identity(self.get("last_name"), self.get("first_name"), self.get("ipi_name_number"))

    @property
    def texts(self) -> dict[str, str]:
        return {name: given.text for name, given in self.cells.items()}


@dataclass(slots=True)
class Entry:
    work: Item
    lists: dict[str, list[Item]]  # By part, for those that the sheet has columns for.
    faults: list[Fault] = field(default_factory=list)

    @property
    def writers(self) -> list[Item]:
        return self.lists.get(WRITER.name, [])


def _reader(place: Place, answers: Mapping[str, str]) -> Callable[[str], tuple[Any, str]]:
    kind = place.field.kind

    def read(text: str) -> tuple[Any, str]:
        try:
            if kind.read:
                return kind.read(text), ""
            doubt = next(each for each in kind.doubts if each.concerns(text))
            # With no answer there was no question: every reading gives the same.
            chosen = answers.get(key_of(place, doubt)) or next(iter(doubt.readings))
            return doubt.readings[chosen].read(text), ""
        except Wrong as wrong:
            return None, " ".join(wrong.args)

    return lru_cache(maxsize=512)(read)


class Layout:
    """A sheet's columns, with the answers to its questions."""

    def __init__(self, mapping: Sequence[Place | None], answers: Mapping[str, str]) -> None:
        self.answers, self._width = answers, len(mapping)
        self._readers = {at: _reader(place, answers) for at, place in enumerate(mapping) if place}
        self.slots: dict[str, dict[int, Columns]] = defaultdict(lambda: defaultdict(dict))
        for place, at in sorted((place, at) for at, place in enumerate(mapping) if place):
            self.slots[place.part][place.number][place.name] = at
        self.slots = dict(self.slots)
        self.has_a_row_for_each_writer = 0 in self.slots.get(WRITER.name, ())

    def item(self, row: Row, part: str, number: int = 0) -> Item:
        columns, cells, size = self.slots[part][number], {}, len(row.cells)
        for name, at in columns.items():
            if at < size and row.cells[at] and (text := tidy(row.cells[at])):
                cells[name] = Given(text, *self._readers[at](text), row)
        item = Item(row, columns, cells)
        if "full_name" in columns or "artist_last" in columns:
            _with_names_as_kept(item)
        return item

    def items(self, row: Row, part: str) -> Iterator[tuple[int, Item]]:
        for number in self.slots.get(part, ()):
            if (item := self.item(row, part, number)).cells and not _is_filler(part, item):
                yield number, item

    def entry(self, rows: Sequence[Row]) -> Entry:
        """Rows may repeat what an earlier one says, or leave it blank, but not contradict it."""
        entry = Entry(self.item(rows[0], WORK.name), {})
        for row in rows:
            if row is not rows[0]:
                entry.faults += _joined(entry.work, self.item(row, WORK.name))
            if not row.sheet and (extra := "".join(row.cells[self._width :]).strip()):
                message = (
                    "The row has more cells than there are headings. "
                    "Put quotation marks around a value with a comma or semicolon in it."
                )
                entry.faults.append(Fault("", row.number, None, extra, message))
        for part in (each.name for each in LISTS if each.name in self.slots):
            found: dict[object, Item] = {}
            for number, item in (each for row in rows for each in self.items(row, part)):
                first = found.setdefault(number or (0, len(found)), item)
                entry.faults += _joined(first, item) if first is not item else []
            items = list(found.values())
            if len(items) > 1 and 0 in self.slots[part] and not totals_a_whole(items):
                items = list({tuple(each.texts.items()): each for each in items[::-1]}.values())
                items.sort(key=lambda each: each.row.number)
            if len(items) > MOST_OF_A_PART:
                problem = f'A work can have "{PARTS[part].label}" {MOST_OF_A_PART} times at most.'
                entry.faults.append(entry.work.fault("", f"{problem} Check the work numbers."))
            entry.lists[part] = items[:MOST_OF_A_PART]
        return entry


def share_of(writer: Item) -> int:
    """Of the work. Failing a share of their own: what the writer and the publisher own of PR."""
    return int(writer.get("contribution", writer.get("own_pr", 0) + writer.get("publisher_pr", 0)))


def totals_a_whole(writers: Sequence[Item]) -> bool:
    return nearly(sum(map(share_of, writers)), WHOLE)


def _is_filler(part: str, item: Item) -> bool:
    """A template's spare columns are often filled down with 0% and No."""
    if part != WRITER.name or "last_name" in item.cells:
        return False
    return not any(given.value or given.wrong for given in item.cells.values())


def _with_names_as_kept(item: Item) -> None:
    cells, columns = item.cells, item.columns
    if "full_name" in columns:
        item.columns = columns | dict.fromkeys(("last_name", "first_name"), columns["full_name"])
        if (whole := cells.get("full_name")) and not whole.wrong:
            for name, value in zip(("last_name", "first_name"), whole.value, strict=True):
                cells[name] = Given(value, value, "", whole.row)
    elif "display_artist" not in columns:
        item.columns = columns | {"display_artist": columns["artist_last"]}
        if name := f"{item.get('artist_first')} {item.get('artist_last')}".strip():
            cells["display_artist"] = Given(name, name, "", item.row)


def _joined(first: Item, later: Item) -> list[Fault]:
    faults = []
    for name, given in later.cells.items():
        earlier = first.cells.setdefault(name, given)
        if given.text != earlier.text and (given.wrong or given.value != earlier.value):
            message = given.wrong or (
                f'Row {earlier.row.number} is the same work, and has "{printable(earlier.text)}" here. '
                "Make them agree or, if they are two works, give each a work number of its own."
            )
            faults.append(later.fault(name, message))
    return faults
