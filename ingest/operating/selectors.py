import re
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import BigIntegerField, Count, Exists, Min, OuterRef, Q, QuerySet, Sum
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from ingest.jobs.models import Job
from ingest.uploads.models import UNFINISHED, Chunk, Submission
from works.domain.statuses import Status

MOST_LISTED = 50
_ERROR = re.compile(r"^Traceback .*\n(?: .*\n)+([\w.]+)", re.MULTILINE)


class Trouble(NamedTuple):
    """An upload or job that has failed or is stuck. File names and messages are left out."""

    pk: int
    tenant: str
    doing: str
    has_failed: bool
    is_failing: bool
    progress: float
    since: datetime
    error: str


def _by_state(rows: QuerySet[Any], states: list[str]) -> dict[str, int]:
    return dict.fromkeys(states, 0) | dict(rows.values_list("state").annotate(Count("pk")))


@scopes_disabled()
def uploads_by_state() -> dict[str, int]:
    return _by_state(Submission.objects.all(), Submission.State.values)


@scopes_disabled()
def jobs_by_state() -> dict[str, int]:
    return _by_state(Job.objects.all(), Job.State.values)


@scopes_disabled()
def transactions_by_status() -> dict[str, int]:
    """From each file's totals, which are far fewer than its results."""
    sums = {
        each.value: Sum(Cast(KT(f"counts__{each.value}"), BigIntegerField()), default=0)
        for each in Status
    }
    return dict(Submission.objects.exclude(sent_to=None).aggregate(**sums))


@scopes_disabled()
def longest_waits(at: datetime) -> dict[str, float]:
    """In seconds."""
    upload = Submission.objects.filter(state__in=UNFINISHED).aggregate(at=Min("received_at"))
    job = Job.objects.filter(state__in=UNFINISHED).aggregate(at=Min("created_at"))
    oldest = {"upload": upload["at"], "job": job["at"]}
    return {kind: max((at - (began or at)).total_seconds(), 0) for kind, began in oldest.items()}


def _kind_of_error(fault: str) -> str:
    return str(found[1]).rpartition(".")[2] if (found := _ERROR.match(fault)) else ""


def _stuck_then_failed(rows: QuerySet[Any], began: str, is_failing: Any, at: datetime) -> list[Any]:
    rows = rows.annotate(is_failing=is_failing)
    is_old = Q(**{f"{began}__lt": at - timedelta(minutes=settings.STUCK_MINUTES)})
    stuck = rows.filter(is_old | Q(is_failing=True), state__in=UNFINISHED).order_by(began)
    failed = rows.filter(state="failed").order_by(f"-{began}")
    return [*stuck[:MOST_LISTED], *failed[:MOST_LISTED]]


@scopes_disabled()
def uploads_in_trouble(at: datetime) -> list[Trouble]:
    """The stuck, oldest first, and then the failed, newest first."""
    again = Q(attempts__gt=1) | Q(attempts=1, is_taken=False)
    due = (Chunk.Step.CHECK, Chunk.Step.REGISTER)
    chunks = Chunk.objects.filter(again, submission=OuterRef("pk"), step__in=due)
    rows = Submission.objects.select_related("upload", "account__publisher", "account__society")
    return [
        Trouble(
            pk=each.pk,
            tenant=_("%(publisher)s to %(society)s")
            % {"publisher": each.account.publisher, "society": each.account.society},
            doing=each.get_stage_display(),
            has_failed=each.state == Submission.State.FAILED,
            is_failing=each.is_failing,
            progress=each.progress,
            since=each.received_at,
            error=_kind_of_error(each.fault),
        )
        for each in _stuck_then_failed(rows, "received_at", again | Q(Exists(chunks)), at)
    ]


@scopes_disabled()
def jobs_in_trouble(at: datetime) -> list[Trouble]:
    rows = Job.objects.select_related("tenant").defer("arguments", "result")
    again = Q(attempts__gt=1) | Q(attempts=1, fault__gt="")
    return [
        Trouble(
            pk=each.pk,
            tenant=each.tenant.name,
            doing=each.kind,
            has_failed=each.state == Job.State.FAILED,
            is_failing=each.is_failing,
            progress=each.progress,
            since=each.created_at,
            error=_kind_of_error(each.fault),
        )
        for each in _stuck_then_failed(rows, "created_at", again, at)
    ]
