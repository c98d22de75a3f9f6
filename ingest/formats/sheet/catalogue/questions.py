"""What must be settled before a sheet's cells can be read. Nothing is guessed."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ingest.formats.sheet.catalogue.fields import WRITER, Place
from ingest.formats.sheet.catalogue.readings import SHARES, Doubt
from ingest.formats.sheet.cells import Wrong
from ingest.formats.sheet.rows import Row, printable
from ingest.formats.sheet.table import tidy

CONTROLLED, ROLE, SPLIT = "controlled", "role", "split"
_MOST_REMEMBERED = 50_000


@dataclass
class Question:
    key: str
    question: str
    options: dict[str, str]  # What each answer is called, and what it makes of the example.
    example: str = ""  # Where it arises.
    answer: str = ""
    because: str = ""  # Why nobody had to be asked.


def key_of(place: Place, doubt: Doubt) -> str:
    """Columns that hold the same field, such as every writer's share, are read alike."""
    return f"{place._replace(number=0)}:{doubt.name}"


@dataclass
class _Evidence:
    doubt: Doubt
    seen: set[str] = field(default_factory=set)
    ruled_out: dict[str, str] = field(default_factory=dict)  # Each with the cell that did it.
    # A cell for each way in which the readings differ, with what each makes of it.
    examples: dict[tuple[int, ...], tuple[str, dict[str, Any]]] = field(default_factory=dict)

    def note(self, text: str, row: Row, heading: str) -> None:
        if len(self.seen) < _MOST_REMEMBERED:
            self.seen.add(text)
        if not text or not self.doubt.concerns(text):
            return
        found = {}
        for name, reading in self.doubt.readings.items():
            with suppress(Wrong):
                found[name] = reading.read(text)
        if not found:
            return  # It is an error however it is read.
        where = f'"{printable(text)}" in row {row.number}, under "{heading}"'
        for name in self.doubt.readings.keys() - found.keys():
            self.ruled_out.setdefault(name, where)
        values = [found.get(name, Wrong) for name in self.doubt.readings]
        if any(each != values[0] for each in values):
            self.examples.setdefault(tuple(map(values.index, values)), (where, found))

    def question(self, key: str) -> Question | None:
        if not self.examples:
            return None
        readings, show = self.doubt.readings, self.doubt.show
        possible = [name for name in readings if name not in self.ruled_out] or list(readings)

        def meanings(found: dict[str, Any]) -> int:
            return len({found.get(name, Wrong) for name in possible})

        where, found = max(self.examples.values(), key=lambda e: (meanings(e[1]), len(e[1])))
        options = {
            name: f"{reading.label}: {show(found[name]) if name in found else 'an error'}"
            for name, reading in readings.items()
            if name in found or name in possible
        }
        asked = Question(key, self.doubt.question, options, where)
        if meanings(found) == 1:
            asked.answer = possible[0]
            asked.because = f"{next(iter(self.ruled_out.values()))} allows nothing else"
        return asked


class Survey:
    """Is shown every row, and then knows what to ask."""

    def __init__(self, headings: Sequence[str], mapping: Sequence[Place | None]) -> None:
        self._names = {place.name for place in mapping if place and place.part == WRITER.name}
        self._evidence: dict[str, _Evidence] = {}
        self._columns = [
            (at, headings[at], self._evidence.setdefault(key_of(place, doubt), _Evidence(doubt)))
            for at, place in enumerate(mapping)
            if place
            for doubt in place.field.kind.doubts
        ]

    def note(self, row: Row) -> None:
        for at, heading, evidence in self._columns:
            if at < len(row.cells) and (text := tidy(row.cells[at])) not in evidence.seen:
                evidence.note(text, row, heading)

    def questions(self, answers: Mapping[str, str], *, has_fractions: bool) -> list[Question]:
        """Those with no `answer` are open."""
        asked = [each for key, e in self._evidence.items() if (each := e.question(key))]
        for each in asked:
            evidence = self._evidence[each.key]
            may_be_fractions = evidence.doubt is SHARES and "fraction" not in evidence.ruled_out
            if has_fractions and may_be_fractions:
                each.answer = "fraction"
                each.because = "django-music-publisher's template has them so"
        asked += self._of_missing_columns()
        for each in asked:
            if answers.get(each.key) in each.options and answers[each.key] != each.answer:
                each.answer, each.because = answers[each.key], ""
        return asked

    def _of_missing_columns(self) -> list[Question]:
        asked = []
        if self._names and "controlled" not in self._names:
            options = {
                "all": "All of them",
                "first": "The first writer of each work",
                "known": "Those that the catalogue has as controlled",
            }
            if "publisher_name" in self._names:
                options["published"] = "Those whose publisher, in the sheet, is you"
                options["unpublished"] = "All but those with another publisher in the sheet"
            question = "No column says which writers you control. Which do you?"
            asked.append(Question(CONTROLLED, question, options))
        if self._names and "designation" not in self._names:
            options = {"CA": "Composer and lyricist", "C": "Composer", "A": "Lyricist"}
            question = "No column gives the writers' roles. What is a writer who is new to a work?"
            asked.append(Question(ROLE, question, options))
        if self._names and not self._names & {"contribution", "own_pr"}:
            options = {"even": "Evenly", "none": "Not at all: report it as an error"}
            question = "No column gives the writers' shares. How is a new work divided?"
            asked.append(Question(SPLIT, question, options))
        return asked
