"""Looking up agreements and interested parties."""

from datetime import date

import pytest

from ingest.edits.catalogue import EDITS
from ingest.edits.facts import Senders
from ingest.edits.policy import supplied_numbers
from ingest.edits.reference import Cited, ListedFacts, ipi_fields
from ingest.formats.cwr.versions import V22
from tests.builders import SENDER, SENDER_IPI, a_file, inspected, ipi_of, party_number_of
from tests.builders.checking import findings_given
from tests.builders.societies import Society, filed, on_file
from tests.pure.edits.examples.on_file import ADMINISTERED, BY_WAY_OF, granted
from tests.pure.edits.examples.subjects import AGREEMENT, WORK, holding
from works.domain.identifiers import ipi_base_number_from
from works.domain.listed import PUBLISHER, WRITER, ListedParty

BASE, OTHER_BASE = map(ipi_base_number_from, ("000000101", "000000102"))
IVY = ListedParty(ipi_of("FENNEL"), BASE, "Fennel", "Ivy", WRITER, "052")
BRAMBLE = ListedParty(SENDER_IPI, "", "Bramble Songs", "", PUBLISHER)
NAMESAKE = IVY._replace(ipi_name_number=ipi_of("NAMESAKE"), ipi_base_number=OTHER_BASE)
LOOKED_UP = [(kind, c.edit.id, c.field) for kind, checks in ipi_fields(V22).items() for c in checks]


def listing(*parties):
    return Society(listed=ListedFacts(iter(parties)))


@pytest.mark.parametrize(
    ("terms", "until"),
    [
        ({}, None),
        ({"end_date": date(2022, 1, 1)}, date(2022, 1, 1)),
        ({"end_date": date(2022, 1, 1), "retention_end_date": date(2023, 1, 1)}, date(2023, 1, 1)),
        ({"end_date": date(2022, 1, 1), "post_term_end_date": date(2025, 1, 1)}, date(2025, 1, 1)),
        ({"end_date": date(2022, 1, 1), "post_term_status": "O"}, None),
    ],
)
def test_collection_lasts_until_the_latest_date(terms, until):
    assert filed(**terms).terms.collects_until == until


def test_the_standard_edits_wait_until_the_submitter_has_an_agreement():
    society = Society(agreements=on_file(submitter_has_any=False))
    assert society.edits_broken_by(ADMINISTERED) == []
    society.reference.agreements.learn(filed())
    assert society.edits_broken_by(ADMINISTERED) == ["SPUR004"]


def test_a_revised_agreement_replaces_the_earlier_one_and_keeps_its_numbers():
    facts = on_file(
        granted(society_agreement_number="OLD"), filed(is_own=False, society_number="S2")
    )
    facts.learn(granted("TEASEL MUSIC", id=0, society_number=""))
    assert (len(facts.filed), facts.numbered("OLD"), facts.numbered("S1").id) == (2, None, 7)
    assert Society(agreements=facts).edits_broken_by(ADMINISTERED) == ["SPUR004"]


@pytest.mark.parametrize(
    ("ipi", "is_own", "broken"),
    [("", True, []), ("", False, ["SPUR004"]), (ipi_of("TEASEL MUSIC"), True, ["SPUR004"])],
)
def test_a_party_number_matches_only_in_an_own_agreement_with_no_ipi_number(ipi, is_own, broken):
    agreement = granted(is_own=is_own)
    agreement.terms.assignor.ipi_name_number = ipi
    assert Society(agreements=on_file(agreement)).edits_broken_by(ADMINISTERED) == broken


def test_what_transactions_cite_is_gathered_with_sacems_halves():
    work = BY_WAY_OF.set("PWR", submitter_agreement_number="A9").set("NWR", iswc="T0345246801")
    work = work.set("SWR", first_name="IVY", ipi_name_number="", ipi_base_number=BASE)
    passing_on = (SENDER, "TEASEL MUSIC")
    assert Cited.by([inspected(work).transaction]) == Cited(
        submitter_agreements={"A9"},
        society_agreements={"00000010000002", "0000001", "0000002"},
        assignors={*map(ipi_of, passing_on), *map(party_number_of, passing_on)},
        ipi_name_numbers={*map(ipi_of, passing_on), ipi_of("YARROW EDITIONS")},
        ipi_base_numbers={BASE},
        name_keys={"FENNEL IVY"},
        iswcs={"T0345246801"},
    )


def test_every_edit_that_needs_the_list_looks_its_number_up():
    due = {edit.id for edit in EDITS.values() if edit.needs == "ipi"}
    assert {edit_id for _, edit_id, _ in LOOKED_UP} | {"HDRF013"} == due


@pytest.mark.parametrize(("record", "edit_id", "field"), LOOKED_UP)
def test_a_number_that_is_not_listed_is_dropped(record, edit_id, field):
    party = NAMESAKE._replace(kind=PUBLISHER if record.endswith("PU") else WRITER)
    subject = holding(record, **{field: OTHER_BASE if "base" in field else party.ipi_name_number})
    assert listing(IVY, BRAMBLE, party).edits_broken_by(subject) == []
    verdict = listing(IVY, BRAMBLE).judged(subject).verdict
    assert [finding.edit for finding in verdict.findings] == [edit_id]
    assert [default[1:] for default in verdict.defaults] == [(field, "")]


def test_a_writers_number_is_not_a_publishers():
    swapped = WORK.set("SPU", ipi_name_number=IVY.ipi_name_number).set(
        "SWR", ipi_name_number=SENDER_IPI
    )
    assert listing(IVY, BRAMBLE).edits_broken_by(swapped) == ["SPUF010", "SWRF009"]


def test_a_finding_says_what_kind_of_party_the_list_lacks():
    work = WORK.set("SWR", ipi_base_number=BASE)
    said = [finding.problem.split("; ")[1].split(" in ")[0] for finding in listing().findings(work)]
    assert said == ["no publisher", "no writer", "no party"]


def test_a_number_that_its_digits_dropped_is_reported_once():
    assert listing(BRAMBLE).edits_broken_by(WORK.set("SWR", ipi_name_number="12")) == ["SWRF009"]


@pytest.mark.parametrize(("writers", "broken"), [({SENDER_IPI}, []), (set(), ["HDRF013"])])
def test_a_writer_who_sends_is_looked_up(writers, broken):
    senders = Senders({SENDER_IPI: SENDER}, is_listed_writer=writers.__contains__)
    assert [f.edit for f in findings_given(senders, a_file(WORK, sender_type="WR"))] == broken


BOTH = [IVY.ipi_name_number, BASE]


@pytest.mark.parametrize(
    ("sent", "others", "supplied"),
    [
        ({"ipi_name_number": IVY.ipi_name_number}, [NAMESAKE], [BASE]),
        ({"ipi_base_number": BASE}, [NAMESAKE], [IVY.ipi_name_number]),
        ({"ipi_base_number": BASE, "last_name": "ALIAS"}, [], []),
        ({}, [], BOTH),
        ({"ipi_name_number": "12"}, [], BOTH),
        ({"pr_society": "", "mr_society": "044"}, [], BOTH),
        ({}, [NAMESAKE._replace(kind=PUBLISHER)], BOTH),
        ({}, [NAMESAKE], []),
        ({"pr_society": "010"}, [], []),
        ({"first_name": ""}, [NAMESAKE._replace(first_name="")], []),
        ({"ipi_name_number": NAMESAKE.ipi_name_number}, [], []),
    ],
)
def test_a_writers_numbers_are_supplied_only_when_there_is_no_doubt(sent, others, supplied):
    society = listing(IVY, BRAMBLE, *others)
    work = WORK.set("SWR", **{"first_name": "IVY", "ipi_name_number": ""} | sent)
    found = supplied_numbers(society.judged(work).transaction, society.reference.listed)
    assert [value for _, _, value in found] == supplied


def test_the_parties_to_an_agreement_are_supplied_too():
    agreement = AGREEMENT.set("IPA", first_name="IVY").set("IPA#2", ipi_name_number="")
    assert supplied_numbers(inspected(agreement).transaction, ListedFacts([IVY, BRAMBLE])) == [
        (5, "ipi_base_number", BASE),
        (6, "ipi_name_number", SENDER_IPI),
    ]
