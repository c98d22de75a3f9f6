"""Rounds that the schedule starts."""

from collections.abc import Callable

from celery import shared_task
from django.conf import settings

from ingest.jobs.queues import BULK, QUICK

Round = Callable[[], None]
ROUNDS: list[Round] = []  # Those that `run_until_idle` runs too.


def every(seconds: float, *, inline: bool = False, quick: bool = False) -> Callable[[Round], Round]:
    """Declares a round. It runs in no tenant's scope, and two may overlap.

    Its module must be imported by `ingest.tasks`. Only one that is always short may be `quick`.
    """

    def declare(run: Round) -> Round:
        name = f"{run.__module__}.{run.__name__}"
        shared_task(name=name)(run)
        # Rounds that no worker took do not pile up.
        options = {"expires": max(seconds, 30), "queue": QUICK if quick else BULK}
        entry = {"task": name, "schedule": seconds, "options": options}
        settings.CELERY_BEAT_SCHEDULE[name] = entry
        if inline:
            ROUNDS.append(run)
        return run

    return declare
