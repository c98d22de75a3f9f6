"""A submission's findings as a spreadsheet."""

from collections.abc import Iterator
from typing import IO

from django.conf import settings

from ingest.edits.catalogue import rule_of
from ingest.formats.cwr.fields import field_label
from ingest.formats.sheet.writing import write_sheet
from ingest.uploads.models import Finding, Submission
from works.domain.statuses import Status

COLUMNS = {
    "Line": 8,
    "Work or agreement number": 18,
    "Title": 32,
    "Status": 22,
    "Effect": 20,
    "Edit": 10,
    "Record": 8,
    "Field": 22,
    "Value found": 22,
    "What is wrong": 70,
    "What to do": 60,
    "Rule": 60,
    "Lines": 8,
}


def _rows(submission: Submission) -> Iterator[list[str | int]]:
    rows = (
        Finding.objects.filter(submission=submission)
        .select_related("result")
        .order_by("line", "pk")
    )
    for row in rows.iterator(chunk_size=2000):
        finding, result = row.as_value(), row.result
        about = (
            [result.number, result.title, Status(result.status).label] if result else ["", "", ""]
        )
        yield [
            finding.line,
            *about,
            finding.severity.label,
            finding.edit,
            finding.record,
            field_label(finding.field),
            finding.value,
            finding.problem,
            finding.fix,
            rule_of(finding.edit, finding.version),
            finding.count,
        ]


def write_findings_sheet(submission: Submission, out: IO[bytes]) -> None:
    scratch = settings.FILE_UPLOAD_TEMP_DIR
    write_sheet(out, COLUMNS, _rows(submission), name="Findings", tmpdir=scratch)
