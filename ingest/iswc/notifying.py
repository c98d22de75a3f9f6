"""ISWCs in CWR files of their own: ISA in 3.0, and ISW in 2.x."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.db.models import QuerySet

from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.versions import V30
from ingest.iswc.models import IswcRequest
from ingest.replies.models import Reply
from ingest.replies.services import writing
from ingest.uploads.chunks import each_as_sent
from ingest.uploads.models import Submission, TransactionResult
from works.domain.work import Work

AT_A_TIME = 1000


def answer_isrs(
    submission: Submission,
    reply: Reply,
    requests: QuerySet[IswcRequest],
    on_progress: Callable[[], None],
) -> None:
    """Each ISA echoes its request's writers. One that is held has no answer yet."""
    answered = requests.exclude(outcome=IswcRequest.Outcome.HELD).select_related("result")
    after = 0
    with writing(submission, reply) as (writer, answering):
        while batch := list(answered.filter(pk__gt=after).order_by("pk")[:AT_A_TIME]):
            for request, raw in zip(batch, each_as_sent(e.result for e in batch), strict=True):
                writers = [text for text in raw.lines if text.startswith("WRI")]
                writer.add([answering.iswc_answer(raw, request.iswc), *writers])
            after = batch[-1].pk
            on_progress()


def notify(submission: Submission, reply: Reply, numbered: Sequence[tuple[int, Work, str]]) -> None:
    """Each is a request's id, its work as stated in this file, and its ISWC."""
    with writing(submission, reply) as (writer, answering):
        if writer.version is not V30:
            for _, work, iswc in numbered:
                writer.add(work_records(replace(work, iswc=iswc), writer.version, "ISW"))
            return
        results = TransactionResult.objects.filter(iswc_request__in=[pk for pk, *_ in numbered])
        sent = each_as_sent(results.order_by("iswc_request"))
        for (_, work, iswc), raw in zip(numbered, sent, strict=True):
            _, *writers = work_records(work, V30, "ISA")
            writer.add([answering.iswc_answer(raw, iswc), *writers])
