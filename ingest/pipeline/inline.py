"""Runs the stages in this process, for the demo and for programs that have no worker."""

import math

from celery import current_app
from django_scopes import scopes_disabled

import ingest.tasks  # noqa: F401  Importing it registers the tasks.
from ingest.pipeline.following import follow_up
from ingest.pipeline.recovery import steps_due
from ingest.uploads.models import UNFINISHED, Submission


def run_until_idle() -> None:
    """Returns once no step makes progress: all is done, or waits for a lease to run out."""
    with scopes_disabled():
        waiting = Submission.objects.filter(state__in=UNFINISHED).order_by("received_at", "pk")
        before = None
        while (now := list(waiting.values())) != before:
            before = now
            for submission in waiting.select_related("account"):
                for step in steps_due(submission):
                    current_app.tasks[step.task].run(id=step.id)
        follow_up(seconds=math.inf)
