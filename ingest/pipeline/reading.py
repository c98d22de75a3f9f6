"""The part of registering a chunk that needs no lock, and so can be done before its turn."""

import logging
import time

from django.db.models import QuerySet
from django.utils import timezone

from ingest.edits.findings import Verdict
from ingest.pipeline import agency
from ingest.pipeline.checking import OUR_FAULT
from ingest.pipeline.judging import hold_for_our_fault, resume
from ingest.pipeline.results import Outcome
from ingest.uploads.chunks import load_chunk
from ingest.uploads.logs import logged_as
from ingest.uploads.models import Chunk

MOST_WAIT = 5.0  # Seconds for the chunk before. Then the worker lets other tasks have a turn.
POLL = 0.01
log = logging.getLogger(__name__)


def read_chunk(chunk: Chunk) -> list[Outcome]:
    submission, outcomes = chunk.submission, []
    if submission.iswc_form:
        return agency.read_requests(chunk)
    for index, (raw, _) in enumerate(load_chunk(chunk)):
        plain = chunk.verdicts.get(str(index))
        outcome = Outcome(raw, Verdict.from_plain(plain) if isinstance(plain, dict) else Verdict())
        outcome.is_rejected_around = (
            submission.is_rejected or str(raw.group) in submission.rejected_groups
        )
        if plain == OUR_FAULT:
            hold_for_our_fault(outcome)
        # The sender of a rejected file may be unproven, so it is told nothing stored.
        elif not submission.is_rejected:
            resume(outcome, submission.account.society.code)
        outcomes.append(outcome)
    return outcomes


def read_ahead(chunk: Chunk) -> list[Outcome] | None:
    """It holds no lease, so a failure is left for the chunk's own turn to meet and count."""
    if chunk.step != Chunk.Step.REGISTER or chunk.is_taken:
        return None
    with logged_as(chunk.submission):
        try:
            return read_chunk(chunk)
        except Exception:
            log.warning("Could not read %s ahead of its turn", chunk, exc_info=True)
            return None


def wait_for_the_one_before(chunk: Chunk) -> bool:
    """False if another worker is still registering it."""
    until = time.monotonic() + MOST_WAIT
    before: QuerySet[Chunk] = Chunk.objects.filter(
        submission=chunk.submission_id,
        index=chunk.index - 1,
        step=Chunk.Step.REGISTER,
        is_taken=True,
    )
    while before.filter(free_at__gt=timezone.now()).exists():
        if time.monotonic() >= until:
            return False
        time.sleep(POLL)
    return True
