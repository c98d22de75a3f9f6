"""Checks a whole file offline, in one pass and in flat memory."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from tempfile import TemporaryFile
from typing import IO

from ingest.edits.agreement_numbers import AgreementNumbers
from ingest.edits.catalogue import Edit
from ingest.edits.coverage import unchecked
from ingest.edits.findings import Finding
from ingest.edits.policy import Policy
from ingest.edits.reference import Reference
from ingest.edits.scan import Scan
from ingest.edits.tally import Checker, Tally, packed, stretches
from ingest.formats.cwr.versions import Version
from ingest.formats.limits import DEFAULT_LIMITS, Limits

TASK_RECORDS = 4000  # Sent to a worker at a time.


class Outcome(StrEnum):
    ACCEPTED = "accepted"
    PARTLY_REJECTED = "partly_rejected"
    REJECTED = "rejected"


def outcome_of(*, accepted: int, rejected: int) -> Outcome:
    if not accepted:
        return Outcome.REJECTED
    return Outcome.PARTLY_REJECTED if rejected else Outcome.ACCEPTED


class FileCheck:
    """Iterate once for the findings; the counts and the outcome are then complete."""

    format = "cwr"

    def __init__(
        self,
        stream: IO[bytes],
        *,
        recipient: str = "",
        limits: Limits = DEFAULT_LIMITS,
        jobs: int = 1,
    ) -> None:
        """With several `jobs`, this process scans the file and as many others run the edits."""
        self._stream, self._recipient, self._limits = stream, recipient, limits
        self._policy, self._jobs = Policy(recipient), jobs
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
        return outcome_of(accepted=self.accepted, rejected=self.rejected)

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

    def _tallies(self, scan: Scan, reference: Reference) -> Iterator[Tally]:
        if self._jobs == 1:
            yield from map(Checker(self._recipient, reference, self._limits).check, stretches(scan))
            return
        from ingest.edits.workers import in_workers  # noqa: PLC0415  Slow to import.

        if isinstance(numbers := reference.agreements_in_file, AgreementNumbers):
            reference = Reference(agreements_in_file=numbers.all)  # A worker cannot read the file.
        checker = Checker(self._recipient, reference, self._limits)
        tasks = map(packed, stretches(scan, TASK_RECORDS))
        yield from in_workers(checker.check_packed, tasks, self._jobs)

    def __iter__(self) -> Iterator[Finding]:
        total = Tally(record_types={"HDR"})
        with self._opened() as (stream, reference), Scan(stream, limits=self._limits) as scan:
            for tally in self._tallies(scan, reference):
                total.add_counts(tally)
                yield from tally.findings
            for finding in scan.late_findings():
                if finding.line in total.passed_agreements:
                    total.passed[total.passed_agreements[finding.line]] -= 1
                yield finding
        self.omitted_findings = total.omitted
        yield from scan.faults.findings
        self.version, self.transactions, self.records = (
            scan.version,
            scan.transactions,
            scan.records,
        )
        if not scan.faults.reject_the_file:
            self.accepted = sum(
                n for group, n in total.passed.items() if group not in scan.faults.rejected_groups
            )
        if scan.version:
            self.not_checked = unchecked(
                total.record_types, version=scan.version, recipient=self._recipient
            )
