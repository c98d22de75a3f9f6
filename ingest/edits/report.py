"""Checks a whole file offline, in one pass and in flat memory."""

import shutil
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from tempfile import TemporaryFile
from typing import IO

from ingest.edits.agreement_numbers import AgreementNumbers
from ingest.edits.catalogue import Edit
from ingest.edits.coverage import unchecked
from ingest.edits.findings import Finding
from ingest.edits.inspection import Inspection, run_file_edits_together
from ingest.edits.policy import Policy, apply_policy
from ingest.edits.reference import Reference
from ingest.edits.scan import Scan, Scanned
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import V30, Version
from ingest.formats.limits import DEFAULT_LIMITS, Limits

BATCH_RECORDS = 400  # About as many as stay in the processor's cache.


class Outcome(StrEnum):
    ACCEPTED = "accepted"
    PARTLY_REJECTED = "partly_rejected"
    REJECTED = "rejected"


def record_types_in(raw: RawTransaction) -> set[str]:
    """The types that meet their own edits, which the echo in an ACK of 2.x does not."""
    types = {text[:3] for text in raw.lines}
    return types & {"ACK", "MSG"} if raw.record_type == "ACK" and raw.version is not V30 else types


def _batches(scanned: Iterable[Scanned]) -> Iterator[list[Scanned]]:
    batch, records = [], 0
    for each in scanned:
        batch.append(each)
        records += len(each[0].lines)
        if records >= BATCH_RECORDS:
            yield batch
            batch, records = [], 0
    yield batch


class FileCheck:
    """Iterate once for the findings; the counts and the outcome are then complete."""

    format = "cwr"

    def __init__(
        self, stream: IO[bytes], *, recipient: str = "", limits: Limits = DEFAULT_LIMITS
    ) -> None:
        self._stream, self._recipient, self._limits = stream, recipient, limits
        self._policy = Policy(recipient)
        self.version: Version | None = None
        self.transactions = self.records = self.accepted = self.omitted_findings = 0
        self.not_checked: list[Edit] = []

    @property
    def description(self) -> str:
        """What the file is, or blank if that could not be told."""
        return f"CWR {self.version}" if self.version else ""

    @property
    def rejected(self) -> int:
        return self.transactions - self.accepted

    @property
    def outcome(self) -> Outcome:
        if not self.accepted:
            return Outcome.REJECTED
        return Outcome.PARTLY_REJECTED if self.rejected else Outcome.ACCEPTED

    @contextmanager
    def _opened(self) -> Iterator[tuple[IO[bytes], Reference]]:
        """The file, and what the recipient's edits can know from it alone."""
        stream = self._stream
        if "SPUF033" not in self._policy.in_force:  # The one edit that looks ahead.
            yield stream, Reference()
        elif stream.seekable():
            yield stream, Reference(agreements_in_file=AgreementNumbers(stream, self._limits))
        else:
            with TemporaryFile() as copy:
                shutil.copyfileobj(stream, copy)
                copy.seek(0)
                yield copy, Reference(agreements_in_file=AgreementNumbers(copy, self._limits))

    def _inspections(self, scan: Scan, reference: Reference) -> Iterator[Inspection]:
        for batch in _batches(scan):
            inspections = [Inspection(raw, self._limits) for raw, _ in batch]
            for inspection, (_, repeat) in zip(inspections, batch, strict=True):
                if repeat:
                    inspection.verdict.add(repeat, self._limits.transaction_findings)
            run_file_edits_together(inspections)
            for inspection in inspections if self._policy.in_force else ():
                apply_policy(inspection, self._policy, reference)
            yield from inspections

    def __iter__(self) -> Iterator[Finding]:
        passed: Counter[int] = Counter()  # By group.
        passed_agreements: dict[int, int] = {}  # The group of each, by line.
        record_types = {"HDR"}
        with self._opened() as (stream, reference), Scan(stream, limits=self._limits) as scan:
            for inspection in self._inspections(scan, reference):
                raw, verdict = inspection.raw, inspection.verdict
                record_types |= record_types_in(raw)
                if not verdict.rejected_by:
                    passed[raw.group] += 1
                    if raw.record_type == "AGR":
                        passed_agreements[raw.line] = raw.group
                if verdict.findings:
                    self.omitted_findings += verdict.omitted
                    yield from sorted(verdict.findings, key=lambda finding: finding.line)
            for finding in scan.late_findings():
                if finding.line in passed_agreements:
                    passed[passed_agreements[finding.line]] -= 1
                yield finding
        yield from scan.faults.findings
        self.version, self.transactions, self.records = (
            scan.version,
            scan.transactions,
            scan.records,
        )
        if not scan.faults.reject_the_file:
            self.accepted = sum(
                n for group, n in passed.items() if group not in scan.faults.rejected_groups
            )
        if scan.version:
            self.not_checked = unchecked(
                record_types, version=scan.version, recipient=self._recipient
            )
