"""Stage 5. Write the ACK, and finish."""

from django.db import transaction
from django.utils import timezone

from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.models import TrialFact
from ingest.replies.keeping import keep_answers_soon
from ingest.replies.services import name_first_reply, write_first_reply
from ingest.uploads.models import Submission


def reply_to(submission: Submission) -> None:
    lease = Lease(submission, submission)
    if submission.stage != Submission.Stage.REPLY or not lease.take():
        return
    with lease.held():
        if submission.check_only:  # An ACK would say "registered" of works that are not.
            TrialFact.objects.filter(submission=submission).delete()
            _finish(submission)
            return
        reply = name_first_reply(submission=submission, at=timezone.now())
        write_first_reply(submission=submission, reply=reply, on_progress=lease.renew)
        with transaction.atomic():
            _finish(submission)
            reply.save(update_fields=["size"])
            keep_answers_soon(submission)


def _finish(submission: Submission) -> None:
    unfinished(submission).update(
        state=Submission.State.DONE, finished_at=timezone.now(), **released()
    )
