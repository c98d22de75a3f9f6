"""A conversion's notes, gathered by subject so that its size does not grow with the file."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from ingest.convert.notes import Kind, Note

EXAMPLES = 3
COLUMNS = ("Line", "Number", "Title", "Kind", "What", "Detail")


class Place(NamedTuple):
    """Where in the source a note applies. All blank for the file as a whole."""

    line: int = 0
    number: str = ""
    title: str = ""


def row_of(place: Place, note: Note) -> tuple[int | str, ...]:
    """Under `COLUMNS`."""
    return place.line or "", place.number, place.title, note.kind.label, note.subject, note.detail


@dataclass(slots=True, kw_only=True)
class Example:
    line: int
    number: str
    detail: str


@dataclass(slots=True, kw_only=True)
class Topic:
    kind: Kind
    subject: str
    transactions: int = 0  # 0 if it is about the file as a whole.
    examples: list[Example] = field(default_factory=list)


@dataclass(kw_only=True)
class Report:
    source: str = ""  # Its format, in words.
    target: str
    name: str = ""  # That suits the result.
    transactions: int = 0
    written: int = 0
    rejected: int = 0  # Of those written: how many fail an edit of the target.
    _topics: dict[tuple[Kind, str], Topic] = field(default_factory=dict)

    @property
    def topics(self) -> list[Topic]:
        """The gravest kind first, and in each the most frequent."""
        kinds = list(Kind)
        return sorted(self._topics.values(), key=lambda t: (kinds.index(t.kind), -t.transactions))

    @property
    def is_sound(self) -> bool:
        """Everything could be read and written, and no edit rejects any of the source."""
        return not any(kind in (Kind.LEFT_OUT, Kind.FAULT) for kind, _ in self._topics)

    def add(self, place: Place, notes: Iterable[Note]) -> None:
        details: dict[tuple[Kind, str], list[str]] = {}
        for kind, subject, detail in notes:
            details.setdefault((kind, subject), []).append(detail)
        for key, stated in details.items():
            if not (topic := self._topics.get(key)):
                topic = self._topics[key] = Topic(kind=key[0], subject=key[1])
            topic.transactions += bool(place.number or place.title)
            if len(topic.examples) < EXAMPLES:
                more = f"; and {len(stated) - 6:,} more" if len(stated) > 6 else ""
                detail = "; ".join(filter(None, stated[:6])) + more
                topic.examples.append(Example(line=place.line, number=place.number, detail=detail))

    def to_plain(self) -> dict[str, Any]:
        counts = {name: value for name, value in vars(self).items() if name != "_topics"}
        return counts | {"topics": [asdict(topic) for topic in self.topics]}
