"""Stage 5. Write the ACK, or in CWR 3.0 ACK1 and ACK2, and finish."""

import logging

from django.db import transaction
from django.utils import timezone

from ingest.iswc.replying import bring_home_soon, name_answers, only_asks, write_answer
from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.models import TrialFact
from ingest.replies.keeping import keep_answers_soon
from ingest.replies.services import name_first_replies, write_first_reply
from ingest.uploads.models import Submission
from works.domain.statuses import Status

log = logging.getLogger(__name__)


def reply_to(submission: Submission) -> None:
    lease = Lease(submission, submission)
    if submission.stage != Submission.Stage.REPLY or not lease.take():
        return
    with lease.held():
        if submission.check_only:
            TrialFact.objects.filter(submission=submission).delete()
        if not submission.is_answered:  # An ACK would say "registered" of works that are not.
            _finish(submission)
            return
        asks = only_asks(submission)
        name, write = (
            (name_answers, write_answer) if asks else (name_first_replies, write_first_reply)
        )
        replies = name(submission=submission, at=timezone.now())
        for reply in replies:
            write(submission=submission, reply=reply, on_progress=lease.renew)
        with transaction.atomic():
            _finish(submission)
            for reply in replies:
                reply.save(update_fields=["size", "sha256"])
            if submission.is_test:  # The catalogue must not learn that it is registered.
                return
            if not asks:
                keep_answers_soon(submission)
            if asks or Status.REQUEST_ACCEPTED in submission.counts:
                bring_home_soon(submission)


def _finish(submission: Submission) -> None:
    unfinished(submission).update(
        state=Submission.State.DONE, finished_at=timezone.now(), **released()
    )
    log.info("Upload done")
