"""Whose chunk registers next in a society."""

from typing import NamedTuple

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


class _Head(NamedTuple):
    """The first unfinished file in a line, and its next chunk."""

    submission: int
    next_index: int
    is_small: bool


def _heads(society_id: int) -> list[_Head]:
    """Those that are past their scan, in the order of their turns.

    An account's files go in order of receipt, and each file's chunks in order. Files that are only
    checked have a line of their own. The account that has waited longest goes first.
    """
    heads: dict[tuple[int, int | None], _Head | None] = {}
    for account, sent_to, pk, stage, index, *size in (
        _waiting(society_id)
        .exclude(stage=Submission.Stage.REPLY)
        .order_by("account__last_turn_at", "received_at", "pk")
        .values_list("account", "sent_to", "pk", "stage", "chunks_registered", *_SIZE)
    ):
        is_scanned = stage == Submission.Stage.CHUNKS
        heads.setdefault(
            (account, sent_to), _Head(pk, index, is_small(*size)) if is_scanned else None
        )
    return [each for each in heads.values() if each]


def _checked_chunks(heads: list[_Head]) -> list[tuple[_Head, Chunk]]:
    chunks = Chunk.objects.filter(
        submission__in={each.submission for each in heads},
        index__in={each.next_index for each in heads},
        step=Chunk.Step.REGISTER,
    ).defer("verdicts", "late_findings")
    found = {(each.submission_id, each.index): each for each in chunks}
    return [(head, found[head[:2]]) for head in heads if head[:2] in found]


def likely_to_follow(chunk: Chunk) -> int | None:
    """The id of the chunk of a large file whose turn comes after this one's, as things stand."""
    if chunk.submission.is_small:
        return None
    heads = [
        each._replace(next_index=each.next_index + (each.submission == chunk.submission_id))
        for each in _heads(chunk.submission.account.society_id)
        if not each.is_small
    ]
    now = timezone.now()
    return next((each.pk for _, each in _checked_chunks(heads) if each.free_at <= now), None)


def next_to_register(society_id: int, *, only_small: bool = False) -> Chunk | None:
    """None while a chunk is being registered, or while none is ready."""
    now, ready = timezone.now(), None
    for head, chunk in _checked_chunks(_heads(society_id)):
        if chunk.free_at <= now:
            ready = ready or (chunk if head.is_small or not only_small else None)
        elif chunk.is_taken:
            return None
    if ready:
        (ready.submission,) = any_tenants_submission(ready.submission_id)
    return ready


def being_registered(society_id: int) -> list[int]:
    """The ids of the chunks that workers have taken for it. There is seldom more than one."""
    return [each.pk for _, each in _checked_chunks(_heads(society_id)) if each.is_taken]
