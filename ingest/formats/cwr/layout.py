"""A record class is its layout. The reader, the writer and the field edits all derive from it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import call, itemgetter
from typing import Any, TypeVar, dataclass_transform

from ingest.formats.cwr.fields import Field, number
from ingest.formats.cwr.versions import V22, Version

CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]")
PREFIX_LENGTH = 19


class DoesNotFit(ValueError):
    """A value cannot be written in its field. Cutting it would change its meaning."""


@dataclass(slots=True)
class Record:
    line: int = field(default=0, compare=False, repr=False)
    text: str = field(default="", compare=False, repr=False)  # As sent.
    record_type: str = ""

    def as_sent(self, name: str) -> str:
        """A field's text before any conversion or default."""
        return self.text[field_of(self.record_type, name).span].strip()


@dataclass(slots=True)
class TransactionRecord(Record):
    """A transaction header or a detail record: anything with the 19-character prefix."""

    transaction_sequence: int = number(4, 8)
    record_sequence: int = number(12, 8)


R = TypeVar("R", bound=Record)


class Layout:
    """The fields of one record class in one version."""

    def __init__(self, kind: type[Record], version: Version) -> None:
        declared = (f.metadata["field"]._replace(name=f.name) for f in fields(kind) if f.metadata)
        self.kind = kind
        self.fields: dict[str, Field] = {f.name: f for f in declared if f.since <= version}
        self.length = max(f.span.stop for f in self.fields.values())
        self._cut = itemgetter(*(f.span for f in self.fields.values()))
        self._readers = [f.read for f in self.fields.values()]

    def read(self, text: str, line: int = 0) -> Record:
        values = map(call, self._readers, self._cut(text.ljust(self.length)))
        return self.kind(line, text, text[:3], *values)

    def write(self, record: Record) -> str:
        text = record.record_type
        for each in self.fields.values():
            value = getattr(record, each.name)
            written = str(value).rjust(each.size, "0") if each.zero_filled else value
            if len(written) > each.size or (isinstance(value, int) and value < 0):
                raise DoesNotFit(
                    f"{record.record_type} {each.name} is {value!r}, which does not fit its "
                    f"{each.size} characters. Shorten or correct it."
                )
            text = text.ljust(each.start - 1) + written
        return CONTROL_CHARACTERS.sub(" ", text).ljust(self.length)


LAYOUTS: dict[Version, dict[str, Layout]] = {version: {} for version in Version}
RECORD_TYPES: dict[type[Record], tuple[str, ...]] = {}


@dataclass_transform()
def layout(*record_types: str) -> Callable[[type[R]], type[R]]:
    """Make a record class of these types. The first is the default for a new record."""

    def register(declared: Any) -> Any:
        declared.__annotations__["record_type"] = str
        declared.record_type = record_types[0]
        kind = dataclass(slots=True)(declared)
        RECORD_TYPES[kind] = record_types
        for version, layouts in LAYOUTS.items():
            layouts.update(dict.fromkeys(record_types, Layout(kind, version)))
        return kind

    return register


def field_of(record_type: str, name: str) -> Field:
    return LAYOUTS[V22][record_type].fields[name]
