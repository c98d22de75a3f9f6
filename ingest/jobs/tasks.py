import time

from celery import shared_task
from django.conf import settings
from django.utils import timezone

from ingest.jobs import running
from ingest.jobs.schedule import every
from ingest.uploads.selectors import is_loading
from works.db import statistics, text_index


@shared_task(name=running.TASK)
def run_job(*, id: int) -> None:
    running.run_job(id)


@every(min(settings.LEASE_SECONDS / 2, 5), quick=True)
def sweep_jobs() -> None:
    running.sweep_jobs(timezone.now())


@every(5)
def refresh_statistics() -> None:
    statistics.refresh_statistics()


@every(5)
def index_text() -> None:
    """For a few seconds at most, so that other work goes on.

    Indexing takes SQLite's write lock, so during a load or a long job it waits until searches would
    be slow.
    """
    text_index.merge_pending()
    if (is_loading() or running.is_at_long_work()) and not text_index.is_far_behind():
        return
    until = time.monotonic() + running.TURN_SECONDS
    while text_index.catch_up() and time.monotonic() < until:
        pass
