"""Celery's way into a list's load. Either may run twice, or find nothing to do."""

from celery import shared_task
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.parties import loading, recovery
from ingest.parties.leases import ADVANCE
from works.parties.models import PartyList


@shared_task(name=ADVANCE)
def advance(*, id: int) -> None:
    with scopes_disabled():  # Its queries name the list or its society.
        if party_list := PartyList.objects.filter(pk=id, due_at__isnull=False).first():
            loading.advance(party_list)


@shared_task(name="ingest.sweep_party_lists")
def sweep() -> None:
    recovery.sweep(at=timezone.now())
