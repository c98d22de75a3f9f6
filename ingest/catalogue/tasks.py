"""Keeps each catalogue's works in step with its parties and agreements."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.jobs.models import UNFINISHED, Job
from ingest.jobs.running import NotFinished, Turn, job, start_job
from ingest.jobs.schedule import every
from works.catalogue.refreshing import (
    Place,
    agreements_turning,
    edited_parties,
    refresh_some,
    turn_agreements,
    works_to_derive,
)
from works.tenants.models import Tenant

REFRESH = "catalogue.refresh"
PAUSE_AFTER_A_FAULT = timedelta(hours=1)


@job(REFRESH)
def refresh(turn: Turn) -> None:
    publisher_id, place = turn.job.tenant_id, Place(*turn.job.result.get("place", ()))
    turn_agreements(publisher_id=publisher_id, today=timezone.localdate())
    while reached := refresh_some(publisher_id=publisher_id, place=place, at=timezone.now()):
        place = reached
        turn.remember(place=place)
        if turn.is_over:
            raise NotFinished


@every(3, inline=True, quick=True)
def start_refreshing() -> None:
    with scopes_disabled():
        due = (edited_parties(), works_to_derive(), agreements_turning(timezone.localdate()))
        ids = {pk for rows in due for pk in rows.values_list("publisher", flat=True).distinct()}
        failed = Q(state=Job.State.FAILED, finished_at__gt=timezone.now() - PAUSE_AFTER_A_FAULT)
        busy = Job.objects.filter(Q(state__in=UNFINISHED) | failed, kind=REFRESH, tenant__in=ids)
        for tenant in Tenant.objects.filter(pk__in=ids).exclude(pk__in=busy.values("tenant")):
            start_job(REFRESH, label="Bringing works up to date", by=tenant)
