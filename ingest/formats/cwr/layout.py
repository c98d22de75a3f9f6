"""A record class is its layout. The reader, the writer and the field edits all derive from it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any, ClassVar, TypeVar, dataclass_transform

from ingest.formats.compiled import compiled
from ingest.formats.cwr.fields import Field, number
from ingest.formats.cwr.versions import V22, Version

CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]")
PREFIX_LENGTH = 19


def without_controls(text: str) -> str:
    return text if text.isprintable() else CONTROL_CHARACTERS.sub(" ", text)


class DoesNotFit(ValueError):
    """A value cannot be written in its field. Cutting it would change its meaning."""


@dataclass(slots=True, eq=False, repr=False)
class Record:
    """Equality and repr are written once here: making them for each layout slows the start."""

    recurs: ClassVar[bool] = False  # A catalogue has the same record in work after work.

    line: int = 0
    text: str = ""  # As sent.
    record_type: str = ""

    def _values(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in ("record_type", *_DECLARED[type(self)])}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._values() == other._values()

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self._values().items())
        return f"{type(self).__name__}({values})"

    def as_sent(self, name: str) -> str:
        """A field's text before any conversion or default."""
        return self.text[field_of(self.record_type, name).span].strip()


@dataclass(slots=True, eq=False, repr=False)
class TransactionRecord(Record):
    """A transaction header or a detail record: anything with the 19-character prefix."""

    transaction_sequence: int = number(4, 8)
    record_sequence: int = number(12, 8)


R = TypeVar("R", bound=Record)


_DECLARED: dict[type[Record], dict[str, Field]] = {}  # The fields of every version.


class Layout:
    """The fields of one type of record in one version."""

    def __init__(self, kind: type[Record], record_type: str, version: Version) -> None:
        self.kind, self.record_type = kind, record_type
        self.fields = {name: f for name, f in _DECLARED[kind].items() if f.since <= version}
        self.length = max(f.span.stop for f in self.fields.values())

    @cached_property
    def read(self) -> Callable[[str, int], Record]:
        """Makes the record from its text and line number. Fields of a later version are empty."""
        declared = _DECLARED[self.kind]
        names: dict[str, object] = {f"read_{name}": f.read for name, f in declared.items()}
        names |= {"new": object.__new__, "kind": self.kind}
        statements = [
            "record = new(kind)",
            f"record.line, record.text, record.record_type = line, text, {self.record_type!r}",
            f"padded = text.ljust({self.length})",
        ]
        values = {f"record.{name}": self._expression(f) for name, f in declared.items()}
        if self.kind.recurs:  # All but the prefix is then read once, and remembered.
            body = [name for name, f in declared.items() if f.start > PREFIX_LENGTH]
            listed = ", ".join(values.pop(f"record.{name}") for name in body)
            opening = f"text = padded = {' ' * PREFIX_LENGTH!r} + body"
            read_body = compiled("read_body(body)", [opening, f"return {listed}"], names)
            names["read_body"] = lru_cache(maxsize=2048)(read_body)
            targets = ", ".join(f"record.{name}" for name in body)
            values[targets] = f"read_body(padded[{PREFIX_LENGTH}:{self.length}])"
        statements += [f"{target} = {value}" for target, value in values.items()]
        return compiled("read(text, line=0)", [*statements, "return record"], names)

    def _expression(self, each: Field) -> str:
        if each.name not in self.fields:
            return repr(each.read(""))
        span = f"[{each.span.start}:{each.span.stop}]"
        return (
            f"text{span}.strip()" if each.read is str.strip else f"read_{each.name}(padded{span})"
        )

    def write(self, record: Record) -> str:
        text = record.record_type
        for name, start, size, _, zero_filled, _, _ in self.fields.values():
            value = getattr(record, name)
            written = str(value).rjust(size, "0") if zero_filled else value
            if len(written) > size or (type(value) is int and value < 0):
                raise DoesNotFit(
                    f"{record.record_type} {name} is {value!r}, which does not fit its "
                    f"{size} characters. Shorten or correct it."
                )
            text = text.ljust(start - 1) + written
        return without_controls(text).ljust(self.length)


LAYOUTS: dict[Version, dict[str, Layout]] = {version: {} for version in Version}
RECORD_TYPES: dict[type[Record], tuple[str, ...]] = {}


@dataclass_transform()
def layout(*record_types: str) -> Callable[[type[R]], type[R]]:
    """Make a record class of these types. The first is the default for a new record."""

    def register(declared: Any) -> Any:
        declared.__annotations__["record_type"] = str
        declared.record_type = record_types[0]
        kind = dataclass(slots=True, eq=False, repr=False)(declared)
        RECORD_TYPES[kind] = record_types
        _DECLARED[kind] = {
            f.name: f.metadata["field"]._replace(name=f.name) for f in fields(kind) if f.metadata
        }
        for version, layouts in LAYOUTS.items():
            layouts.update({each: Layout(kind, each, version) for each in record_types})
        return kind

    return register


def field_of(record_type: str, name: str) -> Field:
    return LAYOUTS[V22][record_type].fields[name]
