"""What became of each transaction of a chunk, and storing it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from ingest.edits.cwr2.registered import ALREADY_REGISTERED
from ingest.edits.findings import Finding, Verdict
from ingest.edits.inspection import Inspection
from ingest.formats.cwr.framing import WORK_TYPES, RawTransaction
from ingest.formats.cwr.layout import field_of
from ingest.uploads import models
from works.db.bulk import insert_rows, reserve_ids
from works.domain.agreement import Agreement
from works.domain.statuses import Status
from works.domain.work import Work

_NUMBER_AND_TITLE = {
    **dict.fromkeys(WORK_TYPES, ("submitter_work_number", "title")),
    "AGR": ("submitter_agreement_number", ""),
    "ACK": ("submitter_creation_number", "creation_title"),
}


@dataclass(slots=True)
class Outcome:
    raw: RawTransaction
    verdict: Verdict
    inspection: Inspection | None = None
    is_rejected_around: bool = False  # With its file or group.
    is_held: bool = False
    value: Work | Agreement | None = None  # What is to be registered.
    society_number: str = ""
    claim_id: int | None = None
    event_id: int | None = None

    @property
    def status(self) -> Status:
        rejected_by = self.verdict.rejected_by
        if self.is_rejected_around or (rejected_by and rejected_by != [ALREADY_REGISTERED]):
            return Status.REJECTED
        if rejected_by:
            return Status.DUPLICATE
        if self.is_held:
            return Status.HELD
        return Status.REGISTERED_WITH_CHANGES if self.verdict.changed else Status.REGISTERED

    @property
    def number_and_title(self) -> tuple[str, str]:
        kind, header = self.raw.record_type, self.raw.lines[0]
        number, title = (
            header[field_of(kind, name).span].strip() if name else ""
            for name in _NUMBER_AND_TITLE[kind]
        )
        return number, title


def save_results(chunk: models.Chunk, outcomes: Sequence[Outcome]) -> Counter[str]:
    """Returns how many have each status."""
    ids = reserve_ids(models.TransactionResult, len(outcomes))
    statuses = [outcome.status.value for outcome in outcomes]
    rows = [
        (
            *(pk, position, each.raw.line, len(each.raw.lines)),
            *(each.raw.group, each.raw.group_id, max(each.raw.sequence, 0), each.raw.record_type),
            *(*each.number_and_title, status, each.society_number),
            *(each.verdict.omitted, each.claim_id, each.event_id),
        )
        for position, (pk, each, status) in enumerate(
            zip(ids, outcomes, statuses, strict=True), chunk.first_position
        )
    ]
    columns = """
        id position line record_count
        group group_id sequence record_type
        number title status society_number
        omitted_findings claim event
    """
    insert_rows(models.TransactionResult, columns.split(), rows, submission=chunk.submission_id)
    save_findings(
        chunk.submission,
        [
            (pk, finding)
            for pk, each in zip(ids, outcomes, strict=True)
            for finding in each.verdict.findings
        ],
    )
    return Counter(statuses)


def save_findings(
    submission: models.Submission, findings: Sequence[tuple[int | None, Finding]]
) -> None:
    """Each with the id of its result."""
    names = [name for name in models.Finding.VALUES if name != "severity"]
    values = attrgetter(*names)
    rows = [(result, finding.severity.value, *values(finding)) for result, finding in findings]
    insert_rows(models.Finding, ("result", "severity", *names), rows, submission=submission.pk)
