"""The one registry of edits. Modules under `cwr2` attach a check to each edit of the catalogue.

A field edit is a Rule on one value. A record edit sees a record and its place. A transaction edit
sees the whole transaction, and perhaps stored facts.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ingest.edits.catalogue import EDITS, UNNUMBERED, Edit
from ingest.edits.rules import Rule
from ingest.formats.cwr.layout import RECORD_TYPES, Record
from ingest.formats.cwr.transaction import Transaction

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


FIELD_CHECKS: dict[str, list[FieldCheck]] = {}  # By record type.
RECORD_CHECKS: dict[str, list[Check]] = {}  # By record type.
TRANSACTION_CHECKS: dict[str, list[Check]] = {}  # By the header's record type.
CHECKED: set[str] = set()
REPORTED_AS: dict[str, str] = {}

Records = type[Record] | str  # A record class, or types such as "SPU OPU".
WORKS = "NWR REV ISW"  # An EXC may come from outside CWR, so the work edits pass it by.


def _types(records: Records) -> Iterable[str]:
    return records.split() if isinstance(records, str) else RECORD_TYPES[records]


def checked(edit_id: str) -> Edit:
    """Say that this edit is implemented. A blank id is a warning that no edit covers."""
    if not edit_id:
        return UNNUMBERED
    CHECKED.add(edit_id)
    return EDITS[edit_id]


def same_fault(edit_id: str, *, reported_as: str) -> None:
    """The specification numbers some faults twice. They are reported once."""
    REPORTED_AS[edit_id] = reported_as


def field_edits(records: Records, *rows: tuple[str, str, Rule]) -> None:
    """Each row is an edit's id, a field and the rule for its value."""
    for edit_id, name, rule in rows:
        for record_type in _types(records):
            FIELD_CHECKS.setdefault(record_type, []).append(
                FieldCheck(checked(edit_id), name, rule)
            )


def record_edit(edit_id: str, records: Records, *, message: str, fix: str) -> Callable[[F], F]:
    """For a function of a record and its Place that returns a Breach or None."""

    def register(function: F) -> F:
        for record_type in _types(records):
            check = Check(checked(edit_id), message, fix, function)
            RECORD_CHECKS.setdefault(record_type, []).append(check)
        return function

    return register


def transaction_edit(
    edit_id: str,
    headers: str = WORKS,
    *,
    message: str,
    fix: str,
    having: type[Record] | None = None,
    given: type | None = None,
) -> Callable[[F], F]:
    """For a function of a Transaction (and the facts it is `given`) that yields Breaches."""

    def register(function: F) -> F:
        for header in headers.split():
            check = Check(checked(edit_id), message, fix, function, having, given)
            TRANSACTION_CHECKS.setdefault(header, []).append(check)
        return function

    return register


def placement_edit(edit_id: str, record_type: str, *, after: str, under: str = "") -> None:
    """The record comes straight `after` one of these types, and belongs to one `under`."""
    previous, owners = frozenset(after.split()), frozenset(under.split())
    *others, last = after.split()
    allowed = f"{', '.join(others)} or {last}" if others else last
    belongs = f" It belongs to {' or '.join(under.split())}." if under and under != after else ""

    @record_edit(
        edit_id,
        record_type,
        message=f"{record_type} comes after {{previous}}; it must come straight after {allowed}."
        + belongs,
        fix="Move the record, or remove it.",
    )
    def is_in_its_place(record: Record, place: Place) -> Breach | None:
        before, owner = place.previous.record_type, place.owner.record_type
        if before in previous and (not owners or owner in owners):
            return None
        return Breach(record, previous=before if before == owner else f"{owner}'s {before}")
