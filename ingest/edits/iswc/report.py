"""Checks an ISWC file offline, in one pass and in flat memory."""

from collections.abc import Iterator
from typing import IO

from ingest.edits.findings import TR, Finding
from ingest.edits.iswc.scan import IswcScan
from ingest.edits.iswc.submissions import findings_of
from ingest.edits.report import Outcome, outcome_of
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from works.domain.iswc_errors import Error

# They take the society's accounts, lists, block and registry.
_NOT_OFFLINE = [Error.SENDER, Error.NOT_ENABLED, *(e for e in Error if e >= Error.UNKNOWN_ISWC)]


class IswcCheck:
    """Iterate once for the findings; the counts and the outcome are then complete."""

    def __init__(self, stream: IO[bytes], form: str, limits: Limits = DEFAULT_LIMITS) -> None:
        self._scan, self._most = IswcScan(stream, form, limits), limits.transaction_findings
        self.transactions = self.accepted = self.omitted_findings = 0
        self.not_checked: list[Error] = []

    @property
    def rejected(self) -> int:
        return self.transactions - self.accepted

    @property
    def outcome(self) -> Outcome:
        return outcome_of(accepted=self.accepted, rejected=self.rejected)

    def __iter__(self) -> Iterator[Finding]:
        scan, passed = self._scan, 0
        for item, repeat in scan:
            if scan.is_sound:
                findings = [*filter(None, [repeat]), *findings_of(item)]
                passed += all(each.severity is not TR for each in findings)
                self.omitted_findings += len(findings[self._most :])
                yield from findings[: self._most]
        yield from scan.findings
        self.transactions, self.accepted = scan.count, 0 if scan.is_rejected else passed
        self.not_checked = _NOT_OFFLINE if scan.kinds - {ACKNOWLEDGEMENTS} else []
