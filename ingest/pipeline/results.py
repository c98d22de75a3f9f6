"""What became of each transaction of a chunk, and storing it."""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import cache
from operator import attrgetter

from ingest.edits.cwr2.registered import ALREADY_REGISTERED
from ingest.edits.findings import WARNING, Finding, Verdict
from ingest.edits.inspection import Inspection
from ingest.edits.policy import NP_EDITS, Failure, refusal_in_cwr_3
from ingest.formats.cwr.framing import WORK_TYPES, RawTransaction
from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.versions import V30, Version
from ingest.iswc.recording import Asked
from ingest.uploads import models
from works.db.bulk import insert_rows, reserve_ids, update_rows
from works.domain.agreement import Agreement
from works.domain.statuses import Status
from works.domain.work import Work
from works.registration.preparing import Preparation

_NUMBER_AND_TITLE = {
    **dict.fromkeys((*WORK_TYPES, "WRK", "DRW", "ISR", "LIC"), ("submitter_work_number", "title")),
    "ISA": ("submitter_work_number", "creation_title"),
    "AGR": ("submitter_agreement_number", ""),
    "ACK": ("submitter_creation_number", "creation_title"),
}
_NOT_REJECTIONS = {ALREADY_REGISTERED: Status.DUPLICATE} | dict.fromkeys(
    NP_EDITS, Status.NO_INTEREST
)


@dataclass(slots=True)
class Outcome:
    raw: RawTransaction
    verdict: Verdict
    inspection: Inspection | None = None
    is_rejected_around: bool = False  # With its file or group.
    waived: Set[str] = frozenset()  # Society edits.
    failures: Sequence[Failure] = ()  # Of the society's edits, or a fault of ours.
    supplied: list[tuple[int, str, str]] | None = None
    value: Work | Agreement | None = None  # What is to be registered.
    preparation: Preparation | None = None  # Of that very value.
    request: Work | None = None  # What a DRW or ISR that passed is about.
    asked: Asked | None = None  # Of the society as an ISWC agency.
    registered_as: Status = Status.REGISTERED  # What the registry made of it.
    society_number: str = ""
    claim_id: int | None = None
    event_id: int | None = None
    agreement_version_id: int | None = None
    result_id: int = 0

    @property
    def status(self) -> Status:
        """As its version of CWR says it."""
        return self._status.in_cwr_3 if self.raw.version is V30 else self._status

    @property
    def _status(self) -> Status:
        verdict = self.verdict
        if self.is_rejected_around:
            return Status.REJECTED
        if verdict.rejected_by:
            named = _NOT_REJECTIONS
            if self.raw.version is V30:
                named = {
                    each.finding.edit: refusal_in_cwr_3(each) for each in self.failures
                } | named
            statuses = {named.get(edit, Status.REJECTED) for edit in verdict.rejected_by}
            return next(status for status in Status if status in statuses)
        if self.failures:
            return Status.HELD
        if self.registered_as is Status.REGISTERED and verdict.changed:
            return Status.REGISTERED_WITH_CHANGES
        return self.registered_as

    @property
    def for_review(self) -> Sequence[Failure]:
        """None if no waiver could save the transaction: a standard edit is not waived."""
        if not self.failures or self.is_rejected_around:
            return ()
        waivable = {failure.finding.edit or failure.edit for failure in self.failures}
        return self.failures if waivable.issuperset(self.verdict.rejected_by) else ()

    def warn(self, problem: str, fix: str, field: str = "") -> Finding:
        """A warning at the transaction's first line."""
        raw = self.raw
        finding = Finding(
            edit="", severity=WARNING, line=raw.line, text=raw.lines[0], problem=problem, fix=fix
        )
        if field:
            finding.field, finding.start, finding.size, *_ = field_of(
                raw.record_type, field, raw.version
            )
        self.verdict.findings.append(finding)
        return finding

    def source_in(self, submission: models.Submission) -> str:
        """Where it came from, for a history."""
        return f"{submission.name}, line {self.raw.line}"

    @property
    def number_and_title(self) -> tuple[str, str]:
        header = self.raw.lines[0]
        number, title = _spans(header[:3], self.raw.version)
        return header[number].strip(), header[title].strip()


@cache
def _spans(kind: str, version: Version) -> list[slice]:
    names = _NUMBER_AND_TITLE[kind]
    return [field_of(kind, name, version).span if name else slice(0) for name in names]


_ATTACHED = ("omitted_findings", "claim", "event", "agreement_version", "supplied")


def _attached(outcome: Outcome) -> tuple[object, ...]:
    ids = (outcome.claim_id, outcome.event_id, outcome.agreement_version_id)
    return outcome.verdict.omitted, *ids, outcome.supplied


def save_results(chunk: models.Chunk, outcomes: Sequence[Outcome]) -> None:
    for outcome, pk in zip(
        outcomes, reserve_ids(models.TransactionResult, len(outcomes)), strict=True
    ):
        outcome.result_id = pk
    rows = [
        (
            *(each.result_id, position, each.raw.line, len(each.raw.lines)),
            *(each.raw.group, each.raw.group_id, max(each.raw.sequence, 0), each.raw.record_type),
            *(*each.number_and_title, each.status.value, each.society_number),
            *_attached(each),
        )
        for position, each in enumerate(outcomes, chunk.first_position)
    ]
    columns = """
        id position line record_count
        group group_id sequence record_type
        number title status society_number
    """
    names = [*columns.split(), *_ATTACHED]
    insert_rows(models.TransactionResult, names, rows, submission=chunk.submission_id)
    _save_findings_of(chunk.submission, outcomes)


def replace_results(submission: models.Submission, outcomes: Sequence[Outcome]) -> None:
    """For transactions judged again. Their statuses change when the later ACK is made."""
    rows = [(*_attached(each), each.result_id) for each in outcomes]
    update_rows(models.TransactionResult, _ATTACHED, rows)
    models.Finding.objects.filter(result__in=[each.result_id for each in outcomes]).delete()
    _save_findings_of(submission, outcomes)


def _save_findings_of(submission: models.Submission, outcomes: Sequence[Outcome]) -> None:
    save_findings(
        submission, [(o.result_id, found) for o in outcomes for found in o.verdict.findings]
    )


def save_findings(
    submission: models.Submission, findings: Sequence[tuple[int | None, Finding]]
) -> None:
    """Each with the id of its result."""
    names = [name for name in models.Finding.VALUES if name != "severity"]
    values = attrgetter(*names)
    rows = [(result, finding.severity.value, *values(finding)) for result, finding in findings]
    insert_rows(models.Finding, ("result", "severity", *names), rows, submission=submission.pk)
