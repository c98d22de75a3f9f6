"""Chains of title, derived from agreements."""

from dataclasses import replace
from datetime import date

import pytest

from ingest.edits.typed import problems_of
from ingest.formats.cwr.versions import CWR_2
from tests.builders import ipi_of
from tests.pure.workbench import dealing
from tests.pure.workbench.dealing import (
    EUROPE,
    FRANCE,
    GERMANY,
    OWN,
    WORLD,
    chains,
    claims,
    deal,
    owners,
    signed,
    typed,
    writer,
)
from works.domain.contributions import contributions_of, split_evenly
from works.domain.lines import Stake
from works.domain.overlap import Comparison
from works.domain.spelling import spelt_for_cwr
from works.domain.work import Publisher, PublisherLink

SORREL = ("Sorrel", 50, 0, 0)
WHOLLY = (50, 100, 100)
IN_GERMANY = deal("DE", "PG", (OWN, 0), ("Linde", 100), where=[GERMANY])


def derived(work, *deals, **options):
    """Whatever is derived passes the edits, and is the same when derived again."""
    found = dealing.derived(work, *deals, **options)
    assert [p for version in CWR_2 for p in problems_of(found, version=version) if p.edit] == []
    assert dealing.derived(found, *deals, **options) == found
    return found


class TestOriginalPublishers:
    def test_without_an_agreement_the_standard_shares_apply(self):
        work = derived(typed(writer("Sorrel", 60), writer("Tansy", 40, controlled=False)))
        assert owners(work) == [(OWN, 30, 60, 60), ("Sorrel", 30, 0, 0), ("Tansy", 40, 40, 40)]
        assert claims(work) == {"World": [(OWN, 30, 60, 60), ("Sorrel", 30, 0, 0)]}

    def test_co_publishers_have_a_chain_each_and_only_ours_claims(self):
        terms = deal("CO", "OG", SORREL, ("Birch", 20, 40, 40), (OWN, 30, 60, 60))
        work = derived(typed(), terms)
        assert chains(work) == [(1, "E", OWN, True), (2, "E", "Birch", False)]
        assert owners(work) == [(OWN, 30, 60, 60), ("Birch", 20, 40, 40), SORREL]
        assert claims(work) == {"World": [(OWN, 30, 60, 60), SORREL]}
        links = work.writers[0].publishers
        assert [each.submitter_agreement_number for each in links] == ["CO", ""]

    @pytest.mark.parametrize("parts", [[33.33] * 3, [14.28] * 7, [0.01, 99.99], [16.67] * 6])
    def test_rounding_totals_the_whole_and_leaves_publishers_their_half(self, parts):
        work = derived(typed(*(writer(f"W{n}", part) for n, part in enumerate(parts))))
        assert [sum(each.shares[right] for each in work.parties) for right in range(3)] == [
            10000
        ] * 3
        assert work.publishers[0].shares == (5000, 10000, 10000)

    def test_a_writer_signed_for_less_of_the_world_has_a_chain_of_its_own(self):
        work = typed(writer("Sorrel", 50), writer("Tansy", 50))
        work = derived(work, signed("Tansy", where=[WORLD, f"-{FRANCE}"]))
        assert chains(work) == [(1, "E", OWN, True), (2, "E", OWN, True)]
        assert claims(work)["France"] == [(OWN, 25, 50, 50), ("Sorrel", 25, 0, 0)]

    def test_publishers_with_different_countries_divide_ownership_but_not_collection(self):
        elsewhere = signed("Sorrel", "Birch", "REST")
        work = derived(typed(), signed("Sorrel", where=[EUROPE]), elsewhere)
        assert owners(work) == [(OWN, 25, 50, 50), ("Birch", 25, 50, 50), SORREL]
        assert claims(work) == {"Europe": [(OWN, *WHOLLY), SORREL]}

    def test_another_writers_publisher_is_listed_if_given(self):
        link = PublisherLink(publisher_sequence=0, publisher_name="Birch")
        other = writer("Tansy", 50, controlled=False, publishers=[link])
        work = derived(typed(other, writer("Sorrel", 50)))
        assert chains(work) == [(1, "E", OWN, True), (2, "E", "Birch", False)]
        assert owners(work)[1:3] == [("Birch", 25, 50, 50), ("Tansy", 25, 0, 0)]

    @pytest.mark.parametrize(
        "publishers",
        [[("Birch", ""), ("Cedar", "")], [("Birch", "P1"), ("Birch", "P2")]],
        ids=["by name", "by number"],
    )
    def test_another_writers_publishers_are_told_apart(self, publishers):
        links = [
            PublisherLink(publisher_sequence=0, publisher_name=name, publisher_party_number=number)
            for name, number in publishers
        ]
        other = writer("Tansy", 40, controlled=False, publishers=links)
        work = dealing.derived(typed(writer("Sorrel", 60), other))
        assert owners(work)[1:3] == [(name, 10, 20, 20) for name, _ in publishers]

    def test_another_writers_publisher_keeps_its_ipi_number(self):
        link = PublisherLink(publisher_sequence=2, publisher_name="Birch")
        birch = Publisher(
            name="Birch", publisher_sequence=2, ipi_name_number=ipi_of("Birch"), controlled=False
        )
        other = writer("Tansy", 50, controlled=False, publishers=[link])
        work = derived(typed(writer("Sorrel", 50), other, publishers=[birch]))
        assert work.publishers[1].identity == birch.identity

    def test_a_writer_no_longer_controlled_loses_a_chain_that_we_once_administered(self):
        link = PublisherLink(publisher_sequence=1, publisher_name="Birch")
        birch = Publisher(name="Birch", publisher_sequence=1, party_number="P1", controlled=True)
        other = writer("Tansy", 50, controlled=False, publishers=[link])
        work = derived(typed(writer("Sorrel", 50), other, publishers=[birch]))
        assert chains(work) == [(1, "E", OWN, True)]

    def test_a_writer_no_longer_controlled_loses_our_chain(self):
        work = derived(typed(writer("Sorrel", 50), writer("Tansy", 50)))
        work.writers[1].controlled = False
        assert owners(derived(work))[0] == (OWN, 25, 50, 50)
        assert derived(work).writers[1].publishers == []


class TestPassingCollectionOn:
    def test_a_sub_publishers_territory_is_carved_out(self):
        work = derived(typed(), IN_GERMANY)
        own, linde = work.publishers
        stated = [(each.inclusion_indicator, each.tis_code) for each in own.territories]
        assert stated == [("I", WORLD), ("E", GERMANY)]
        assert claims(work)["Germany"] == [("Linde", *WHOLLY), SORREL]
        cited = (linde.publisher_type, linde.agreement_type, linde.submitter_agreement_number)
        assert cited == ("SE", "PG", "DE")

    def test_an_administrator_and_its_sub_publishers_follow_in_order(self):
        work = derived(
            typed(),
            IN_GERMANY,
            deal("ADM", "PG", (OWN, 0), ("Cedar", 100), administers=True),
            deal("EU", "PG", ("Cedar", 20), ("Dogwood", 80), where=[EUROPE]),
            deal("FR", "PG", ("Dogwood", 0), ("Orme", 100), where=[FRANCE]),
        )
        assert [each[1:3] for each in chains(work)] == [
            ("E", OWN),
            ("AM", "Cedar"),
            ("SE", "Dogwood"),
            ("SE", "Orme"),
            ("SE", "Linde"),
        ]
        assert claims(work)["France"] == [("Cedar", 10, 20, 20), ("Orme", 40, 80, 80), SORREL]
        assert claims(work)["Germany"] == [("Linde", *WHOLLY), SORREL]

    def test_a_right_that_an_agreement_leaves_out_stays(self):
        terms = deal("DE", "PG", (OWN, 0), ("Linde", 0, 100, 0), where=[GERMANY])
        found = claims(derived(typed(), terms))["Germany"]
        assert found == [(OWN, 50, 0, 100), ("Linde", 0, 100, 0), SORREL]

    def test_a_circle_stops_at_the_last_publisher_before_it_closes(self):
        back = deal("BACK", "PG", ("Linde", 0), (OWN, 100))
        assert derived(typed(), IN_GERMANY, back) == derived(typed(), IN_GERMANY)

    @pytest.mark.parametrize("kept", [0, 25])
    def test_the_sub_publishers_own_registration_does_not_conflict(self, kept):
        deals = (
            signed("Sorrel"),
            deal("DE", "PG", (OWN, kept), ("Linde", 100 - kept), where=[GERMANY]),
            deal("FR", "PG", (OWN, 0), ("Orme", 100), where=[FRANCE]),
        )
        work = typed(writer("Sorrel", 66.67), writer("Tansy", 33.33, controlled=False))
        ours, theirs = derived(work, *deals), derived(work, *deals, own="Linde")
        assert list(claims(theirs)) == ["Germany"]
        assert [each[2] for each in chains(theirs)] == [OWN, "Linde"]
        assert list(Comparison({1: Stake(ours), 2: Stake(theirs)}).disputes()) == []
        unaware = derived(work, deals[0])
        assert list(Comparison({1: Stake(unaware), 2: Stake(theirs)}).disputes())


class TestWhichAgreementsApply:
    @pytest.mark.parametrize(
        ("terms", "applies"),
        [
            ({"start_date": date(2025, 6, 1), "end_date": date(2025, 6, 1)}, True),
            ({"start_date": date(2025, 6, 2)}, False),
            ({"end_date": date(2025, 5, 31)}, False),
            ({"end_date": date(2021, 1, 1), "retention_end_date": date(2026, 1, 1)}, True),
            ({"end_date": date(2021, 1, 1), "post_term_status": "O"}, True),
            ({"end_date": date(2021, 1, 1), "post_term_end_date": date(2025, 5, 31)}, False),
        ],
    )
    def test_those_in_force_on_the_day(self, terms, applies):
        work = derived(typed(), IN_GERMANY._replace(terms=replace(IN_GERMANY.terms, **terms)))
        assert ("Germany" in claims(work)) == applies

    def test_a_running_one_comes_before_post_term_collection(self):
        ended = {"end_date": date(2021, 1, 1), "post_term_status": "O"}
        old = IN_GERMANY._replace(terms=replace(IN_GERMANY.terms, **ended))
        new = deal("EU", "PG", (OWN, 0), ("Dogwood", 100), where=[EUROPE])
        assert [each.name for each in derived(typed(), old, new).publishers] == [OWN, "Dogwood"]

    def test_a_specific_one_applies_only_to_a_work_that_cites_it(self):
        deals = signed("Sorrel"), deal("ONE", "OS", ("Sorrel", 75), (OWN, 25))
        assert owners(derived(typed(), *deals))[0] == (OWN, *WHOLLY)
        work = derived(typed(cites=["ONE"]), *deals)
        assert owners(work)[0] == (OWN, 25, 25, 25)
        assert work.publishers[0].agreement_type == "OS"

    def test_a_writer_whose_agreement_has_lapsed_is_not_claimed_until_it_is_renewed(self):
        lapsed = signed("Tansy", kind="OS", end_date=date(2024, 1, 1))
        work = derived(typed(writer("Sorrel", 50), writer("Tansy", 50), cites=["TANSY"]), lapsed)
        assert claims(work) == {"World": [(OWN, 25, 50, 50), ("Sorrel", 25, 0, 0)]}
        assert [each.controlled for each in spelt_for_cwr(work).writers] == [True, False]
        assert [each.path for each in problems_of(work)] == ["writers.1.controlled"]
        assert owners(derived(work, signed("Tansy", kind="OS")))[0] == (OWN, *WHOLLY)


class TestContributions:
    def test_an_even_split_totals_the_whole(self):
        assert split_evenly(3) == [3334, 3333, 3333]

    def test_are_found_again_from_stated_shares(self):
        work = typed(
            writer("Sorrel", 45), writer("Tansy", 30), writer("Vetch", 25, controlled=False)
        )
        stated = replace(derived(work), chains_are_derived=False)
        for each in stated.writers:
            each.contribution = 0
        assert contributions_of(stated) == [4500, 3000, 2500]

    def test_a_writer_who_owns_nothing_contributed_nothing(self):
        stated = replace(derived(typed()), chains_are_derived=False)
        stated.writers.append(writer("Tansy", 0, controlled=False))
        assert contributions_of(stated) == [10000, 0]


@pytest.mark.parametrize("version", CWR_2)
def test_two_who_each_collect_all_that_their_chain_owns_get_a_chain_each(version):
    work = dealing.derived(
        typed(),
        signed("Sorrel", where=[GERMANY]),
        signed("Sorrel", "Cedar", "FR", where=[FRANCE]),
        deal("DE", "PG", (OWN, 50), ("Linde", 50), where=[GERMANY]),
    )

    assert [name for _, _, name, _ in chains(work)] == [OWN, OWN, "Linde", "Cedar"]
    assert claims(work) == {
        "Germany": [(OWN, 25, 50, 50), ("Linde", 25, 50, 50), ("Sorrel", 50, 0, 0)]
    }
    assert [each.message for each in problems_of(work, version=version) if each.edit] == []
