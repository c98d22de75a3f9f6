"""Works as a publisher would type them, with derived chains, and files made of them."""

from datetime import date

from django.utils import timezone
from django_scopes import scope

from cwrportal.demo.catalogue import GERMANY, SUB_PUBLISHER, Company
from cwrportal.demo.files import ALDER, NORTH, SOUTH
from ingest.catalogue.agreements import save_agreement
from ingest.editing.services import accept_work
from ingest.pipeline.inline import run_until_idle
from ingest.sending.recipients import add_recipient
from ingest.sending.services import check_works, send_exports
from works.catalogue.choosing import Choice
from works.catalogue.parties import set_terms
from works.domain.agreement import ACQUIRER, ASSIGNOR, Agreement, AgreementParty, AgreementTerritory
from works.domain.identifiers import ipi_name_number_from
from works.domain.shares import HALF, WHOLE, Share
from works.domain.work import CitedAgreement, Work, Writer
from works.tenants.models import Membership

OUTSIDE, SUB_PUBLISHING = "080", "SUB-DE"
_WRITERS = [("Échantillon", "Zoë"), ("Образец", "Альт"), ("Muster", "Jörg")]
_WORKS = {  # Each writer's part. The last writer is another publisher's.
    "Café des Cerfs-Volants": (5000, 0, 5000),
    "Бумажная чайка": (0, WHOLE, 0),
    "Grüße vom Leuchtturm": (3334, 3333, 3333),
    "Not Sent Yet": (WHOLE, 0, 0),
}


def use_the_workbench(by: Membership) -> None:
    """All but the last work go to a hosted society and to an outside one."""
    now = timezone.now()
    with scope(tenant=by.tenant):
        set_terms(details={}, shares=(HALF, WHOLE, WHOLE), by=by)
        save_agreement(terms=_sub_publishing(), by=by, at=now)
        works = [
            accept_work(work=_typed(title, parts), revises=None, by=by, at=now)
            for title, parts in _WORKS.items()
        ]
        add_recipient(code=OUTSIDE, by=by, at=now)
        choice = Choice(work=[each.pk for each in works[:-1]])
        dispatch = check_works(choice=choice, to=[SOUTH, OUTSIDE], by=by, at=now)
        run_until_idle()
        send_exports(dispatch=dispatch, by=by, at=now)
        run_until_idle()


def _sub_publishing() -> Agreement:
    """For listed works, so that it leaves those from the demo's files as they are."""
    return Agreement(
        submitter_agreement_number=SUB_PUBLISHING,
        agreement_type="PS",
        sales_manufacture_clause="S",
        start_date=date(2024, 1, 1),
        territories=[AgreementTerritory(tis_code=GERMANY)],
        parties=[
            _party(ALDER, ASSIGNOR, NORTH, 2500),
            _party(SUB_PUBLISHER, ACQUIRER, "035", 7500),
        ],
    )


def _party(company: Company, role: str, society: str, share: Share) -> AgreementParty:
    party = AgreementParty(
        agreement_role=role, last_name=company.name, ipi_name_number=company.ipi_name_number
    )
    party.pr_society = party.mr_society = party.sr_society = society
    party.pr_share = party.mr_share = party.sr_share = share
    return party


def _typed(title: str, parts: tuple[Share, ...]) -> Work:
    writers = [
        Writer(
            last_name=last_name,
            first_name=first_name,
            ipi_name_number=ipi_name_number_from(f"00997{n:04d}"),
            designation="CA",
            pr_society=NORTH,
            contribution=part,
            controlled=n < len(_WRITERS),
        )
        for n, ((last_name, first_name), part) in enumerate(zip(_WRITERS, parts, strict=True), 1)
        if part
    ]
    return Work(
        title=title,
        submitter_work_number="",
        chains_are_derived=True,
        writers=writers,
        cited_agreements=[CitedAgreement(submitter_agreement_number=SUB_PUBLISHING)],
    )
