"""Runs the stages in this process, for the demo and for programs that have no worker."""

import math

from celery import current_app
from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scopes_disabled

import ingest.tasks  # noqa: F401  Importing it registers the tasks.
from ingest.jobs.running import jobs_due, run_job
from ingest.jobs.schedule import ROUNDS
from ingest.pipeline.following import follow_up
from ingest.pipeline.recovery import steps_due
from ingest.uploads.models import UNFINISHED, Submission
from works.db.prepared import Prepared


@Prepared
def _waiting() -> QuerySet[Submission]:
    with scopes_disabled():
        waiting = Submission.objects.filter(state__in=UNFINISHED)
    return waiting.select_related("account", "upload").order_by("received_at", "pk")


def _columns(submission: Submission) -> list[object]:
    return [field.value_from_object(submission) for field in Submission._meta.concrete_fields]


def run_until_idle() -> None:
    """Files, jobs and rounds, and all that they lead to."""
    while True:
        run_submissions()
        for each in ROUNDS:
            each()
        with scopes_disabled():
            due = list(jobs_due(timezone.now()).values_list("pk", flat=True))
        if not due:
            return
        for pk in due:
            run_job(pk)


def run_submissions() -> None:
    """Returns once no step makes progress: all is done, or waits for a lease to run out."""
    with scopes_disabled():
        before = None
        while (waiting := _waiting()) and (now := list(map(_columns, waiting))) != before:
            before = now
            for submission in waiting:
                for step in steps_due(submission):
                    current_app.tasks[step.task].run(id=step.id)
        follow_up(seconds=math.inf)
