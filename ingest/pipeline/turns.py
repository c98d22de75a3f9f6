"""Whose chunk registers next in a society."""

from django.db.models import QuerySet
from django.utils import timezone

from ingest.pipeline.steps import REGISTER, Step
from ingest.uploads.models import UNFINISHED, Chunk, Submission, is_small
from ingest.uploads.selectors import any_tenants_submission
from works.tenants.scoping import unscoped

_SIZE = ("transaction_count", "record_count")


def _waiting(society_id: int) -> QuerySet[Submission]:
    return unscoped(Submission).filter(account__society=society_id, state__in=UNFINISHED)


def turns_due(society_id: int) -> list[Step]:
    """A step for each queue that has a file waiting, the quick one first."""
    waiting = _waiting(society_id).filter(stage=Submission.Stage.CHUNKS)
    sizes = {is_small(*each) for each in waiting.values_list(*_SIZE)}
    return [Step(REGISTER, society_id, each) for each in sorted(sizes, reverse=True)]


def likely_to_follow(chunk: Chunk) -> int | None:
    """The id of a large file's next chunk, if that is checked and no other account is waiting."""
    submission = chunk.submission
    if submission.is_small or chunk.index + 1 == submission.chunk_count:
        return None
    waiting = _waiting(submission.account.society_id).filter(stage=Submission.Stage.CHUNKS)
    if waiting.exclude(account=submission.account_id).exists():
        return None
    following = submission.chunks.filter(index=chunk.index + 1, step=Chunk.Step.REGISTER)
    return following.values_list("pk", flat=True).first()


def next_to_register(society_id: int, *, only_small: bool = False) -> Chunk | None:
    """None while a chunk is being registered, or while none is ready.

    An account's files go in order of receipt, and each file's chunks in order. Files that are only
    checked have a line of their own. The account that has waited longest goes first.
    """
    large = set()
    heads: dict[tuple[int, int | None], tuple[int, str, int]] = {}
    for account, sent_to, pk, stage, index, *size in (
        _waiting(society_id)
        .exclude(stage=Submission.Stage.REPLY)
        .order_by("account__last_turn_at", "received_at", "pk")
        .values_list("account", "sent_to", "pk", "stage", "chunks_registered", *_SIZE)
    ):
        if only_small and not is_small(*size):
            large.add(pk)
        heads.setdefault((account, sent_to), (pk, stage, index))
    now, ready = timezone.now(), None
    places = {
        (pk, index): place
        for place, (pk, stage, index) in enumerate(heads.values())
        if stage == Submission.Stage.CHUNKS
    }
    chunks = Chunk.objects.filter(
        submission__in={pk for pk, _ in places},
        index__in={index for _, index in places},
        step=Chunk.Step.REGISTER,
    ).defer("verdicts", "late_findings")
    for chunk in sorted(
        (each for each in chunks if (each.submission_id, each.index) in places),
        key=lambda each: places[each.submission_id, each.index],
    ):
        if chunk.free_at <= now:
            ready = ready or (None if chunk.submission_id in large else chunk)
        elif chunk.is_taken:
            return None
    if ready:
        (ready.submission,) = any_tenants_submission(ready.submission_id)
    return ready
