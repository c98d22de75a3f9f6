"""The transactions of CWR 3.0 that ask for something, and state no claim: DRW and ISR."""

from collections.abc import Sequence
from datetime import datetime

from ingest.pipeline.agency import take_iswc_requests
from ingest.pipeline.results import Outcome
from ingest.review.recording import undecided_works
from ingest.uploads.models import Submission
from works.domain.statuses import Status
from works.domain.work import Work
from works.registration.retracting import retract_claims
from works.registration.services import Statement
from works.tenants.models import Society

Asked = Sequence[tuple[Outcome, Work]]  # Those that passed the edits, each with its `request`.


def retract(society: Society, submission: Submission, asked: Asked, at: datetime) -> None:
    """A work that waits in the review queue has no claim yet, and is withdrawn from the queue."""
    statements = [Statement(work, outcome.source_in(submission)) for outcome, work in asked]
    done = retract_claims(
        society=society,
        account=submission.account,
        statements=statements,
        by_id=submission.by_id,
        at=at,
    )
    numbers = [work.submitter_work_number for _, work in asked]
    queued = undecided_works(submission.account_id, numbers)
    for (outcome, _), number, each in zip(asked, numbers, done, strict=True):
        outcome.claim_id, outcome.event_id = each.claim_id, each.event_id
        outcome.society_number, outcome.registered_as = each.work_number, each.status
        if each.status is Status.UNKNOWN_CLAIM and number in queued:
            outcome.registered_as = Status.WITHDRAWN
        elif each.warning:
            outcome.warn(*each.warning)


# Each runs with the society locked, and is taken back if the file is only checked.
HANDLERS = {"DRW": retract, "ISR": take_iswc_requests}
