"""Registers the jobs, clears up after failed ones, and matches waiting lines as the catalogue grows."""

from django.db import transaction
from django_scopes import scope, scopes_disabled

import ingest.statements.loading
import ingest.statements.sheets  # noqa: F401
from ingest.jobs.models import Job
from ingest.jobs.schedule import every
from ingest.statements.receiving import CLEAR, LOAD, give_up
from works.catalogue.locks import lock_catalogue
from works.royalties.matching import find_matches
from works.royalties.models import PaidWork, Statement
from works.royalties.selectors import ready_statements
from works.royalties.sharing import match_again
from works.tenants.models import Tenant


@every(60, inline=True)
def clear_after_failures() -> None:
    with scopes_disabled():
        failed = Job.objects.filter(state=Job.State.FAILED, kind__in=(LOAD, CLEAR)).values("pk")
        left = list(
            Statement.objects.select_related("publisher")
            .filter(job_id__in=failed)
            .exclude(state=Statement.State.READY)
        )
    for statement in left:
        with scope(tenant=statement.publisher):
            give_up(statement)


@every(600, inline=True)
def match_waiting_lines() -> None:
    with scopes_disabled():
        tenants = list(Tenant.objects.filter(pk__in=ready_statements().values("publisher")))
    for tenant in tenants:
        with scope(tenant=tenant):
            waiting, after = PaidWork.objects.filter(match="").order_by("pk"), 0
            while batch := list(waiting.filter(pk__gt=after)[:500]):
                after = batch[-1].pk
                if found := find_matches(batch):  # Nothing is locked until there is news.
                    with transaction.atomic():
                        lock_catalogue(tenant.pk)
                        match_again(list(waiting.filter(pk__in=[each.pk for each in found])))
