"""What is stored comes back whole."""

import pytest
from django.utils import timezone

from ingest.formats.cwr.to_domain import to_agreement, to_work
from tests.builders import a_work, an_agreement, inspected
from tests.world import Role
from works.agreements.models import AgreementVersion
from works.agreements.store import load_terms
from works.catalogue.models import WorkVersion
from works.catalogue.versions import load_works, save_versions
from works.registry.models import Claim
from works.registry.search import matching

pytestmark = pytest.mark.usefixtures("unscoped")


def a_full_work(number="W1"):
    work = (
        a_work(number, 'A "TAB" \\N SONG', iswc="T0345246801", duration="000321")
        .set("NWR", copyright_date="20190504", language_code="EN", contact_name="THE DESK")
        .with_publisher(pr=25, mr=50, sr=50, collects={"2136": (25, 50, 50), "0276": None})
        .with_publisher("NETTLE MUSIC", pr=25, mr=50, sr=50, controlled=False)
        .with_writer(pr=25, first_name="IVY")
        .with_writer("SORREL", pr=25, controlled=False)
        .add("NPN", after="SPU")
        .add("NWN", after="SWR")
    )
    for kind in "ALT NAT EWT NET VER NVT PER NPR REC ORN INS IND COM NCT ARI XRF".split():
        work = work.add(kind)
    return work


def test_versions_come_back_as_they_were_saved(world, django_assert_num_queries):
    works = [to_work(inspected(each).transaction) for each in (a_full_work(), a_work("W2"))]
    assert works[0].other_titles
    assert works[0].recordings

    save_versions(publisher_id=world.member(Role.EDITOR).tenant_id, works=works, at=timezone.now())

    versions = list(WorkVersion.objects.order_by("pk"))
    with django_assert_num_queries(6):
        assert load_works(versions) == works


def test_a_registered_work_is_the_work_that_was_sent(world):
    draft = a_work(duration="000321").add("ALT").add("PER").add("REC").add("ORN").add("XRF")

    world.send(draft)

    assert load_works([Claim.objects.get().version]) == [to_work(inspected(draft).transaction)]


def test_a_filed_agreement_is_the_agreement_that_was_sent(world):
    draft = (
        an_agreement(end_date="20301231", signature_date="20191201")
        .add("TER", after="TER", inclusion_indicator="E", tis_code="0276")
        .add("NPA", after="IPA")
    )

    world.send(draft, a_work())

    (stored,) = load_terms([AgreementVersion.objects.get().pk]).values()
    assert stored == to_agreement(inspected(draft).transaction)
    assert len(stored.territories) == 2


@pytest.mark.parametrize("query", ["lantérns paper", "fennel", "T-034.524.680-1", "r000000001"])
def test_a_claim_is_found_by_title_party_or_identifier(world, query):
    world.send(a_work(iswc="T0345246801"), a_work("W2", "OTHER").with_writer("SORREL"))

    assert matching(Claim.objects.all(), query).get().submitter_work_number == "W1"
