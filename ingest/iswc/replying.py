"""Which replies a file gets when it asks for ISWCs, and who writes each."""

from collections.abc import Callable
from datetime import datetime

from django.db import transaction

from ingest.formats.cwr.filenames import FileType, file_type_in
from ingest.formats.cwr.versions import V30
from ingest.iswc.acknowledging import acknowledge, next_acknowledgement
from ingest.iswc.models import IswcRequest
from ingest.iswc.notifying import answer_isrs
from ingest.jobs.running import start_job
from ingest.replies.models import Reply
from ingest.replies.services import lock_replies, next_reply, write_first_reply
from ingest.uploads.models import Submission
from works.domain.statuses import Status

BRING_HOME = "bring_iswcs_home"


def only_asks(submission: Submission) -> bool:
    """An ISR among the groups of a SUB file is answered inside that file's ACK1 instead."""
    if submission.iswc_form or submission.version != V30 or submission.is_rejected:
        return bool(submission.iswc_form)
    if submission.is_test:
        return False
    named = file_type_in(submission.name_in_header) or file_type_in(submission.name)
    return named is FileType.ISR and not submission.results.exclude(record_type="ISR").exists()


def next_answer(*, submission: Submission, run: int | None, at: datetime) -> Reply:
    """In the form that the file came in. The account's replies must be locked."""
    if submission.iswc_form:
        return next_acknowledgement(submission=submission, run=run, at=at)
    file_type = FileType.ISA if submission.version == V30 else ""
    return next_reply(submission=submission, run=run, at=at, file_type=file_type)


@transaction.atomic
def name_answers(*, submission: Submission, at: datetime) -> list[Reply]:
    """The same ones however often they are asked for. An ISA cannot say why, so ACK1 does that."""
    lock_replies(submission)
    if named := list(Reply.objects.filter(submission=submission, run=submission.run)):
        return named
    if submission.iswc_form:
        return [next_answer(submission=submission, run=submission.run, at=at)]
    asked = IswcRequest.objects.filter(submission=submission)
    wanted = {
        FileType.ACK1: set(submission.counts) != {Status.REQUEST_ACCEPTED},
        FileType.ISA: asked.exclude(outcome=IswcRequest.Outcome.HELD).exists(),
    }
    return [
        next_reply(submission=submission, run=submission.run, at=at, file_type=file_type)
        for file_type, is_wanted in wanted.items()
        if is_wanted
    ]


def write_answer(
    *, submission: Submission, reply: Reply, on_progress: Callable[[], None] = lambda: None
) -> None:
    """A first reply answers every request, and a later one those that were settled with it."""
    requests = IswcRequest.objects.filter(submission=submission, reply=None if reply.run else reply)
    if submission.iswc_form:
        acknowledge(submission, reply, requests, on_progress)
    elif reply.file_type == FileType.ISA:
        answer_isrs(submission, reply, requests, on_progress)
    else:
        write_first_reply(submission=submission, reply=reply, on_progress=on_progress)


def bring_home_soon(submission: Submission, later_reply: Reply | None = None) -> None:
    """A job takes the answers to the publisher's catalogue. Call it as they are fixed."""
    start_job(
        BRING_HOME,
        label=f"Bringing the ISWCs for {submission.name} into the catalogue",
        by=submission.account.publisher,
        submission_id=submission.pk,
        reply_id=later_reply and later_reply.pk,
    )
