import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from tempfile import TemporaryFile
from typing import IO, Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Max

from ingest.edits.findings import ER, GR
from ingest.formats.cwr.filenames import FileType, file_name, parts_of
from ingest.formats.cwr.framing import submitted_types
from ingest.formats.cwr.versions import V30
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from ingest.replies.acknowledgement import Answering
from ingest.replies.existing import existing_works
from ingest.replies.kinds import IN_ACK2, is_in_ack2, reply_types, reply_version, status_in_ack1
from ingest.replies.models import Reply
from ingest.uploads.chunks import load_chunk
from ingest.uploads.models import Submission
from ingest.uploads.selectors import file_findings, findings_by_result, rejections_around
from works.domain.names import in_ascii
from works.domain.societies import society_name
from works.domain.statuses import Status
from works.tenants.models import Account

# Every type of MSG says "rejected", so only a header can say this, and none before CWR 2.2.
TEST_MARK = "TEST MODE - NOTHING REGISTERED"


def lock_replies(submission: Submission) -> None:
    """An account's replies are numbered one at a time."""
    Account.objects.select_for_update(no_key=True, of=["self"]).get(pk=submission.account_id)


def next_reply(
    *, submission: Submission, run: int | None, at: datetime, file_type: str = ""
) -> Reply:
    account = submission.account
    this_year = Reply.objects.filter(account=account, year=at.year)
    sequence = 1 + this_year.aggregate(last=Max("sequence", default=0))["last"]
    name = file_name(
        year=at.year,
        sequence=sequence,
        sender=account.society.code,
        recipient=account.code_in_file_names,
        version=reply_version(submission),
        file_type=FileType(file_type or FileType.ACK1),
    )
    return Reply.objects.create(
        submission=submission,
        run=run,
        file_type=file_type,
        account=account,
        year=at.year,
        sequence=sequence,
        name=name,
        created_at=at,
        counts=submission.counts if run else None,
    )


@transaction.atomic
def name_first_replies(*, submission: Submission, at: datetime) -> list[Reply]:
    """The same ones however often they are asked for. An ACK2 with nothing to say is not sent."""
    lock_replies(submission)
    if named := list(Reply.objects.filter(submission=submission, run=submission.run)):
        return named
    return [
        next_reply(submission=submission, run=submission.run, at=at, file_type=each)
        for each in reply_types(submission)
        if each != FileType.ACK2 or submission.results.filter(IN_ACK2).exists()
    ]


def _own_name(submission: Submission) -> str:
    """What an ACK of 3.0 calls the file: its proper name, without what a zip or a browser added."""
    if parts := parts_of(submission.name):
        return file_name(**parts._asdict(), version=V30)
    return submission.name_in_header or in_ascii(submission.name)


@contextmanager
def writing(submission: Submission, reply: Reply) -> Iterator[tuple[TransmissionWriter, Answering]]:
    """Streams what is added to storage, by `keep_reply`."""
    code = submission.account.society.code
    header = transmission_header(
        sender_type="SO",
        sender_id=code,
        sender_name=in_ascii(society_name(code)).upper()[:45],
        created=reply.created_at.astimezone(UTC),
        character_set=submission.character_set,
        version=reply_version(submission),
        file_name=reply.name,
    )
    if submission.is_test:
        header.software_package_version = TEST_MARK
    answering = Answering(
        submission.creation_date,
        submission.creation_time,
        header.creation_date,
        reply.file_type,
        _own_name(submission),
    )
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        writer = TransmissionWriter(file, header, reply_version(submission))
        yield writer, answering
        writer.finish()
        keep_reply(reply, file)


def keep_reply(reply: Reply, file: IO[bytes]) -> None:
    """Stores it, and sets its size and checksum without saving them."""
    written = Reply.objects.filter(pk=reply.pk, size__isnull=False)
    if first := written.values_list("size", "sha256").first():
        # Another worker came first, and later answers may since have changed what this one read.
        reply.size, reply.sha256 = first
        return
    file.seek(0)
    digest = hashlib.sha256()
    while block := file.read(1 << 20):
        digest.update(block)
    reply.size, reply.sha256 = file.tell(), digest.hexdigest()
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
    results, submitted = submission.results.order_by("position"), submitted_types(writer.version)
    is_ack1, is_ack2 = (answering.file_type == each for each in (FileType.ACK1, FileType.ACK2))
    if not is_ack2 and (
        submission.is_rejected
        or (rejections and results.exclude(record_type__in=submitted).exists())
    ):
        writer.add(answering.file(rejections))
    for chunk in list(submission.chunks.defer("verdicts", "late_findings").order_by("index")):
        sent = [raw for raw, _ in load_chunk(chunk)]
        span = (chunk.first_position, chunk.first_position + len(sent) - 1)
        rows = results.filter(position__range=span)
        columns = ("pk", "title", "number", "society_number", "status", "supplied", "event")
        answers = list[Any](rows.values_list(*columns, named=True))
        findings = findings_by_result([answer.pk for answer in answers])
        disputed = {a.event: a.number for a in answers if a.status == Status.IN_CONFLICT}
        existing = {} if is_ack1 else existing_works(disputed, writer)
        for raw, answer in zip(sent, answers, strict=True):
            is_left_out = is_ack2 and not is_in_ack2(answer.status, answer.event)
            if raw.record_type in submitted and not is_left_out:
                around = rejections_around(raw.group, submission, rejections)
                records = answering.transaction(
                    raw,
                    title=answer.title,
                    number=answer.number,
                    society_number=answer.society_number,
                    status=status_in_ack1(answer.status, answer.event)
                    if is_ack1
                    else answer.status,
                    findings=findings[answer.pk],
                    supplied=answer.supplied or (),
                    # A rejected file's faults stand in full at the top; one is reminder enough.
                    around=around[:1] if submission.is_rejected else around,
                )
                writer.add([*records, *existing.get(answer.event, ())])
        on_progress()
