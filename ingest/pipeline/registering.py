"""Stage 4. The edits that need the registry, then claims. One chunk at a time in a society."""

from collections import Counter

from django.db import transaction
from django.utils import timezone

from ingest.edits.catalogue import key_of
from ingest.edits.findings import WARNING, Verdict
from ingest.pipeline import agency
from ingest.pipeline.checking import OUR_FAULT
from ingest.pipeline.filing import judge_and_file, queue_for_review
from ingest.pipeline.judging import hold_for_our_fault, resume
from ingest.pipeline.leases import Lease, released, unfinished
from ingest.pipeline.results import Outcome, save_results
from ingest.pipeline.steps import REPLY, Step, wake
from ingest.pipeline.turns import next_to_register, turns_due
from ingest.uploads.chunks import load_chunk
from ingest.uploads.logs import logged_as
from ingest.uploads.models import Chunk, Submission
from works.tenants.locks import lock_registry
from works.tenants.models import Account


def register_next_chunk(society_id: int, *, only_small: bool = False) -> None:
    chunk = next_to_register(society_id, only_small=only_small)
    if not chunk:
        return
    lease = Lease(chunk, chunk.submission)
    if lease.take():
        Account.objects.filter(pk=chunk.submission.account_id).update(last_turn_at=timezone.now())
        with logged_as(chunk.submission), lease.held():
            _commit(chunk, (agency.read_requests if chunk.submission.iswc_form else _read)(chunk))
        wake(*turns_due(society_id))


def _read(chunk: Chunk) -> list[Outcome]:
    """All that can be done before the registry is locked."""
    submission, outcomes = chunk.submission, []
    for index, (raw, _) in enumerate(load_chunk(chunk)):
        plain = chunk.verdicts.get(str(index))
        outcome = Outcome(raw, Verdict.from_plain(plain) if isinstance(plain, dict) else Verdict())
        outcome.is_rejected_around = (
            submission.is_rejected or str(raw.group) in submission.rejected_groups
        )
        if plain == OUR_FAULT:
            hold_for_our_fault(outcome)
        elif (
            not submission.is_rejected
        ):  # Its sender may be unproven, so it is told nothing stored.
            resume(outcome, submission.account.society.code)
        outcomes.append(outcome)
    return outcomes


@transaction.atomic
def _commit(chunk: Chunk, outcomes: list[Outcome]) -> None:
    """The chunk's claims, its results and its "done" mark commit together."""
    submission, now = chunk.submission, timezone.now()
    society = lock_registry(submission.account.society_id)
    still_due = Chunk.objects.filter(pk=chunk.pk, step=Chunk.Step.REGISTER)
    if not unfinished(submission).exists() or not still_due.update(
        step=Chunk.Step.DONE, verdicts={}, **released()
    ):
        return
    (agency.answer if submission.iswc_form else judge_and_file)(society, submission, outcomes, now)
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
