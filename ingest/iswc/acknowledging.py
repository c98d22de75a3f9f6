"""The acknowledgement of an ISWC request file, in the form that the file came in."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from tempfile import TemporaryFile

from django.conf import settings
from django.db.models import Max, QuerySet

from ingest.edits.findings import ER, WARNING, Finding
from ingest.formats.detect import Format
from ingest.formats.iswc.acknowledgements import Acknowledgement, echo_of, write_acknowledgement
from ingest.formats.iswc.names import file_name, timestamp
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS, Plain
from ingest.formats.iswc.writing import IswcWriter, file_header
from ingest.iswc.models import IswcRequest
from ingest.replies.models import Reply
from ingest.replies.services import keep_reply
from ingest.uploads.chunks import each_as_sent
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import file_findings, findings_by_result

AT_A_TIME = 1000
_OWN_SERIES = 0  # In place of a year, so that the numbers of CWR replies have no gaps.


def next_acknowledgement(*, submission: Submission, run: int | None, at: datetime) -> Reply:
    """The account's replies must be locked."""
    account = submission.account
    earlier = Reply.objects.filter(account=account, year=_OWN_SERIES)
    sequence = 1 + earlier.aggregate(last=Max("sequence", default=0))["last"]
    name = file_name(
        created=at,
        agency=account.society.code,
        sender=account.code_in_file_names,
        form=submission.iswc_form,
        text=f"ACK{sequence:04d}",
    )
    place = {"account": account, "year": _OWN_SERIES, "sequence": sequence}
    counts = submission.counts if run else None
    return Reply.objects.create(
        submission=submission, run=run, name=name, counts=counts, created_at=at, **place
    )


@contextmanager
def _writing(submission: Submission, reply: Reply) -> Iterator[IswcWriter]:
    account = submission.account
    ours = file_header(
        agency=account.society.code,
        name=account.publisher.name,
        ipi_name_number=account.publisher.ipi_name_number,
        email="",
        created=reply.created_at,
    )
    header = ours | submission.iswc_header | {"fileCreationDateTime": ours["fileCreationDateTime"]}
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        writer = IswcWriter(file, form=submission.iswc_form, kind=ACKNOWLEDGEMENTS, header=header)
        yield writer
        writer.finish()
        keep_reply(reply, file)


def _errors(findings: list[Finding]) -> list[tuple[int | None, str]]:
    return [(int(f.edit[4:]), f.message.strip()) for f in findings if f.severity is not WARNING]


def _echoes(submission: Submission, positions: list[int]) -> list[Plain]:
    """A flat acknowledgement has no columns for them, and a refused file may be of any shape."""
    if submission.iswc_form != Format.ISWC_JSON or submission.is_rejected:
        return [{} for _ in positions]
    results = (TransactionResult(submission_id=submission.pk, position=at) for at in positions)
    return [echo_of(json.loads(each.lines[0])) for each in each_as_sent(results)]


def acknowledge(
    submission: Submission,
    reply: Reply,
    requests: QuerySet[IswcRequest],
    on_progress: Callable[[], None],
) -> None:
    """Sets the reply's size without saving it."""
    of_the_file = _errors([each for each in file_findings(submission) if each.severity is ER])
    created = submission.iswc_header.get("fileCreationDateTime", "")
    agency = submission.account.society.code
    same = {
        "processed": timestamp(reply.created_at),
        "error_type": "File Rejected" if of_the_file else "Transaction Rejected",
    }
    columns = (
        "pk result result__position kind reference work_code title iswc result__society_number"
    )
    rows, after = requests.order_by("pk").values_list(*columns.split()), 0
    with _writing(submission, reply) as writer:
        while batch := list(rows.filter(pk__gt=after)[:AT_A_TIME]):
            findings = findings_by_result([result for _, result, *_, iswc, _ in batch if not iswc])
            echoes = _echoes(submission, [position for _, _, position, *_ in batch])
            for row, echo in zip(batch, echoes, strict=True):
                _, result, _, kind, reference, code, title, iswc, number = row
                # A rejected file's faults stand in full in the first; one is reminder enough.
                errors = of_the_file[:1] if writer.count else of_the_file
                errors = errors + _errors(findings.get(result, []))
                codes = [(agency, number)] if number else []
                answer = Acknowledgement(reference, created, code, title, iswc, errors, codes)
                allocates = kind == IswcRequest.Kind.ALLOCATE
                writer.add(
                    write_acknowledgement(answer, writer.count + 1, allocates, **same) | echo
                )
            after = batch[-1][0]
            on_progress()
        if not writer.count:
            answer = Acknowledgement(0, created, "", "", "", of_the_file)
            writer.add(write_acknowledgement(answer, 1, True, **same))
