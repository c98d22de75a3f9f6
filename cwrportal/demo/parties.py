"""North's list of interested parties: everyone in the demo's works."""

from datetime import timedelta

from django.utils import timezone
from django_scopes import scope

from cwrportal.demo.catalogue import invented_works
from cwrportal.demo.files import ALDER, BIRCH, CEDAR, NORTH
from ingest.parties.receiving import receive_rows
from ingest.parties.recovery import load_until_idle
from works.domain.identifiers import ipi_base_number_from
from works.domain.listed import PUBLISHER, WRITER, ListedParty
from works.domain.work import Writer
from works.tenants.models import Membership


def invented_parties() -> list[ListedParty]:
    works = [work for each in (ALDER, BIRCH, CEDAR) for work in invented_works(each, 150, NORTH)]
    parties = {party.ipi_name_number: party for work in works for party in work.parties}
    return [
        ListedParty(
            ipi_name_number=number,
            ipi_base_number=ipi_base_number_from(number[:9]),
            last_name=party.identity.last_name,
            first_name=party.identity.first_name,
            kind=WRITER if isinstance(party, Writer) else PUBLISHER,
            pr_society=party.pr_society,
            mr_society=party.mr_society,
        )
        for number, party in parties.items()
    ]


def load_parties(admin: Membership) -> None:
    with scope(tenant=admin.tenant):
        rows = [party._asdict() for party in invented_parties()]
        at = timezone.now() - timedelta(days=30)
        receive_rows(rows=rows, name="invented-parties.csv", by=admin, at=at)
    load_until_idle()
