"""A submission's findings as a spreadsheet."""

from collections.abc import Iterator
from itertools import count, islice
from typing import IO

import xlsxwriter
from django.conf import settings

from ingest.edits.catalogue import rule_of
from ingest.formats.cwr.fields import field_label
from ingest.uploads.models import Finding, Submission
from works.domain.statuses import Status

ROWS_ON_A_SHEET = 1_000_000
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
            rule_of(finding.edit),
            finding.count,
        ]


def write_findings_sheet(submission: Submission, out: IO[bytes]) -> None:
    options = {"constant_memory": True, "tmpdir": settings.FILE_UPLOAD_TEMP_DIR, "use_zip64": True}
    rows = _rows(submission)
    with xlsxwriter.Workbook(out, options) as book:
        heading = book.add_format({"bold": True, "bottom": 1})
        for page in count(1):
            sheet = book.add_worksheet("Findings" if page == 1 else f"Findings {page}")
            for column, (name, width) in enumerate(COLUMNS.items()):
                sheet.set_column(column, column, width)
                sheet.write_string(0, column, name, heading)
            sheet.freeze_panes(1, 0)
            written = 0
            for written, values in enumerate(islice(rows, ROWS_ON_A_SHEET), 1):
                for column, value in enumerate(values):
                    # Never `write`, which would take a title that starts with = for a formula.
                    write = sheet.write_number if isinstance(value, int) else sheet.write_string
                    write(written, column, value)
            sheet.autofilter(0, 0, written, len(COLUMNS) - 1)
            if written < ROWS_ON_A_SHEET:
                break
