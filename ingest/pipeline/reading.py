"""The part of registering a chunk that needs no lock, and so can be done before its turn."""

import logging
import time

from django.utils import timezone

from ingest.edits.findings import Verdict
from ingest.pipeline import agency
from ingest.pipeline.checking import Checked, checked
from ingest.pipeline.judging import hold_for_our_fault, resume
from ingest.pipeline.results import Outcome
from ingest.pipeline.turns import being_registered
from ingest.uploads.logs import logged_as
from ingest.uploads.models import Chunk, Submission

MOST_WAIT = 5.0  # Seconds for the chunk before. Then the worker lets other tasks have a turn.
POLL = 0.01
log = logging.getLogger(__name__)


def read_chunk(chunk: Chunk) -> list[Outcome]:
    submission, outcomes = chunk.submission, list[Outcome]()
    if submission.iswc_form:
        return agency.read_requests(chunk)
    for batch in checked(chunk):
        read = [_outcome_of(each, submission) for each in batch]
        # The sender of a rejected file may be unproven, so it is told nothing stored.
        if not submission.is_rejected:
            resume(read, submission.account.society)
        outcomes += read
    return outcomes


def _outcome_of(each: Checked, submission: Submission) -> Outcome:
    raw, verdict, sound = each
    outcome = Outcome(raw, verdict or Verdict(), None if submission.is_rejected else sound)
    outcome.is_rejected_around = (
        submission.is_rejected or str(raw.group) in submission.rejected_groups
    )
    if not verdict:
        hold_for_our_fault(outcome)
    return outcome


def read_ahead(chunk: Chunk) -> list[Outcome] | None:
    """It holds no lease, so a failure is left for the chunk's own turn to meet and count."""
    with logged_as(chunk.submission):
        try:
            return read_chunk(chunk)
        except Exception:
            log.warning("Could not read %s ahead of its turn", chunk, exc_info=True)
            return None


def wait_for_the_one_before(chunk: Chunk) -> bool:
    """False if another worker is still registering for its society."""
    until = time.monotonic() + MOST_WAIT
    taken = being_registered(chunk.submission.account.society_id)
    before = Chunk.objects.filter(pk__in=taken, is_taken=True)
    while before.filter(free_at__gt=timezone.now()).exists():
        if time.monotonic() >= until:
            return False
        time.sleep(POLL)
    return True
