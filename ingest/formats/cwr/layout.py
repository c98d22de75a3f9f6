"""A record class is its layout. The reader, the writer and the field edits all derive from it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any, ClassVar, TypeVar, dataclass_transform

from ingest.formats.cwr.fields import Field, number, read_number
from ingest.formats.cwr.versions import CWR_2, V22, V30, Version
from works.domain.compiled import compiled

CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]")
PREFIX_LENGTH = 19
END = 9999  # As a column: that of the record's last field.


def without_controls(text: str) -> str:
    return text if text.isprintable() else CONTROL_CHARACTERS.sub(" ", text)


class DoesNotFit(ValueError):
    """A value cannot be written in its field. Cutting it would change its meaning."""


@dataclass(slots=True, eq=False, repr=False)
class Record:
    """Equality and repr are written once here: making them for each layout slows the start."""

    # The first and last of the columns that a catalogue has the same in work after work.
    recurs: ClassVar[tuple[int, int]] = (0, 0)
    kind: ClassVar[type["Record"]]  # The class, or for one of 3.0 that of 2.2 which it extends.
    columns: ClassVar[dict[str, Field]]  # Where its fields stand in `text`.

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
        return self.text[self.columns[name].span].strip()


@dataclass(slots=True, eq=False, repr=False)
class TransactionRecord(Record):
    """A transaction header or a detail record: anything with the 19-character prefix."""

    transaction_sequence: int = number(4, 8)
    record_sequence: int = number(12, 8)


R = TypeVar("R", bound=Record)


_DECLARED: dict[type[Record], dict[str, Field]] = {}  # Inherited fields too.


class Layout:
    """The fields of one type of record in one version."""

    def __init__(self, kind: type[Record], record_type: str, version: Version) -> None:
        self.kind, self.record_type = kind, record_type
        self.fields = {name: f for name, f in kind.columns.items() if f.since <= version}
        self.length = max(f.span.stop for f in self.fields.values())
        self.variant: tuple[Callable[[str], object], Layout] | None = None  # With its test.

    def of(self, text: str) -> "Layout":
        """The layout that this line is in: this one, or its variant."""
        return self.variant[1] if self.variant and self.variant[0](text) else self

    def standard(self, text: str) -> str:
        """The line with each field as sent, but where this layout has it."""
        if (sent := self.of(text)) is self:
            return text
        moved = text[:3]
        for name, each in self.fields.items():
            moved = moved.ljust(each.start - 1) + text[sent.fields[name].span]
        return moved

    @cached_property
    def read(self) -> Callable[[str, int], Record]:
        """Makes the record from its text and line number. Fields of a later version are empty."""
        declared = _DECLARED[self.kind] | self.kind.columns
        names: dict[str, object] = {f"read_{name}": f.read for name, f in declared.items()}
        names |= {"new": object.__new__, "kind": self.kind}
        statements = [
            "record = new(kind)",
            f"record.line, record.text, record.record_type = line, text, {self.record_type!r}",
            f"padded = text.ljust({self.length})",
        ]
        if self.variant:
            names |= {"is_variant": self.variant[0], "variant": self.variant[1]}
            statements.insert(0, "if is_variant(text): return variant.read(text, line)")
        values = {f"record.{name}": self._expression(f) for name, f in declared.items()}
        first, last = self.kind.recurs
        if same := [n for n, f in self.fields.items() if first <= f.start and f.span.stop <= last]:
            listed = ", ".join(values.pop(f"record.{name}") for name in same)
            opening = f"text = padded = ({' ' * (first - 1)!r} + part).ljust({self.length})"
            read_part = compiled("read_part(part)", [opening, f"return {listed},"], names)
            names["read_part"] = lru_cache(maxsize=2048)(read_part)
            targets = "".join(f"record.{name}, " for name in same)
            values[targets] = f"read_part(text[{first - 1}:{min(last, self.length)}])"
        statements += [f"{target} = {value}" for target, value in values.items()]
        return compiled("read(text, line=0)", [*statements, "return record"], names)

    def _expression(self, each: Field) -> str:
        if each.name not in self.fields:
            return repr(each.read(""))
        span = f"[{each.span.start}:{each.span.stop}]"
        return (
            f"text{span}.strip()" if each.read is str.strip else f"read_{each.name}(padded{span})"
        )

    @cached_property
    def write(self) -> Callable[[Record], str]:
        """Fills in a template of the line. If that is no sound line, `_write_by_field` says why."""
        template, values, end = "%s", ["record.record_type"], len(self.record_type)
        signs = ["False"]
        for name, each in self.fields.items():
            if each.span.start < end:
                return self._write_by_field
            template += " " * (each.span.start - end)
            if each.read is read_number:
                template += f"%0{each.size}d"
                values.append(f"record.{name}")
                signs.append(f"record.{name} < 0")
            elif each.zero_filled:
                template += "%s"
                values.append(f"({name} := str(record.{name}).rjust({each.size}, '0'))")
                signs.append(f"'-' in {name}")
            else:
                template += f"%-{each.size}s"
                values.append(f"record.{name}")
            end = each.span.stop
        statements = [
            f"text = template % ({', '.join(values)},)",
            f"if len(text) != {self.length} or {' or '.join(signs)}:",
            "    return by_field(record)",
            "return without_controls(text)",
        ]
        names = {"by_field": self._write_by_field, "without_controls": without_controls}
        return compiled("write(record)", statements, names | {"template": template})

    def _write_by_field(self, record: Record) -> str:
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
def layout(*record_types: str, version: Version = V22) -> Callable[[type[R]], type[R]]:
    """Make a record class of these types. The first is the default for a new record.

    One of 2.2 serves 2.1 too.
    """

    def register(declared: Any) -> Any:
        own = {"transaction_sequence", "record_sequence"} & set(declared.__dataclass_fields__)
        own |= set(declared.__annotations__)
        declared.__annotations__["record_type"] = str
        declared.record_type = record_types[0]
        kind = dataclass(slots=True, eq=False, repr=False)(declared)
        RECORD_TYPES[kind] = record_types
        _DECLARED[kind] = {
            f.name: f.metadata["field"]._replace(name=f.name) for f in fields(kind) if f.metadata
        }
        laid_out = sorted((_DECLARED[kind][name] for name in own), key=lambda each: each.start)
        kind.columns = {each.name: each for each in laid_out}
        kind.kind = getattr(kind, "kind", kind)
        for served in (V30,) if version is V30 else CWR_2:
            LAYOUTS[served].update({each: Layout(kind, each, served) for each in record_types})
        return kind

    return register


def variant(
    kind: type[Record],
    pattern: str,
    *,
    moved: tuple[str, int] = ("", 0),
    **places: tuple[int, int],
) -> None:
    """A 3.0 line that starts like the pattern has some fields elsewhere.

    `moved` is a field, and how far right it and those after it stand. `places` are starts and sizes.
    """
    first, distance = moved
    columns = dict(kind.columns)
    for name, each in kind.columns.items():
        if name in places:
            columns[name] = each._replace(start=places[name][0], size=places[name][1])
        elif first and each.start >= kind.columns[first].start:
            columns[name] = each._replace(start=each.start + distance)
    varied = type(kind.__name__, (kind,), {"__slots__": (), "columns": columns})
    _DECLARED[varied] = _DECLARED[kind]
    for each_type in RECORD_TYPES[kind]:
        test = re.compile(pattern, re.DOTALL).match
        LAYOUTS[V30][each_type].variant = test, Layout(varied, each_type, V30)


def field_of(record_type: str, name: str, version: Version = V22) -> Field:
    """In 2.1, also a field that 2.2 added."""
    return LAYOUTS[version][record_type].kind.columns[name]
