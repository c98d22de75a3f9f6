"""What is due according to the database, whatever became of the messages about it."""

from datetime import datetime, timedelta

from django.conf import settings
from django_scopes import scopes_disabled

from ingest.pipeline.steps import CHECK, REGISTER, REPLY, SCAN, Step, wake
from ingest.uploads.models import UNFINISHED, Submission
from works.db.bulk import batches


def steps_due(submission: Submission) -> list[Step]:
    is_small = submission.is_small
    if submission.stage == Submission.Stage.SCAN:
        return [Step(SCAN, submission.pk, is_small)]
    if submission.stage == Submission.Stage.REPLY:
        return [Step(REPLY, submission.pk, is_small)]
    # Only a few of a file's checks wait in the queue at once, so a huge file starves nobody.
    checks = min(submission.chunk_count - submission.chunks_checked, settings.PARALLEL_CHECKS)
    steps = [Step(CHECK, submission.pk, is_small)] * checks
    return (
        [*steps, Step(REGISTER, submission.account.society_id, is_small)]
        if submission.chunks_checked
        else steps
    )


def sweep(*, at: datetime) -> list[Step]:
    """Wake a worker for every submission that has not stirred for a while."""
    with scopes_disabled():
        quiet = at - timedelta(seconds=settings.LEASE_SECONDS / 2)
        stalled = Submission.objects.filter(state__in=UNFINISHED, stirred_at__lte=quiet)
        submissions = list(stalled.select_related("account", "upload").order_by("received_at"))
        for batch in batches(submission.pk for submission in submissions):
            Submission.objects.filter(pk__in=batch).update(stirred_at=at)
    steps = [step for submission in submissions for step in steps_due(submission)]
    registering = dict.fromkeys(step for step in steps if step.task == REGISTER)
    steps = [*(step for step in steps if step.task != REGISTER), *registering]
    wake(*steps)
    return steps
