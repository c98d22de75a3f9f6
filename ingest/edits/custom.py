"""Simple edits that a society's admin writes without code. Each rejects the transaction."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from ingest.edits.catalogue import Edit
from ingest.edits.coverage import FAMILY_OF, FAMILY_OF_30
from ingest.edits.findings import TR
from ingest.edits.registry import WORKS, Breach, Check
from ingest.edits.rules import either
from ingest.edits.societies.register import Context
from ingest.edits.societies.territories import claims_of, has_unreadable_share
from ingest.edits.wording import quoted
from ingest.formats.cwr.fields import Field, field_label
from ingest.formats.cwr.layout import LAYOUTS, PREFIX_LENGTH, Record, field_of
from ingest.formats.cwr.transaction import PublisherEntry, Transaction, WriterEntry
from ingest.formats.cwr.versions import CWR_2, V22, V30
from ingest.formats.cwr.views import seen_by
from works.domain.collection import added
from works.domain.shares import TOLERANCE, WHOLE, Right, Share, as_percent
from works.domain.territories import countries_of, describe, territory_name

KINDS = {
    "required": "A field is required",
    "list": "A field's value is from a list",
    "pattern": "A field's value matches a pattern",
    "share": "A share is within bounds in a territory",
}
PARTIES = {"publishers": "publishers", "writers": "writers", "all": "publishers and writers"}
NUMBERS = range(501, 1000)  # The specification's stay far below, and an MSG has three digits.
LONGEST_PATTERN = 200
_NOT_SUBMITTED = frozenset("HDR GRH GRT TRL ACK MSG REV ISW EXC".split())  # NWR serves REV.
_RENAMED_IN_30 = {"NWR": "WRK"} | dict.fromkeys(("EWT", "VER", "COM"), "OWK")
_RENAMED_IN_30 |= dict.fromkeys(("NET", "NVT", "NCT"), "NOT")
_TERRITORY_OF = {"SPU": "SPT", "OPU": "OPT", "SWR": "SWT", "OWR": "OWT"}


def _is_exclusion(record: Record) -> bool:
    return getattr(record, "inclusion_indicator", "") == "E"


def custom_id(number: int, kind: str, record: str) -> str:
    if number not in NUMBERS:
        raise ValueError(f"A society's edits are numbered from 501 to 999, and {number} is not.")
    return f"NWRT{number}" if kind == "share" else f"{FAMILY_OF[record]}F{number}"


def field_choices() -> dict[str, list[tuple[str, str]]]:
    """The fields that an edit may be about, with their labels, by record type."""
    choices = {
        record_type: [
            (name, field_label(name))
            for name, field in layout.fields.items()
            if field.start > PREFIX_LENGTH and name != "filler"
        ]
        for record_type, layout in LAYOUTS[V22].items()
        if record_type not in _NOT_SUBMITTED
    }
    return dict(sorted(choices.items(), key=lambda item: (item[0] != "NWR", item[0])))


@cache
def _re2() -> Any:
    """RE2 takes time in proportion to the text, so no pattern can hang a worker."""
    import re2  # noqa: PLC0415  Most societies have no pattern.

    return re2


def _matcher(pattern: str) -> Callable[[str], object]:
    options = _re2().Options()
    options.log_errors = False
    fullmatch: Callable[[str], object] = _re2().compile(pattern, options).fullmatch
    return fullmatch


def _pattern_problem(pattern: str) -> str:
    if not pattern:
        return "Enter a pattern, such as [A-Z]{2}[0-9]+."
    if len(pattern) > LONGEST_PATTERN or not pattern.isprintable():
        return f"Write the pattern on one line of at most {LONGEST_PATTERN} characters."
    try:
        _matcher(pattern)
    except _re2().error as error:
        reason = error.args[0]
        reason = reason.decode(errors="replace") if isinstance(reason, bytes) else reason
        return (
            f"The pattern cannot be read ({reason}). Correct it; back-references and "
            "look-arounds are not supported."
        )
    return ""


@dataclass(frozen=True)
class CustomEdit:
    id: str
    kind: str  # One of KINDS.
    message: str = ""  # In place of ours. Plain text, as is the fix.
    fix: str = ""
    record: str = ""
    field: str = ""
    values: tuple[str, ...] = ()
    pattern: str = ""  # For the whole value.
    right: str = ""
    parties: str = ""  # One of PARTIES.
    tis_code: str = ""
    least: Share | None = None
    most: Share | None = None

    @property
    def rule(self) -> str:
        if self.kind == "share":
            return (
                f"In {territory_name(self.tis_code)}, controlled {PARTIES[self.parties]} collect "
                f"{self._allowed} of the {Right[self.right].label} right."
            )
        record = "NWR and REV" if self.record == "NWR" else self.record
        if_entered = "" if self.kind == "required" else ", if entered,"
        return f"{field_label(self.field)} on each {record}{if_entered} is {self._allowed}."

    @property
    def _allowed(self) -> str:
        if self.kind == "required":
            return "entered"
        if self.kind == "list":
            shown = [quoted(value) for value in self.values[:10]]
            more = len(self.values) - len(shown)
            return either([*shown, f"one of {more:,} more"] if more else shown)
        if self.kind == "pattern":
            return f"of the pattern {self.pattern}"
        if self.least is None or self.most is None:
            side = "most" if self.least is None else "least"
            return f"at {side} {as_percent(self.least or self.most or 0)}"
        if self.least == self.most:
            return as_percent(self.most)
        return f"from {as_percent(self.least)} to {as_percent(self.most)}"

    def problems(self) -> dict[str, str]:
        """What is wrong, by attribute. Only an edit with no problems may be applied."""
        if self.kind not in KINDS:
            return {"kind": f"Choose {either(KINDS)}."}
        found = dict(self._share_problems() if self.kind == "share" else self._field_problems())
        for name in ("message", "fix"):
            if not getattr(self, name).isprintable():
                found[name] = "Write it as one line of plain text."
        return found

    def _field_problems(self) -> Iterator[tuple[str, str]]:
        if self.kind == "pattern" and (problem := _pattern_problem(self.pattern)):
            yield "pattern", problem
        if self.kind == "list" and not (self.values and all(map(str.strip, self.values))):
            yield "values", "Enter the values that are allowed, none of them blank."
        fields = dict(field_choices().get(self.record, ()))
        if not fields:
            yield "record", "Choose a record of a work or an agreement."
        elif self.field not in fields:
            yield "field", f"Choose a field of {self.record}."
        elif self.kind == "list":
            size, is_number = self._field.size, isinstance(self._field.read(""), int)
            for value in map(str.strip, self.values):
                if len(value) > size or not value.isprintable():
                    yield "values", f"{value!r} does not fit the field's {size} plain characters."
                elif is_number and not (value.isascii() and value.isdigit()):
                    yield "values", f"{value!r} is no number; the field holds only digits."

    def _share_problems(self) -> Iterator[tuple[str, str]]:
        if self.right not in Right.__members__:
            yield "right", "Choose PR, MR or SR."
        if self.parties not in PARTIES:
            yield "parties", f"Choose {either(PARTIES)}."
        if not countries_of(self.tis_code):
            yield "tis_code", "Choose a territory by its four-digit TIS code."
        if self.least is None and self.most is None:
            yield "most", "Enter the least share, the most, or both."
        elif self.least is not None and self.most is not None and self.least > self.most:
            yield "most", "The most cannot be below the least."
        for name, share in (("least", self.least), ("most", self.most)):
            if share is not None and not 0 <= share <= WHOLE:
                yield name, "Enter a share from 0% to 100%."

    def check(self) -> Check:
        # The admin's words go in as values, so that braces in them mean nothing.
        edit = Edit(self.id, TR, CWR_2, "", "file", "", self.rule)
        run = self._share_breaches if self.kind == "share" else self._field_breaches
        return Check(edit, "{problem}", "{fix}", run)

    def check_30(self) -> Check:
        """Under the name of the record that has the field in 3.0, on the recipient's view."""
        check, types = self.check(), self._types_30
        family = "WRK" if self.kind == "share" else FAMILY_OF_30[types[0]] if types else self.id[:3]
        edit = check.edit._replace(id=family + self.id[3:], versions=(V30,), follows=self.id)

        def run(work: Transaction, context: Context) -> Iterator[Breach]:
            yield from check.run(seen_by(work, context.recipient), context)

        return Check(edit, check.message, check.fix, run)

    @cached_property
    def _types_30(self) -> list[str]:
        """The records of 3.0 that have the field: none if that version cannot say it."""
        named = _RENAMED_IN_30.get(self.record, self.record)
        if self.field.endswith("_society"):  # Affiliations moved to the territory records.
            named = _TERRITORY_OF.get(named, named)
        layout = LAYOUTS[V30].get(named)
        return [named] if layout and self.field in layout.fields else []

    def _breach(self, at: Record, field: str, problem: str, fix: str) -> Breach:
        return Breach(at, field, problem=self.message or problem, fix=self.fix or fix)

    @cached_property
    def _field(self) -> Field:
        return field_of(self.record, self.field)

    @cached_property
    def _passes(self) -> Callable[[Record], object]:
        name = self.field
        if self.kind == "required":
            return lambda record: getattr(record, name)
        read = self._field.read  # So that 52 in a list is society 052.
        allowed = {read(""), *(read(value.strip().upper()) for value in self.values)}
        matches = _matcher(self.pattern) if self.kind == "pattern" else None

        def passes(record: Record) -> object:
            value = getattr(record, name)
            if not matches:
                return (value.upper() if isinstance(value, str) else value) in allowed
            return not value or matches(value if isinstance(value, str) else record.as_sent(name))

        return passes

    def _field_breaches(self, transaction: Transaction, _: object) -> Iterator[Breach]:
        if self._field.since > transaction.version:  # That version cannot say it.
            return
        types = WORKS.split() if self.record == "NWR" else [self.record]
        if transaction.version is V30:
            types = self._types_30
        for record in transaction.records:
            if record.record_type in types and not self._passes(record):
                if record.record_type != self.record and _is_exclusion(record):
                    continue  # It need not repeat the party's affiliations.
                found = f"{field_label(self.field)} is {quoted(record.as_sent(self.field))}"
                problem = f"{found}; for this society it must be {self._allowed}."
                fix = "Fill it in." if self.kind == "required" else "Correct it."
                yield self._breach(record, self.field, problem, fix)

    def _share_breaches(self, work: Transaction, _: object) -> Iterator[Breach]:
        if work.header.record_type == "AGR" or has_unreadable_share(work):
            return
        entries: list[PublisherEntry | WriterEntry] = []
        entries += work.publishers if self.parties != "writers" else []
        entries += work.writers if self.parties != "publishers" else []
        right, territory = Right[self.right], countries_of(self.tis_code)
        spread = added(tuple(map(claims_of, entries)))[right]
        unclaimed = territory & ~sum(where for where, _ in spread)
        least, most = self.least or 0, self.most
        for where, total in (*spread, (unclaimed, 0)):
            is_out = total < least - TOLERANCE or (most is not None and total > most + TOLERANCE)
            if is_out and where & territory:
                problem = (
                    f"Your {PARTIES[self.parties]} collect {as_percent(total)} of the "
                    f"{right.label} right in {describe(where & territory, 5)}; for this society "
                    f"it must be {self._allowed}."
                )
                yield self._breach(work.header, "", problem, "Correct the collection shares.")
                return
