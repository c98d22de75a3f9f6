"""Celery's way into the stages. Any of these may run twice, or find nothing to do."""

from collections.abc import Callable

from celery import shared_task
from django.conf import settings
from django.utils import timezone
from django_scopes import scope, scopes_disabled

from ingest.jobs.queues import BULK, is_quick
from ingest.pipeline import following, recovery, steps
from ingest.pipeline.checking import check_next_chunk
from ingest.pipeline.registering import read_ahead_and_register, register_next_chunk
from ingest.pipeline.replying import reply_to
from ingest.pipeline.scanning import scan_submission
from ingest.uploads.logs import logged_as
from ingest.uploads.models import UNFINISHED, Submission
from ingest.uploads.selectors import any_tenants_submission
from works.conflicts import casework


def _for_its_publisher(stage: Callable[[Submission], None], submission_id: int) -> None:
    submission = any_tenants_submission.first(submission_id)
    if submission and submission.state in UNFINISHED:
        with scope(tenant=submission.account.publisher), logged_as(submission):
            stage(submission)


@shared_task(name=steps.SCAN)
def scan(*, id: int) -> None:
    _for_its_publisher(scan_submission, id)


@shared_task(name=steps.CHECK)
def check(*, id: int) -> None:
    _for_its_publisher(check_next_chunk, id)


@shared_task(name=steps.REGISTER)
def register(*, id: int) -> None:
    # It serves a society and all its publishers, check-only files too. Its queries name the account.
    with scopes_disabled():
        register_next_chunk(id, only_small=is_quick())


@shared_task(name=steps.READ_AHEAD)
def read_ahead(*, id: int) -> None:
    with scopes_disabled():  # As `register`.
        read_ahead_and_register(id)


@shared_task(name=steps.REPLY)
def reply(*, id: int) -> None:
    _for_its_publisher(reply_to, id)


@shared_task(name="ingest.follow_up")
def follow_up() -> None:
    with scopes_disabled():  # It serves every society. Its queries name the submission.
        if is_quick() and following.is_much_due():
            follow_up.apply_async(queue=BULK, expires=30)
        else:
            following.follow_up(seconds=settings.FOLLOW_UP_SECONDS * 0.75)


@shared_task(name="ingest.sweep")
def sweep() -> None:
    recovery.sweep(at=timezone.now())


@shared_task(name="ingest.remind")
def remind() -> None:
    casework.remind(timezone.now())
