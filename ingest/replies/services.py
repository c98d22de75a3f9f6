from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from tempfile import TemporaryFile
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Max

from ingest.edits.findings import ER, GR
from ingest.formats.cwr.filenames import file_name
from ingest.formats.cwr.framing import SUBMITTED_TYPES
from ingest.formats.cwr.versions import CWR_2, V21, Version
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from ingest.replies.acknowledgement import Answering
from ingest.replies.existing import existing_works
from ingest.replies.models import Reply
from ingest.uploads.chunks import load_chunk
from ingest.uploads.models import Submission
from ingest.uploads.selectors import file_findings, findings_by_result, rejections_around
from works.domain.names import in_ascii
from works.domain.societies import society_name
from works.domain.statuses import Status
from works.tenants.models import Account


def _version(submission: Submission) -> Version:
    """A file too broken to show its version is answered in the one that its name gives."""
    named = (each for each in CWR_2 if submission.name.upper().endswith(each.suffix))
    return Version(submission.version) if submission.version else next(named, V21)


def lock_replies(submission: Submission) -> None:
    """An account's replies are numbered one at a time."""
    Account.objects.select_for_update(no_key=True, of=["self"]).get(pk=submission.account_id)


def next_reply(*, submission: Submission, run: int | None, at: datetime) -> Reply:
    account = submission.account
    this_year = Reply.objects.filter(account=account, year=at.year)
    sequence = 1 + this_year.aggregate(last=Max("sequence", default=0))["last"]
    name = file_name(
        year=at.year,
        sequence=sequence,
        sender=account.society.code,
        recipient=account.code_in_file_names,
        version=_version(submission),
    )
    return Reply.objects.create(
        submission=submission,
        run=run,
        account=account,
        year=at.year,
        sequence=sequence,
        name=name,
        created_at=at,
    )


@transaction.atomic
def name_first_reply(*, submission: Submission, at: datetime) -> Reply:
    """The same one however often it is asked for."""
    lock_replies(submission)
    named = Reply.objects.filter(submission=submission, run=submission.run).first()
    return named or next_reply(submission=submission, run=submission.run, at=at)


@contextmanager
def writing(submission: Submission, reply: Reply) -> Iterator[tuple[TransmissionWriter, Answering]]:
    """Streams what is added to storage, and sets the reply's size without saving it."""
    code = submission.account.society.code
    header = transmission_header(
        sender_type="SO",
        sender_id=code,
        sender_name=in_ascii(society_name(code)).upper()[:45],
        created=reply.created_at.astimezone(UTC),
        character_set=submission.character_set,
    )
    answering = Answering(submission.creation_date, submission.creation_time, header.creation_date)
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        writer = TransmissionWriter(file, header, _version(submission))
        yield writer, answering
        writer.finish()
        reply.size = file.tell()
        default_storage.save(reply.path, File(file))


def write_first_reply(
    *, submission: Submission, reply: Reply, on_progress: Callable[[], None]
) -> None:
    with writing(submission, reply) as (writer, answering):
        _answer_all(submission, writer, answering, on_progress)


def _answer_all(
    submission: Submission,
    writer: TransmissionWriter,
    answering: Answering,
    on_progress: Callable[[], None],
) -> None:
    rejections = [each for each in file_findings(submission) if each.severity in (ER, GR)]
    results = submission.results.order_by("position")
    if submission.is_rejected or (
        rejections and results.exclude(record_type__in=SUBMITTED_TYPES).exists()
    ):
        writer.add(answering.file(rejections))
    for chunk in list(submission.chunks.defer("verdicts", "late_findings").order_by("index")):
        sent = [raw for raw, _ in load_chunk(chunk)]
        span = (chunk.first_position, chunk.first_position + len(sent) - 1)
        rows = results.filter(position__range=span)
        columns = ("pk", "title", "number", "society_number", "status", "supplied", "event")
        answers = list[Any](rows.values_list(*columns, named=True))
        findings = findings_by_result([answer.pk for answer in answers])
        existing = existing_works(
            (a.event for a in answers if a.status == Status.IN_CONFLICT), writer
        )
        for raw, answer in zip(sent, answers, strict=True):
            if raw.record_type in SUBMITTED_TYPES:
                around = rejections_around(raw.group, submission, rejections)
                records = answering.transaction(
                    raw,
                    title=answer.title,
                    number=answer.number,
                    society_number=answer.society_number,
                    status=answer.status,
                    findings=findings[answer.pk],
                    supplied=answer.supplied or (),
                    # A rejected file's faults stand in full at the top; one is reminder enough.
                    around=around[:1] if submission.is_rejected else around,
                )
                writer.add([*records, *existing.get(answer.event, ())])
        on_progress()
