"""Declaring, starting and running jobs.

A handler runs in its tenant's scope, and may run twice. It writes in short transactions, since
SQLite has one writer, and calls `turn.report` between them.
"""

import logging
import time
import traceback
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone
from django_scopes import scope, scopes_disabled
from structlog.contextvars import bound_contextvars

from ingest.jobs.models import UNFINISHED, Job
from ingest.jobs.queues import wake_worker
from ingest.uploads.outages import is_outage
from works.tenants.models import Membership, Tenant

TASK = "ingest.run_job"
MOST_ATTEMPTS = 5
TURN_SECONDS = 2.0
OUR_FAULT = "It stopped because of a fault of ours. Try again, and tell the operator if it recurs."
log = logging.getLogger(__name__)


class Refused(Exception):
    """Ends a job. The message tells its user the place, the cause and the cure."""


class NotFinished(Exception):
    """Ends a turn, so that other tenants' work goes on. The handler is called again."""


class Overtaken(Exception):
    """This worker's lease ran out, and another has the job."""


class Turn:
    """One run of a job by one worker."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._began = self._reported = time.monotonic()

    @property
    def is_over(self) -> bool:
        """A handler that can go on from `job.result` then raises NotFinished."""
        return time.monotonic() - self._began > TURN_SECONDS

    def report(self, done: int, total: int = 0) -> None:
        """Shows progress and keeps the lease. Call it often; it writes only now and then."""
        self.job.done, self.job.total = done, total or self.job.total
        if time.monotonic() - self._reported > min(settings.LEASE_SECONDS / 4, 0.5):
            self.remember()

    def remember(self, **result: Any) -> None:
        """Adds to `job.result`. Inside a transaction, it commits with the work that it describes."""
        self.job.result = self.job.result | result
        self._reported = time.monotonic()
        if not self.save(free_at=_end_of_lease(self.job)):
            raise Overtaken

    def save(self, **changes: Any) -> bool:
        """False if another worker has the job now."""
        job = self.job
        mine = _unfinished().filter(pk=job.pk, free_at=job.free_at)
        if is_mine := mine.update(done=job.done, total=job.total, result=job.result, **changes):
            job.free_at = changes.get("free_at", job.free_at)
        return bool(is_mine)


Handler = Callable[..., None]
_handlers: dict[str, Handler] = {}


def job(kind: str) -> Callable[[Handler], Handler]:
    """Declares `handler(turn, **arguments)`. Its module must be imported by `ingest.tasks`."""

    def declare(handler: Handler) -> Handler:
        _handlers[kind] = handler
        return handler

    return declare


def start_job(
    kind: str, *, label: str, by: Membership | Tenant, is_small: bool = False, **arguments: Any
) -> Job:
    """A worker is woken once the current transaction commits. A tenant is given if nobody asked.

    A job `is_small` if it is sure to take no more than a second or so.
    """
    asker: dict[str, Any] = {"tenant_id": by.pk}
    if isinstance(by, Membership):
        asker = {"tenant_id": by.tenant_id, "by_id": by.user_id, "role": by.role}
    started = Job.objects.create(
        kind=kind, label=label, is_small=is_small, arguments=arguments, **asker
    )
    wake_worker(TASK, is_small=is_small, id=started.pk)
    return started


def run_job(pk: int) -> None:
    with scopes_disabled():  # The job is what says which tenant this is for.
        due = jobs_due(timezone.now()).select_related("tenant", "by").filter(pk=pk).first()
    if due:
        with scope(tenant=due.tenant), bound_contextvars(job=due.pk):
            _take_a_turn(Turn(due))


def _take_a_turn(turn: Turn) -> None:
    due = turn.job
    if due.attempts >= MOST_ATTEMPTS:
        _finish(turn, Job.State.FAILED, problem=OUR_FAULT)
        return
    due.attempts += 1
    if not turn.save(free_at=_end_of_lease(due), state=Job.State.RUNNING, attempts=due.attempts):
        return
    try:
        _handlers[due.kind](turn, **due.arguments)
    except Overtaken:
        pass
    except NotFinished:
        if turn.save(free_at=timezone.now(), woken_at=timezone.now(), attempts=0, is_small=False):
            wake_worker(TASK, id=due.pk)
    except Refused as refusal:
        _finish(turn, Job.State.REFUSED, problem=str(refusal))
    except Exception as error:  # It is tried again once the lease runs out.
        log.exception("Job %d (%s) failed on attempt %d", due.pk, due.kind, due.attempts)
        Job.objects.filter(pk=due.pk).update(fault=traceback.format_exc())
        if is_outage(error):
            mine = Job.objects.filter(pk=due.pk, attempts=due.attempts)
            mine.update(attempts=due.attempts - 1)
    else:
        _finish(turn, Job.State.DONE)


def _finish(turn: Turn, state: Job.State, problem: str = "") -> None:
    turn.save(state=state, problem=problem, finished_at=timezone.now())
    log.info("Job (%s) ended as %s", turn.job.kind, state)


def _end_of_lease(leased: Job) -> datetime:
    return timezone.now() + timedelta(seconds=settings.LEASE_SECONDS * leased.attempts)


def _unfinished() -> QuerySet[Job]:
    return Job.objects.filter(state__in=UNFINISHED)


def jobs_due(at: datetime) -> QuerySet[Job]:
    return _unfinished().filter(free_at__lte=at).order_by("pk")


@scopes_disabled()
def is_at_long_work() -> bool:
    """Whether any tenant's large job is under way."""
    return _unfinished().filter(state=Job.State.RUNNING, is_small=False).exists()


@scopes_disabled()
def sweep_jobs(at: datetime) -> None:
    """Wakes a worker for what a dead one, or an emptied broker, dropped."""
    dropped = jobs_due(at).filter(woken_at__lt=at - timedelta(seconds=settings.LEASE_SECONDS))
    for pk, is_small in list(dropped.values_list("pk", "is_small")):
        Job.objects.filter(pk=pk).update(woken_at=at)
        wake_worker(TASK, is_small=is_small, id=pk)
