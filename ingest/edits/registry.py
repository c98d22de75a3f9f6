"""The one registry of edits. Modules under `cwr2` and `cwr3` attach a check to each edit.

A field edit is a Rule on one value. A record edit sees a record and its place. A transaction edit
sees the whole transaction, and perhaps stored facts.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from ingest.edits.catalogue import UNNUMBERED, Edit, edits_of, key_of
from ingest.edits.rules import Rule, either
from ingest.formats.cwr.layout import RECORD_TYPES, Record
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import CWR_2, V22, V30, Version

F = TypeVar("F", bound=Callable[..., Any])


class Breach:
    """Where an edit fails, and the values for its message. `{value}` is the field as sent."""

    __slots__ = ("at", "defaults", "field", "values")

    def __init__(
        self,
        at: Record,
        field: str = "",
        *,
        defaults: dict[str, str | int] | None = None,
        **values: object,
    ) -> None:
        self.at, self.field, self.defaults, self.values = at, field, defaults, values


@dataclass(slots=True)
class Place:
    """Where a record stands in its transaction."""

    transaction: Transaction  # As sent, but for defaults already applied.
    previous: Record  # Not counting dropped dependants.
    owner: Record  # The last record that describes no other, such as an SPU.
    dependants: list[Record] = field(default_factory=list)  # Since the owner, as sent.


class FieldCheck(NamedTuple):
    edit: Edit
    field: str
    rule: Rule


@dataclass(frozen=True, slots=True)
class Check:
    edit: Edit
    message: str
    fix: str
    run: Callable[..., Any]
    having: type[Record] | None = None  # Skipped when the transaction has no such record.
    given: type | None = None  # The facts that it must be handed.
    of_the_split: bool = False  # See `ingest.edits.splits`.


FIELD_CHECKS: dict[str, list[FieldCheck]] = {}  # By record type.
RECORD_CHECKS: dict[str, list[Check]] = {}  # By record type.
TRANSACTION_CHECKS: dict[str, list[Check]] = {}  # By the header's record type.
CHECKED: set[str] = set()  # By `Edit.key`.
REPORTED_AS: dict[str, str] = {}  # Likewise.
_BY_EDIT: dict[str, tuple[dict[str, list[Check]], Check]] = {}  # Each with its table.

Contents = tuple[list[Record], list[tuple[Check, Breach]]]  # Those to check, and the strays.
Records = type[Record] | str  # A record class, or types such as "SPU OPU".
WORKS = "NWR REV ISW"  # An EXC may come from outside CWR, so the work edits pass it by.
# Inside an ACK of 3.0 these meet other transaction edits than on their own.
ENCLOSED = {kind: f"ACK/{kind}" for kind in ("WRK", "ISA", "EXC")}


def _types(records: Records) -> Iterable[str]:
    return records.split() if isinstance(records, str) else RECORD_TYPES[records]


class Register:
    """Attaches checks to the edits of one version's table."""

    def __init__(self, version: Version) -> None:
        self.version = version

    def checked(self, edit_id: str) -> Edit:
        """Say that this edit is implemented. A blank id is a warning that no edit covers."""
        if not edit_id:
            return UNNUMBERED._replace(versions=(V30,) if self.version is V30 else CWR_2)
        CHECKED.add(key_of(edit_id, self.version))
        return edits_of(self.version)[edit_id]

    def same_fault(self, edit_id: str, *, reported_as: str) -> None:
        """The specification numbers some faults twice. They are reported once."""
        REPORTED_AS[key_of(edit_id, self.version)] = key_of(reported_as, self.version)

    def field_edits(self, records: Records, *rows: tuple[str, str, Rule]) -> None:
        """Each row is an edit's id, a field and the rule for its value."""
        for edit_id, name, rule in rows:
            edit = self.checked(edit_id)
            for record_type in _types(records):
                FIELD_CHECKS.setdefault(record_type, []).append(FieldCheck(edit, name, rule))

    def record_edit(
        self, edit_id: str, records: Records, *, message: str, fix: str
    ) -> Callable[[F], F]:
        """For a function of a record and its Place that returns a Breach or None."""

        def register(function: F) -> F:
            self._add(RECORD_CHECKS, records, Check(self.checked(edit_id), message, fix, function))
            return function

        return register

    def transaction_edit(
        self,
        edit_id: str,
        headers: str = WORKS,
        *,
        message: str,
        fix: str,
        having: type[Record] | None = None,
        given: type | None = None,
        of_the_split: bool = False,
    ) -> Callable[[F], F]:
        """For a function of a Transaction (and the facts it is `given`) that yields Breaches."""

        def register(function: F) -> F:
            check = Check(
                self.checked(edit_id), message, fix, function, having, given, of_the_split
            )
            self._add(TRANSACTION_CHECKS, headers, check)
            return function

        return register

    def _add(self, table: dict[str, list[Check]], records: Records, check: Check) -> None:
        _BY_EDIT[check.edit.key] = table, check
        for record_type in _types(records):
            table.setdefault(record_type, []).append(check)

    def same_as(self, twin: str, edit_id: str, records: str, *, fix: str = "") -> None:
        """The function of that edit of 2.x serves this one too, on these records or headers."""
        table, check = _BY_EDIT[twin]
        self._add(table, records, replace(check, edit=self.checked(edit_id), fix=fix or check.fix))

    def placement_edit(
        self, edit_id: str, record_type: str, *, after: str, under: str = ""
    ) -> None:
        """The record comes straight `after` one of these types, and belongs to one `under`."""
        previous, owners = frozenset(after.split()), frozenset(under.split())
        belongs = f" It belongs to {either(under.split())}." if under and under != after else ""

        @self.record_edit(
            edit_id,
            record_type,
            message=f"{record_type} comes after {{previous}}; it must come straight after "
            f"{either(after.split())}.{belongs}",
            fix="Move the record, or remove it.",
        )
        def is_in_its_place(record: Record, place: Place) -> Breach | None:
            before, owner = place.previous.record_type, place.owner.record_type
            if before in previous and (not owners or owner in owners):
                return None
            return Breach(record, previous=before if before == owner else f"{owner}'s {before}")


CWR2, CWR3 = Register(V22), Register(V30)
checked, same_fault, field_edits = CWR2.checked, CWR2.same_fault, CWR2.field_edits
record_edit, transaction_edit = CWR2.record_edit, CWR2.transaction_edit
placement_edit = CWR2.placement_edit
