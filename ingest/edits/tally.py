"""Checks a stretch of a file's transactions, in any process, and counts what became of them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ingest.edits.findings import Finding
from ingest.edits.inspection import Inspection, run_file_edits_together
from ingest.edits.policy import Policy, apply_policy
from ingest.edits.reference import Reference
from ingest.edits.scan import Scanned
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import V30
from ingest.formats.limits import Limits

BATCH_RECORDS = 400  # About as many as stay in the processor's cache.
Packed = list[tuple[Any, ...]]  # Several times as quick to send to another process.


def record_types_in(raw: RawTransaction) -> set[str]:
    """The types that meet their own edits, which the echo in an ACK of 2.x does not."""
    types = {text[:3] for text in raw.lines}
    return types & {"ACK", "MSG"} if raw.record_type == "ACK" and raw.version is not V30 else types


def stretches(scanned: Iterable[Scanned], size: int = BATCH_RECORDS) -> Iterator[list[Scanned]]:
    """Each of about so many records."""
    stretch, records = [], 0
    for each in scanned:
        stretch.append(each)
        records += len(each[0].lines)
        if records >= size:
            yield stretch
            stretch, records = [], 0
    if stretch:
        yield stretch


def packed(stretch: list[Scanned]) -> Packed:
    return [
        (r.line, "\n".join(r.lines), r.version, r.encoding, r.group, r.group_id, r.file_type, found)
        for r, found in stretch
    ]


@dataclass
class Tally:
    findings: list[Finding] = field(default_factory=list)
    omitted: int = 0
    passed: Counter[int] = field(default_factory=Counter)  # By group.
    passed_agreements: dict[int, int] = field(default_factory=dict)  # The group of each, by line.
    record_types: set[str] = field(default_factory=set)

    def count(self, inspection: Inspection) -> None:
        raw, verdict, read = inspection.raw, inspection.verdict, inspection.transaction.types
        is_as_sent = len(read) == len(raw.lines) and inspection.kind != "ACK"
        self.record_types.update(read if is_as_sent else record_types_in(raw))
        if not verdict.rejected_by:
            self.passed[raw.group] += 1
            if inspection.kind == "AGR":
                self.passed_agreements[raw.line] = raw.group
        if verdict.findings:
            self.omitted += verdict.omitted
            self.findings += sorted(verdict.findings, key=lambda finding: finding.line)

    def add_counts(self, other: "Tally") -> None:
        self.omitted += other.omitted
        self.passed.update(other.passed)
        self.passed_agreements |= other.passed_agreements
        self.record_types |= other.record_types


@dataclass
class Checker:
    recipient: str
    reference: Reference
    limits: Limits

    @cached_property
    def _policy(self) -> Policy:
        return Policy(self.recipient)

    def check(self, scanned: Iterable[Scanned]) -> Tally:
        tally = Tally()
        for batch in stretches(scanned):
            inspections = [Inspection(raw, self.limits) for raw, _ in batch]
            for inspection, (_, repeat) in zip(inspections, batch, strict=True):
                if repeat:
                    inspection.verdict.add(repeat, self.limits.transaction_findings)
            run_file_edits_together(inspections)
            for inspection in inspections:
                apply_policy(inspection, self._policy, self.reference)
                tally.count(inspection)
        return tally

    def check_packed(self, stretch: Packed) -> Tally:
        return self.check(
            (RawTransaction(line, text.split("\n"), *rest), found)
            for line, text, *rest, found in stretch
        )
