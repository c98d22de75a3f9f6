"""Rounds that the schedule starts."""

from collections.abc import Callable

from celery import shared_task
from django.conf import settings

Round = Callable[[], None]
ROUNDS: list[Round] = []  # Those that `run_until_idle` runs too.


def every(seconds: float, *, inline: bool = False) -> Callable[[Round], Round]:
    """Declares a round. It runs in no tenant's scope, and two may overlap.

    Its module must be imported by `ingest.tasks`.
    """

    def declare(run: Round) -> Round:
        name = f"{run.__module__}.{run.__name__}"
        shared_task(name=name)(run)
        options = {"expires": max(seconds, 30)}  # Rounds that no worker took do not pile up.
        entry = {"task": name, "schedule": seconds, "options": options}
        settings.CELERY_BEAT_SCHEDULE[name] = entry
        if inline:
            ROUNDS.append(run)
        return run

    return declare
