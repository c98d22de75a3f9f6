"""Stage 5. Write the ACK, or in CWR 3.0 ACK1 and ACK2, and finish."""

from django.db import transaction
from django.utils import timezone

from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.models import TrialFact
from ingest.replies.keeping import keep_answers_soon
from ingest.replies.services import name_first_replies, write_first_reply
from ingest.uploads.models import Submission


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
        replies = name_first_replies(submission=submission, at=timezone.now())
        for reply in replies:
            write_first_reply(submission=submission, reply=reply, on_progress=lease.renew)
        with transaction.atomic():
            _finish(submission)
            for reply in replies:
                reply.save(update_fields=["size", "sha256"])
            if not submission.is_test:  # The catalogue must not learn that it is registered.
                keep_answers_soon(submission)


def _finish(submission: Submission) -> None:
    unfinished(submission).update(
        state=Submission.State.DONE, finished_at=timezone.now(), **released()
    )
