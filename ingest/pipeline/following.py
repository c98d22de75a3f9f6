"""What follows a file's first ACK. The schedule runs a round every few seconds; nothing else wakes it."""

import logging
import time
from collections.abc import Callable
from contextlib import nullcontext
from datetime import timedelta
from typing import Any, TypeVar

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from ingest.pipeline.announcing import announce_some, societies_with_news
from ingest.pipeline.releasing import release_some
from ingest.replies.kinds import reply_types
from ingest.replies.later import name_later_reply, write_later_reply
from ingest.replies.models import LaterAnswer, Reply
from ingest.review.models import EditFailure
from ingest.uploads.logs import logged_as
from ingest.uploads.models import SMALL_COUNT, Submission
from ingest.uploads.selectors import submissions
from works.registry.models import Announcement

T = TypeVar("T")
log = logging.getLogger(__name__)


def follow_up(*, seconds: float) -> None:
    """Act on staff's decisions for about this long, and then send the later ACKs that are due."""
    until = time.monotonic() + seconds
    _release(until=until)
    _announce(until=until)
    for submission in _answered(LaterAnswer.objects.filter(reply=None)):
        _attempt(_reply, submission)
    abandoned = timezone.now() - timedelta(seconds=settings.LEASE_SECONDS)
    unwritten = Reply.objects.filter(size=None, run=None, created_at__lt=abandoned)
    for submission in _answered(unwritten):
        _attempt(_write_replies, submission)


def is_much_due() -> bool:
    """Too much for the quick queue."""
    answers = LaterAnswer.objects.filter(submission__state=Submission.State.DONE)
    backlogs: list[QuerySet[Any]] = [
        EditFailure.objects.filter(due__isnull=False),
        Announcement.objects.all(),
        answers.filter(reply=None),
        LaterAnswer.objects.filter(reply__in=Reply.objects.filter(size=None, run=None)),
    ]
    return any(rows[SMALL_COUNT:].exists() for rows in backlogs)


def _answered(rows: QuerySet[Any]) -> list[Submission]:
    """The submissions of these rows that have had their first ACK, oldest first."""
    return _files_of(rows, Submission.State.DONE)


def _files_of(rows: QuerySet[Any], *states: Submission.State) -> list[Submission]:
    if not rows.exists():  # As in most rounds.
        return []
    waiting = submissions().filter(pk__in=rows.values("submission"), state__in=states)
    return list(waiting.order_by("received_at", "pk"))


def _announce(*, until: float) -> None:
    failing: set[int] = set()
    while societies := set(societies_with_news()) - failing:
        failing |= {each for each in societies if not _attempt(announce_some, each)}
        if time.monotonic() > until:
            return


def _release(*, until: float) -> None:
    """Files take turns, the longest wait first, so one large decision does not hold up the rest.

    A failed file may never be sent again, so its decisions take effect; only their ACK waits.
    """
    at_rest = (Submission.State.DONE, Submission.State.FAILED)
    failing: list[int] = []
    due = EditFailure.objects.filter(due__isnull=False)
    while waiting := _files_of(due.exclude(submission__in=failing), *at_rest):
        for submission in sorted(waiting, key=lambda each: each.stirred_at):
            if not _attempt(release_some, submission):
                failing.append(submission.pk)
            if time.monotonic() > until:
                return


def _reply(submission: Submission) -> None:
    for _ in reply_types(submission):
        if not (reply := name_later_reply(submission=submission, at=timezone.now())):
            return
        write_later_reply(submission=submission, reply=reply)


def _write_replies(submission: Submission) -> None:
    for reply in submission.replies.filter(size=None, run=None):
        write_later_reply(submission=submission, reply=reply)


def _attempt(step: Callable[[T], None], subject: T) -> bool:
    """A fault with one file or society stops no other. It stays due, so the next round tries again."""
    try:
        step(subject)
    except Exception:
        with logged_as(subject) if isinstance(subject, Submission) else nullcontext():
            log.exception("%s failed for %r", step.__name__, subject)
        return False
    return True
