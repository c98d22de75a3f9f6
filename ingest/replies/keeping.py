"""Once an ACK is fixed, a job brings what it says to the publisher's catalogue."""

from ingest.jobs.running import start_job
from ingest.uploads.models import Submission

KEEP_ANSWERS = "keep_answers"


def keep_answers_soon(submission: Submission, *, later_reply_id: int | None = None) -> None:
    """Call it in the transaction that fixes them."""
    start_job(
        KEEP_ANSWERS,
        label=f"Bringing the answers to {submission.name} into the catalogue",
        by=submission.account.publisher,
        is_small=submission.is_small,
        submission_id=submission.pk,
        reply_id=later_reply_id,
    )
