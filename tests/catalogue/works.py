"""Works as a person would type them, and the catalogue that holds them."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from tests.builders import SENDER, SENDER_IPI, ipi_of
from tests.world import Role
from works.catalogue.agreements import keep_agreements
from works.catalogue.directory import Directory
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueParty
from works.catalogue.storing import Origin, store_works
from works.domain.agreement import Agreement, AgreementParty, AgreementTerritory
from works.domain.names import in_ascii
from works.domain.work import Work, Writer

SOCIETIES = {"pr_society": "052", "mr_society": "044", "sr_society": "044"}


def _ipi(name):
    return SENDER_IPI if name == SENDER else ipi_of(in_ascii(name).upper())


def a_writer(last_name="Sorrel", percent=100, **others):
    stated = {"first_name": "Ada", "designation": "CA", "ipi_name_number": _ipi(last_name)}
    stated |= SOCIETIES | others
    return Writer(last_name=last_name, contribution=round(percent * 100), **stated)


def a_typed_work(title="Harbour Lights", *writers, number="", **others):
    writers = list(writers or [a_writer()])
    stated = {"chains_are_derived": True} | others
    return Work(title=title, submitter_work_number=number, writers=writers, **stated)


def a_work_in_json(title="Harbour Lights", **others):
    """The least that a program need send."""
    writer = {"last_name": "Sorrel", "first_name": "Ada", "designation": "CA", "pr_society": "052"}
    return {"title": title, "writers": [writer | {"contribution": "100"}]} | others


def a_deal(number, kind, assignor, *acquirers, territories=("2136",), **others):
    """Each party is a name and three percentages. A territory such as "-0276" is left out."""
    parties = [
        AgreementParty(
            agreement_role="AC" if n else "AS",
            last_name=name,
            first_name="Ada" if kind[0] == "O" and not n else "",
            ipi_name_number=_ipi(name),
            pr_share=pr * 100,
            mr_share=mr * 100,
            sr_share=sr * 100,
            **SOCIETIES,
        )
        for n, (name, pr, mr, sr) in enumerate([assignor, *acquirers])
    ]
    stated = [
        AgreementTerritory(tis_code=code[-4:], inclusion_indicator="IE"[code[0] == "-"])
        for code in territories
    ]
    return Agreement(
        submitter_agreement_number=number,
        agreement_type=kind,
        parties=parties,
        territories=stated,
        **{"start_date": date(2020, 1, 1)} | others,
    )


def set_up(world, by=Role.EDITOR):
    """The publisher says which societies it belongs to."""
    with world.acting_as(by) as member, transaction.atomic():
        catalogue = lock_catalogue(member.tenant_id)
        if not catalogue.own_party:
            directory = Directory(catalogue)
            directory.own()
            directory.save()
            CatalogueParty.objects.filter(pk=catalogue.own_party_id).update(**SOCIETIES)


def add_works(world, *works, by=Role.EDITOR):
    set_up(world, by)
    with world.acting_as(by) as member:
        origin = Origin("Entered by hand", member.user_id, timezone.now())
        return store_works(publisher_id=member.tenant_id, works=works, origin=origin)


def add_agreements(world, *stated, by=Role.EDITOR, **private):
    set_up(world, by)
    with world.acting_as(by) as member:
        now = timezone.now()
        return keep_agreements(publisher_id=member.tenant_id, stated=stated, at=now, **private)
