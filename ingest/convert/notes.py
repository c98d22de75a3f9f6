"""What a conversion has to tell its user about one work."""

from enum import StrEnum
from typing import NamedTuple


class Kind(StrEnum):
    LEFT_OUT = "left_out"  # A whole transaction that could not be read or written.
    FAULT = "fault"  # An edit that the source fails.
    MISSING = "missing"  # What the result still needs before a society will take it.
    DERIVED = "derived"  # In the result, but not stated in the source.
    LOST = "lost"  # In the source, but the target cannot hold it.
    CHANGED = "changed"  # Spelt or stated in another way.

    @property
    def label(self) -> str:
        return _LABELS[self]


_LABELS = {
    Kind.LEFT_OUT: "Left out",
    Kind.FAULT: "Faults in the source",
    Kind.MISSING: "Missing for a registration",
    Kind.DERIVED: "Derived",
    Kind.LOST: "Lost",
    Kind.CHANGED: "Changed",
}


class Note(NamedTuple):
    kind: Kind
    subject: str  # The same for every work that it happens to.
    detail: str = ""  # This work's values.


class Notes(list[Note]):
    def lost(self, subject: str, detail: str = "") -> None:
        self.append(Note(Kind.LOST, subject, detail))

    def derived(self, subject: str, detail: str = "") -> None:
        self.append(Note(Kind.DERIVED, subject, detail))

    def missing(self, subject: str, detail: str = "") -> None:
        self.append(Note(Kind.MISSING, subject, detail))

    def changed(self, subject: str, detail: str = "") -> None:
        self.append(Note(Kind.CHANGED, subject, detail))
