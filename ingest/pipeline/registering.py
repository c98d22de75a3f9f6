"""Stage 4. The edits that need the registry, then claims. One chunk at a time in a society.

Meanwhile another worker reads the chunk that is next, which takes nearly as long.
"""

from collections import Counter
from contextlib import nullcontext
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from ingest.edits.catalogue import key_of
from ingest.edits.findings import WARNING
from ingest.pipeline import agency
from ingest.pipeline.filing import judge_and_file, queue_for_review
from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.reading import read_ahead, read_chunk, wait_for_the_one_before
from ingest.pipeline.results import Outcome, save_results
from ingest.pipeline.steps import READ_AHEAD, REPLY, Step, wake
from ingest.pipeline.turns import likely_to_follow, next_to_register, turns_due
from ingest.uploads.logs import logged_as
from ingest.uploads.models import Chunk, Submission
from ingest.uploads.outages import is_outage
from ingest.uploads.selectors import any_tenants_submission
from works.db.journal import syncing_later
from works.tenants.locks import lock_registry
from works.tenants.models import Account


class _Read(NamedTuple):
    chunk: Chunk
    outcomes: list[Outcome]

    def is_of(self, chunk: Chunk) -> bool:
        return (chunk.pk, chunk.submission.run) == (self.chunk.pk, self.chunk.submission.run)


def register_next_chunk(
    society_id: int, *, only_small: bool = False, read: _Read | None = None
) -> None:
    if chunk := next_to_register(society_id, only_small=only_small):
        with nullcontext() if chunk.submission.is_small else syncing_later():
            _take_turn(chunk, read)


def _take_turn(chunk: Chunk, read: _Read | None) -> None:
    lease = Lease(chunk, chunk.submission)
    with transaction.atomic():
        if is_mine := lease.take():
            account = Account.objects.filter(pk=chunk.submission.account_id)
            account.update(last_turn_at=timezone.now())
    if is_mine:
        if following := likely_to_follow(chunk):
            wake(Step(READ_AHEAD, following, is_small=False))
        with logged_as(chunk.submission), lease.held():
            _register(chunk, read.outcomes if read and read.is_of(chunk) else read_chunk(chunk))
        # Whoever reads ahead takes the next bulk turn, and a second message would only race it.
        due = turns_due(chunk.submission.account.society_id)
        wake(*(step for step in due if step.is_small or not following))


def read_ahead_and_register(chunk_id: int) -> None:
    """Reads a chunk while the one before it registers, then takes the next turn, whosever it is."""
    waiting = Chunk.objects.filter(pk=chunk_id, step=Chunk.Step.REGISTER, is_taken=False)
    if not (chunk := waiting.first()):
        return  # Whoever took it sees to the next turn. To wait for that would keep both behind.
    (chunk.submission,) = any_tenants_submission(chunk.submission_id)
    outcomes = read_ahead(chunk)
    if wait_for_the_one_before(chunk):
        read = None if outcomes is None else _Read(chunk, outcomes)
        register_next_chunk(chunk.submission.account.society_id, read=read)
    else:
        wake(Step(READ_AHEAD, chunk_id, is_small=False))


def _register(chunk: Chunk, outcomes: list[Outcome]) -> None:
    """After a fault of ours it starts again, in the way that finds and logs the one at fault."""
    try:
        _commit(chunk, outcomes, all_or_none=True)
    except Exception as error:
        if is_outage(error):
            raise
    else:
        return
    _commit(chunk, read_chunk(chunk), all_or_none=False)


@transaction.atomic
def _commit(chunk: Chunk, outcomes: list[Outcome], *, all_or_none: bool) -> None:
    """The chunk's claims, its results and its "done" mark commit together."""
    submission, now = chunk.submission, timezone.now()
    society = lock_registry(submission.account.society_id)
    still_due = Chunk.objects.filter(pk=chunk.pk, step=Chunk.Step.REGISTER)
    if not unfinished(submission).exists() or not still_due.update(
        step=Chunk.Step.DONE, verdicts={}, **released()
    ):
        return
    if submission.iswc_form:
        agency.answer(society, submission, outcomes, now)
    else:
        judge_and_file(society, submission, outcomes, now, all_or_none=all_or_none)
    save_results(chunk, outcomes)
    agency.record(submission, outcomes)
    if not submission.check_only:
        queue_for_review(society, submission, outcomes, now)
    is_last = chunk.index + 1 == submission.chunk_count
    Submission.objects.filter(pk=submission.pk).update(
        counts=Counter(submission.counts) + Counter(each.status.value for each in outcomes),
        edit_counts=Counter(submission.edit_counts) + _failed_edits(outcomes),
        chunks_registered=chunk.index + 1,
        stage=Submission.Stage.REPLY if is_last else Submission.Stage.CHUNKS,
        stirred_at=now,
    )
    if is_last:
        wake(Step(REPLY, submission.pk, submission.is_small))


def _failed_edits(outcomes: list[Outcome]) -> Counter[str]:
    return Counter(
        edit
        for outcome in outcomes
        for edit in {
            key_of(f.edit, f.version) for f in outcome.verdict.findings if f.severity is not WARNING
        }
    )
