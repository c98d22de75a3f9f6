from copy import deepcopy

import pytest

from ingest.convert.fitting import fit
from ingest.convert.notes import Kind
from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.records import read_record, write_record
from ingest.formats.cwr.to_domain import to_work
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import V21, V22, V30
from tests.builders import a_work
from tests.builders.checking import inspected
from tests.pure.convert.drafts import EUROPE, GERMANY, WORLD
from tests.pure.specimens import a_full_work
from works.domain.work import IswcAnswer, Origin, Recording, TerritoryShare


def work_of(draft):
    return to_work(inspected(draft).transaction)


def through(work, version, kind="NWR"):
    lines = [write_record(each, version) for each in work_records(work, version, kind)]
    return to_work(Transaction([read_record(line, version) for line in lines], version))


def said(notes, kind):
    return [f"{note.subject}: {note.detail}" for note in notes if note.kind is kind]


def stated(party):
    return [(t.inclusion_indicator, t.tis_code, t.pr_share, t.mr_share) for t in party.territories]


def in_3():
    return fit(work_of(a_full_work()), V30).work


def test_a_work_that_fits_is_neither_changed_nor_remarked_on():
    work = work_of(a_full_work())
    assert fit(work, V22) == (work, [])


@pytest.mark.parametrize("version", [V21, V30])
def test_the_given_work_is_left_alone_and_the_fitted_one_is_written_whole(version):
    work = work_of(a_full_work())
    before = deepcopy(work)
    fitted = fit(work, version).work
    assert work == before != fitted
    assert through(fitted, version) == fitted


@pytest.mark.parametrize(
    ("kind", "types"),
    [
        ("DRW", "DRW XRF"),
        ("ISR", "ISR WRI WRI"),
        ("ISA", "ISA WRI WRI"),
        ("LIC", "LIC SPU SPT SPT SPU SPT ALT NAT PER NPR REC NRC FTV XRF"),
    ],
)
def test_each_transaction_of_cwr_3_has_its_own_records(kind, types):
    work = in_3()
    work.retraction_reason, work.iswc_answer = "RQ", IswcAnswer(original_group_id=2)
    work.recordings.append(Recording(recording_title="Лодка", native=True, script_code="Cyrl"))
    work.productions.append(Origin(intended_purpose="FIL", production_title="DUSK"))

    fitted = fit(work, V30, kind).work
    read = through(fitted, V30, kind)

    assert " ".join(each.record_type for each in work_records(fitted, V30, kind)) == types
    assert (read.title, read.iswc, read.recordings) == (work.title, work.iswc, fitted.recordings)
    assert read.retraction_reason == ("RQ" if kind == "DRW" else "")
    assert read.iswc_answer == (work.iswc_answer if kind == "ISA" else None)


def test_what_cwr_3_cannot_hold_is_listed_without_private_numbers():
    draft = a_full_work().set("SWR", tax_id="123456789").set("REC", album_title="LAMPS")
    lost = said(fit(work_of(draft), V30).notes, Kind.LOST)
    assert "Ownership shares: IDA FENNEL: PR 25%" in lost
    assert {"Writer: tax id: ", "Recording: album title: LAMPS"} < set(lost)
    assert "Notes to societies (ARI): " in lost


def test_parties_with_no_territories_collect_what_they_own_and_it_is_said():
    draft = (
        a_work()
        .with_publisher(pr=25, mr=50, sr=50, collects={GERMANY: (25, 50, 50)})
        .with_publisher("TEASEL", pr=25, mr=50, sr=50, controlled=False)
        .with_writer(pr=25)
        .with_writer("SORREL", pr=25, controlled=False, designation="")
    )
    work, notes = fit(work_of(draft), V30)
    assert stated(work.publishers[1]) == [("I", GERMANY, 2500, 5000)]
    assert stated(work.writers[1]) == [("I", WORLD, 2500, 0)]
    assert [note.detail for note in notes if note.kind is Kind.DERIVED] == [
        "TEASEL: PR 25%, MR 50%, SR 50% in Germany",
        "SORREL: PR 25% in World",
        "SORREL: CA",
    ]


def test_what_a_chain_does_not_claim_goes_to_an_unknown_publisher_never_to_the_chain():
    work, notes = fit(work_of(a_work().with_publisher(collects={WORLD: (50, 60, 0)})), V30)
    assert [stated(each) for each in work.publishers] == [
        [("I", WORLD, 5000, 6000)],
        [("I", WORLD, 0, 4000)],
    ]
    assert (work.publishers[1].controlled, work.publishers[1].unknown_indicator) == (False, "Y")
    assert said(notes, Kind.DERIVED) == [
        "An unknown publisher, for what nobody collects: MR 40% in World"
    ]


def test_nothing_is_derived_beside_a_territory_that_is_no_tis_code():
    _, notes = fit(work_of(a_work().set("SPT", tis_code="9999")), V30)
    assert said(notes, Kind.DERIVED) == []


def test_what_a_writer_does_not_claim_goes_to_an_uncontrolled_record_and_it_is_said():
    given = work_of(a_work().with_writer(collects={EUROPE: (50, 0, 0)}))
    work, notes = fit(given, V30)
    assert [(w.last_name, w.controlled) for w in work.writers] == [
        ("FENNEL", True),
        ("FENNEL", False),
    ]
    assert [each.partition("FENNEL: ")[2] for each in said(notes, Kind.DERIVED)] == [
        "PR 50% in World except Europe",
        "SR 0.01% in World except Europe",
        "SR 0.01% in Europe",
    ]
    assert fit(through(work, V30), V22).work.writers == given.writers


def test_a_work_in_the_public_domain_goes_to_cwr_3_and_back_with_no_claim_added():
    free = a_work().with_publisher(pr=0).with_writer("PUBLIC DOMAIN", pr=0, controlled=False)
    work = fit(given := work_of(free), V30).work
    assert [(t.controlled, t.sr_share) for t in work.writers[0].territories] == [(False, 1)]
    back = fit(through(work, V30), V22).work
    assert [(p.shares, p.territories) for p in back.parties] == [
        (p.shares, p.territories) for p in given.parties
    ]


def test_an_original_publishers_agreement_goes_to_pwr_and_comes_back():
    work = work_of(a_work().set("SPU", agreement_type="OS", society_agreement_number="77"))
    by_type = {each.record_type: each for each in work_records(fit(work, V30).work, V30)}
    assert (by_type["PWR"].society_agreement_number, by_type["PWR"].recipient_code) == (
        "77",
        "0000",
    )
    assert by_type["SPT"].society_agreement_number == ""
    assert fit(through(fit(work, V30).work, V30), V22).work.publishers == work.publishers


def test_ownership_comes_from_collection_and_each_share_is_said():
    work, notes = fit(in_3(), V22)
    assert [party.shares for party in work.parties] == [
        party.shares for party in work_of(a_full_work()).parties
    ]
    assert len(said(notes, Kind.DERIVED)) == 4


@pytest.mark.parametrize(("recipient", "share"), [("", 5000), ("052", 5000), ("035", 4000)])
def test_cwr_2_keeps_the_shares_stated_for_its_recipient(recipient, share):
    work = in_3()
    view = TerritoryShare(tis_code=WORLD, mr_share=4000, controlled=False, recipient_code="035")
    work.publishers[2].territories.append(view)
    fitted, notes = fit(work, V22, recipient=recipient)
    assert [each.mr_share for each in fitted.publishers[2].territories] == [share]
    assert any("societ" in each for each in said(notes, Kind.LOST))


def test_accents_leave_titles_and_names_for_the_non_roman_records():
    work = work_of(a_work())
    work.title, work.writers[0].last_name, work.publishers[0].name = "Déjà vu", "Müßig", "Bramble"
    fitted = fit(work, V22).work
    assert (fitted.title, fitted.other_titles[0].title) == ("DEJA VU", "Déjà vu")
    assert (fitted.writers[0].last_name, fitted.writers[0].native_name.name) == ("MUSSIG", "Müßig")
    assert (fitted.publishers[0].name, fitted.publishers[0].native_name) == ("BRAMBLE", None)
