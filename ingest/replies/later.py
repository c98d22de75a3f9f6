"""Later ACKs: whatever has become of a file's transactions since its first one."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Max

from ingest.edits.findings import TR, Finding
from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.versions import V30
from ingest.formats.cwr.writer import TransmissionWriter
from ingest.replies.acknowledgement import TEXT_LENGTH, Answering
from ingest.replies.existing import existing_works
from ingest.replies.keeping import keep_answers_soon
from ingest.replies.kinds import IN_ACK2, reply_version, status_in_ack1
from ingest.replies.models import LaterAnswer, Reply
from ingest.replies.services import lock_replies, next_reply, writing
from ingest.uploads.chunks import each_as_sent
from ingest.uploads.models import Submission, TransactionResult
from works.db.bulk import batches, insert_rows, update_rows
from works.domain.names import in_ascii
from works.domain.statuses import Status


class Answer(NamedTuple):
    result: TransactionResult
    status: Status
    society_number: str
    findings: Sequence[Finding]
    supplied: Any = None
    event_id: int | None = None  # The change of its claim, which gives the EXC of a CO.


def notes_as_findings(edit: str, note: str, line: int) -> list[Finding]:
    """Staff's words, cut into as many MSG records as they need."""
    parts = textwrap.wrap(in_ascii(f"From the society: {note}"), TEXT_LENGTH)
    return [Finding(edit=edit, severity=TR, line=line, problem=part, fix="") for part in parts]


def answer_later(answers: Sequence[Answer], *, at: datetime) -> None:
    """Each goes into the next ACK for its file, and then becomes its transaction's status."""
    rows = [
        (
            result.submission_id,
            result.pk,
            status.value,
            number,
            [f.to_plain() for f in found],
            *rest,
        )
        for result, status, number, found, *rest in answers
    ]
    columns = ("submission", "result", "status", "society_number", "findings", "supplied", "event")
    insert_rows(LaterAnswer, columns, rows, created_at=at)


@transaction.atomic
def name_later_reply(*, submission: Submission, at: datetime) -> Reply | None:
    """A reply for all that is due in one type of file, if any is. The first ACK must have been written."""
    lock_replies(submission)
    due = LaterAnswer.objects.filter(submission=submission, reply=None)
    if not due.exists():
        return None
    file_type = ""
    if reply_version(submission) is V30:  # ACK1 goes first: the edits come before the registry.
        is_of_edits = due.exclude(IN_ACK2).exists()
        file_type = FileType.ACK1 if is_of_edits else FileType.ACK2
        due = due.exclude(IN_ACK2) if is_of_edits else due.filter(IN_ACK2)
    reply = next_reply(submission=submission, run=None, at=at, file_type=file_type)
    due.update(reply=reply)
    # The file is locked before its results, as a release locks them: the other way round deadlocks.
    locked = Submission.objects.select_for_update(no_key=True, of=["self"])
    counts = Counter(locked.only("counts").get(pk=submission.pk).counts)
    for answers in _answers_in(reply):
        counts.subtract(answer.result.status for answer in answers)
        counts.update(answer.status for answer in answers)
        rows = [(answer.status, answer.society_number, answer.result_id) for answer in answers]
        update_rows(TransactionResult, ("status", "society_number"), rows)
    Submission.objects.filter(pk=submission.pk).update(counts=+counts)
    keep_answers_soon(submission, later_reply_id=reply.pk)
    return reply


def write_later_reply(*, submission: Submission, reply: Reply) -> None:
    with writing(submission, reply) as (writer, answering):
        for answers in _answers_in(reply):
            _write(answers, writer, answering)
    reply.save(update_fields=["size", "sha256"])


def _answers_in(reply: Reply) -> Iterator[list[LaterAnswer]]:
    """The last word on each transaction, in the order of the file."""
    last = reply.answers.values("result").annotate(last=Max("pk")).order_by("result")
    for batch in batches(last.values_list("last", flat=True), 500):
        yield list(
            LaterAnswer.objects.filter(pk__in=batch).select_related("result").order_by("result")
        )


def _write(answers: list[LaterAnswer], writer: TransmissionWriter, answering: Answering) -> None:
    existing = existing_works({each.event_id: each.result.number for each in answers}, writer)
    is_ack1 = answering.file_type == FileType.ACK1
    for answer, raw in zip(answers, each_as_sent(each.result for each in answers), strict=True):
        records = answering.transaction(
            raw,
            title=answer.result.title,
            number=answer.result.number,
            society_number=answer.society_number,
            status=status_in_ack1(answer.status, None) if is_ack1 else answer.status,
            findings=[Finding.from_plain(plain) for plain in answer.findings],
            supplied=answer.supplied or (),
        )
        writer.add([*records, *existing.get(answer.event_id, ())])
