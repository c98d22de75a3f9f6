"""Runs the edits on one transaction.

Later edits see a rejected field's default and do not see a rejected record. But such a loss never
sets off a harsher edit: a harsher fault is reported only if the transaction had it as sent.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import groupby
from operator import attrgetter

from ingest.edits.catalogue import Edit
from ingest.edits.facts import CarriedIn
from ingest.edits.findings import FR, RR, TR, WARNING, Finding, Verdict
from ingest.edits.registry import ENCLOSED, Breach, Check, Place
from ingest.edits.rulebook import RecordPlan, contents_of, record_plans, transaction_checks
from ingest.edits.splits import Split, sound_splits, split_of
from ingest.edits.wording import breach_finding, field_finding
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.layout import Record
from ingest.formats.cwr.transaction import OWNERS, Transaction, enclosed, read_records
from ingest.formats.cwr.versions import V30
from ingest.formats.limits import DEFAULT_LIMITS, Limits


class Inspection:
    """`transaction` is what is left after the edits so far, and `verdict` what they found."""

    def __init__(
        self, raw: RawTransaction, limits: Limits = DEFAULT_LIMITS, verdict: Verdict | None = None
    ) -> None:
        """With a verdict, take up where an earlier inspection of the same lines left off."""
        self.raw, self.limits, self.verdict = raw, limits, verdict or Verdict()
        self.kind = raw.record_type  # Which transaction edits it meets.
        self._dropped = set(self.verdict.dropped)
        self._defaulted: set[int] = set()
        self._faults_as_sent: set[tuple[str, int]] | None = None
        records = read_records(raw)
        if verdict:
            by_line = {record.line: record for record in records}
            for line, name, value in verdict.defaults:
                setattr(by_line[line], name, value)
            records = [record for record in records if record.line not in self._dropped]
        self.transaction = Transaction(records, raw.version)

    def run_file_edits(self) -> Verdict:
        """Every edit that needs nothing but the transaction."""
        run_file_edits_together([self])
        return self.verdict

    def run_edits_given(self, facts: object) -> Verdict:
        """The transaction edits that need facts of this kind."""
        _run_transaction_edits([self], facts)
        return self.verdict

    def enforce(self, edit: Edit, finding: Finding, breach: Breach) -> None:
        """Give effect to an edit that was run from outside, after the file's own."""
        self._apply(edit, finding, breach)
        if edit.severity is RR:
            owner = breach.at
            for record in self.transaction.records:
                if record.line > owner.line:
                    if owner.record_type not in OWNERS.get(record.record_type, ()):
                        break
                    self._drop(record)
            self._rearrange()

    def _run_record_edits(self) -> None:
        is_v30 = self.raw.version is V30
        records, strays = contents_of(self.raw.version)(self.transaction, self.kind)
        for check, breach in strays:
            self.verdict.add(breach_finding(breach, check), self.limits.transaction_findings)
        if strays and self.kind != "ACK":
            kept = {record.line for record in records}
            for record in self.transaction.records:
                if record.line not in kept:
                    self._drop(record)
            self._rearrange()
        self._check_records(records)
        if is_v30 and self.kind in ("ACK", "LIC"):
            _run_transaction_edits([self], CarriedIn(self.raw.file_type))
        if is_v30 and self.kind == "ACK":
            self._run_enclosed_edits()

    def _run_enclosed_edits(self) -> None:
        """The WRK, ISA and EXC in an ACK of 3.0 meet edits of their own, under the one verdict."""
        for transaction in enclosed(self.transaction):
            part = copy(self)
            part.kind, part.transaction = ENCLOSED[transaction.header.record_type], transaction
            run_file_edits_together([part])

    def _check_records(self, records: list[Record]) -> None:
        plans, dropped = record_plans(self.raw.version), self._dropped
        place = Place(self.transaction, records[0], records[0])
        for record in records:
            plan = plans[record.record_type]
            if not plan.passes(record, place):
                self._find_faults(record, place, plan)
            owners = plan.owners
            if owners is None:
                place.previous = place.owner = record
                place.dependants.clear()
                continue
            place.dependants.append(record)
            if record.line not in dropped:
                place.previous = record
                # What describes a dropped record goes with it, or it would describe another.
                if place.owner.line in dropped and place.owner.record_type in owners:
                    self._drop(record)
        self._rearrange()

    def _find_faults(self, record: Record, place: Place, plan: RecordPlan) -> None:
        failed = plan.failed_fields(record)
        findings = [field_finding(record, each, self.raw.encoding) for each in failed]
        for each, finding in zip(failed, findings, strict=True):
            self._apply(each.edit, finding, Breach(record, each.field))
        for check in plan.checks:
            if breach := check.run(record, place):
                self._breached(check, breach)

    def _breached(self, check: Check, breach: Breach) -> None:
        if check.given or not self._is_set_off_by_a_loss(check.edit, breach.at):
            self._apply(check.edit, breach_finding(breach, check), breach)

    def _is_set_off_by_a_loss(self, edit: Edit, at: Record) -> bool:
        if edit.severity is TR:
            after_loss = self.verdict.changed
        else:
            after_loss = edit.severity is RR and at.line in self._defaulted
        if not after_loss:
            return False
        if self._faults_as_sent is None:
            self._faults_as_sent = _AsSent(self.raw).faults()
        # A fault of the whole transaction may be noticed at another record once one is dropped.
        return (edit.id, 0 if edit.level == "T" else at.line) not in self._faults_as_sent

    def _apply(self, edit: Edit, finding: Finding, breach: Breach) -> None:
        self.verdict.add(finding, self.limits.transaction_findings)
        record = breach.at
        if edit.severity is RR:
            self._drop(record)
        elif edit.severity in (FR, WARNING):
            self._defaulted.add(record.line)
            defaults = breach.defaults
            if defaults is None:
                empty = record.columns[breach.field].read("")
                defaults = {
                    breach.field: empty if edit.default in ("blank", "zeros") else edit.default
                }
            for name, value in defaults.items():
                setattr(record, name, value)
                self.verdict.defaults.append((record.line, name, value))

    def _drop(self, record: Record) -> None:
        if record.line not in self._dropped:
            self._dropped.add(record.line)
            self.verdict.dropped.append(record.line)

    def _rearrange(self) -> None:
        if self._dropped:
            kept = [
                record for record in self.transaction.records if record.line not in self._dropped
            ]
            self.transaction = Transaction(kept, self.raw.version)


def run_file_edits_together(inspections: Sequence[Inspection]) -> None:
    """As `run_file_edits` on each, and a quarter faster for a few dozen.

    One edit meets every transaction before the next starts, so its code stays in the processor's cache.
    """
    for inspection in inspections:
        inspection._run_record_edits()
    for _, alike in groupby(inspections, attrgetter("kind", "raw.version")):
        _run_transaction_edits(list(alike), None)


def _run_transaction_edits(alike: list[Inspection], facts: object) -> None:
    given: type | None = None if facts is None else type(facts)
    kind, version = alike[0].kind, alike[0].raw.version
    sound, unsound = sound_splits(kind, version), set[Inspection]()
    untried: dict[Inspection, Split] | None = None
    for check in transaction_checks(kind, version, given):
        if not check.of_the_split:
            _run_edit(check, alike, facts)
            continue
        if untried is None:  # The edits that change a transaction have all run by now.
            untried = {i: split for i in alike if (split := split_of(i.transaction)) not in sound}
        if untried:
            unsound.update(_run_edit(check, untried, facts))
    for inspection, split in untried.items() if untried else ():
        if inspection not in unsound:
            sound.remember(split)


def _run_edit(check: Check, inspections: Iterable[Inspection], facts: object) -> list[Inspection]:
    """Returns those that break it."""
    run, having, given, broken = check.run, check.having, check.given, []
    for inspection in inspections:
        transaction = inspection.transaction
        if having and having not in transaction.by_kind:
            continue
        breaches = run(transaction, facts) if given else run(transaction)
        for first in (rest := iter(breaches)):  # All are gathered before any takes effect.
            for breach in [first, *rest]:
                inspection._breached(check, breach)
            inspection._rearrange()
            broken.append(inspection)
    return broken


class _AsSent(Inspection):
    """The same edits with no effect on the records."""

    def faults(self) -> set[tuple[str, int]]:
        self._found: set[tuple[str, int]] = set()
        self.run_file_edits()
        return self._found

    def _breached(self, check: Check, breach: Breach) -> None:
        self._found |= {(check.edit.id, breach.at.line), (check.edit.id, 0)}

    def _apply(self, edit: Edit, finding: Finding, breach: Breach) -> None:
        pass
