"""CWR 3.0 through the pipeline, the review queue and conflicts, beside 2.2."""

from datetime import date

import pytest
from django.core.files.storage import default_storage
from django.urls import reverse
from django_scopes import scopes_disabled

from ingest.edits.custom import CustomEdit
from ingest.edits.policy import Mode
from ingest.formats.cwr.filenames import parts_of
from ingest.formats.cwr.records import read_record
from ingest.formats.cwr.versions import V22, V30
from ingest.pipeline.inline import run_until_idle
from ingest.review import configuring, decisions
from tests.builders import a_file, a_transmission, a_work, an_agreement, checked
from tests.builders.cwr3 import a_licence, a_retraction, an_ack2, an_iswc_answer, an_iswc_request
from tests.conflicts.desk import NAMES, A, B, Desk, claim_of
from tests.iswc.agency import open_agency
from tests.pipeline.outcomes import edits, findings, is_registry_empty, replies, statuses
from tests.review.steps import NO_COMPOSER, decide, lyrics, queue, registered, set_edits
from tests.world import SOCIETY, Role
from works.registration.rulings import preview_ruling
from works.registration.services import withdraw_claim
from works.registration.transfers import transfer_claims

HALF_OF_IT = {"pr_share": 2500, "mr_share": 5000, "sr_share": 5000}


@pytest.fixture
def desk(world):
    return Desk(world)


def send(world, *drafts, **options):
    return world.send(*drafts, version=V30, **options)


def records_of(reply, version=V30):
    """It must pass `check`; only what it echoes may lose a field."""
    with default_storage.open(reply.path) as file:
        data = file.read()
    check = checked(data)
    assert (check.outcome, check.version) == ("accepted", version), check.findings
    return [read_record(line, version) for line in data.decode("latin-1").splitlines()]


def told(submission):
    """Each reply's type, with its statuses in order."""
    run_until_idle()
    return [
        " ".join([reply.file_type, *(r.transaction_status for r in acks_in(reply))])
        for reply in replies(submission)
    ]


def acks_in(reply):
    return [record for record in records_of(reply) if record.record_type == "ACK"]


def types_in(records):
    return " ".join(record.record_type for record in records[2:-2])


def test_ack1_says_what_the_edits_found_and_ack2_what_was_registered(world):
    name = "CW240007BRS_008_V3-0-0_SUB (1).zip"
    spoilt = a_work("W2", "Café au lait", iswc="T0000000001").add("WRI")
    open_agency(world)
    drafts = [a_work("W1"), spoilt, a_work("W3", "SHORT").set("SWT", pr_share=1)]
    sent = send(
        world, *drafts, a_retraction("W1"), a_retraction("W9"), an_iswc_request(), name=name
    )

    assert told(sent) == ["ACK1 RA RA RJ RA RA RA", "ACK2 SR CR DR UN"]
    assert statuses(sent) == ["SR", "CR", "RJ", "DR", "UN", "FA"]
    first, second = replies(sent)
    for sequence, reply in enumerate((first, second), 1):
        assert parts_of(reply.name)[1:] == (sequence, SOCIETY, "BRS", f"ACK{sequence}")
        assert records_of(reply)[0].file_name == reply.name
    assert types_in(records_of(first)) == "ACK ACK MSG MSG ACK MSG ACK ACK ACK ISA"
    work = "WRK SPU SPT SWR SWT PWR"
    assert types_in(records_of(second)) == f"ACK {work} ACK MSG {work} MSG ACK ACK"
    messages = [r for r in records_of(first) if r.record_type == "MSG"]
    cited = [m.original_record_type + m.message_level + m.validation_number for m in messages]
    assert cited == ["WRKF004", "WRKT003", "WRKT031"]
    acks = acks_in(second)
    assert [each.recipient_creation_number[-1:] for each in acks] == ["1", "2", "1", ""]
    assert acks[1].creation_title == "Café au lait"
    assert {each.original_file_name for each in acks} == {"CW240007BRS_008_V3-0-0.SUB"}

    editor, staff = world.browser(Role.EDITOR), world.browser(Role.REVIEWER)
    staff_page = reverse("admin:ingest_submission_change", args=[sent.pk])
    page = editor.get(f"/files/{sent.pk}/").text
    assert "4 of 6 transactions accepted" in page
    assert all(said in page for said in ("Unknown claim", "Retraction", "Download the latest ACK2"))
    assert "Registered and payable" in staff.get(staff_page).text
    upload = world.api(Role.EDITOR).get(f"/api/v1/uploads/{sent.pk}/").json()
    assert upload["counts"] == dict.fromkeys(statuses(sent), 1)


def test_a_check_foresees_the_answers_and_changes_nothing(world):
    sent = send(world, a_work(), a_retraction(), a_retraction("W2"), check_only=True)

    assert statuses(sent) == ["SR", "DR", "UN"]
    assert is_registry_empty()


@pytest.mark.parametrize(
    ("draft", "header", "words"),
    [
        (a_licence(), {}, "LIC is a report of licensed uses"),
        (an_iswc_answer(), {}, "ISA is an ISWC answer"),
        (an_ack2(), {"sender_type": "SO", "sender_code": SOCIETY}, "ACK is an acknowledgement"),
    ],
)
def test_a_file_that_is_not_for_a_society_is_refused_in_plain_words(world, draft, header, words):
    sent = send(world, draft, **header)

    assert (statuses(sent), told(sent)) == (["RJ"], ["ACK1 RJ"])
    assert any(words in problem for *_, problem in findings(sent))


def test_a_broken_file_gets_only_an_ack1_and_a_warning_does_not_let_a_file_run_twice(world):
    cut = a_transmission(a_work(), version=V30).without("TRL").as_bytes()
    assert told(world.send(cut)) == ["ACK1 RJ RJ"]
    assert told(world.send(b"\n", name="CW240002BRS_008_V3-0-0.SUB")) == ["ACK1 RJ"]

    odd = a_file(a_work(), version=V30, character_set="KOI8-R")  # HDRF008, a sender's edit in 2.2.
    world.send(odd)
    assert told(world.send(odd)) == ["ACK1 RA", "ACK2 SR"]


def test_a_claim_is_revised_in_either_version_and_comes_back_after_a_retraction(desk):
    world = desk.world
    world.send(a_work())
    number = desk.claim(A).work.number

    assert statuses(send(world, a_work(title="IN THREE"))) == ["SR"]
    assert statuses(world.send(a_work(title="IN TWO", record_type="REV"))) == ["AS"]
    assert statuses(send(world, a_retraction())) == ["DR"]
    assert "Claim given up after a dispute" in desk.last_event(A).reason
    assert statuses(send(world, a_retraction(retraction_reason="NW"))) == ["DR"]
    last = send(world, a_work(title="AGAIN"))
    assert (registered(), desk.claim(A).work.number) == ({"W1": "AGAIN"}, number)
    desk.do(A, withdraw_claim, claim=desk.claim(A))
    assert told(last) == ["ACK1 RA", "ACK2 SR", "ACK2 DR"]


def test_a_transferred_claim_cannot_be_retracted(desk):
    world = desk.world
    sent = send(world, a_work())
    accounts = {"source": world.account(A), "target": world.account(B)}
    desk.do(Role.SOCIETY_ADMIN, transfer_claims, **accounts, as_of=date(2024, 1, 1), reason="Sold.")

    assert told(sent)[2:] == ["ACK2 RJ"]
    assert told(send(world, a_retraction())) == ["ACK1 RA", "ACK2 LD"]


def test_a_society_registers_only_the_view_that_is_stated_for_it(desk):
    half = {"pr_share": 5000, "mr_share": 5000, "sr_share": 5000, "recipient_code": SOCIETY}
    ours = a_work().add("SPT", after="SPT", **half).add("SWT", after="SWT", **half)

    assert statuses(send(desk.world, ours)) == ["SR"]
    assert desk.paid() == {A: 50, None: 50}


def test_a_setting_a_waiver_and_the_queue_serve_both_versions(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    sent = send(world, *(lyrics(f"W{n}", f"VERSE {n}") for n in (1, 2, 3)))
    assert edits(sent) == ["WRKT022"] * 3
    assert {edit for _, edit, _ in queue()} == {NO_COMPOSER}

    assert statuses(send(world, a_retraction("W3"))) == ["DR"]
    decide(world, decisions.reject, where={"number": "W1"}, note="No tune.", run=False)
    decide(world, decisions.waive, reason="Spoken word.")

    assert told(sent) == ["ACK1 RA RA RA", "ACK1 RJ", "ACK2 SR"]
    assert registered() == {"W2": "VERSE 2"}
    notes = [r for r in records_of(replies(sent)[1]) if r.record_type == "MSG"]
    assert {(m.original_record_type, m.validation_number) for m in notes} == {("WRK", "022")}


def test_a_missing_agreement_number_is_na_and_a_wrong_one_wa(world):
    world.send(an_agreement(society_agreement_number="S1"))
    set_edits(world, PWRF014="reject", PWRF017="reject", NWRT500="reject")

    def citing(work_number, number, recipient=SOCIETY):
        work = a_work(work_number, f"SONG {work_number}")
        return work.set("PWR", society_agreement_number=number, recipient_code=recipient)

    far = a_work("W5").set("SPT", tis_code="0392").set("SWT", tis_code="0392")
    far = far.set("PWR", society_agreement_number="S1", recipient_code=SOCIETY)
    cited = [citing("W1", "S1"), citing("W2", ""), citing("W3", "G7", "035"), citing("W4", "S9")]
    sent = send(world, *cited, far)
    assert told(sent) == ["ACK1 RA NA NA WA NP", "ACK2 SR"]

    decide(world, decisions.reject, where={"number": "W4"}, note="Not ours.")
    assert told(sent)[2:] == ["ACK1 WA"]


def test_a_societys_added_edit_finds_its_field_where_3_0_has_it(desk):
    for edit in (
        CustomEdit("", "required", record="NWR", field="iswc"),
        CustomEdit("", "list", record="SWR", field="pr_society", values=("008",)),
        CustomEdit("", "required", record="NWR", field="contact_name"),  # 3.0 cannot say it.
    ):
        desk.do(Role.SOCIETY_ADMIN, configuring.save_added_edit, edit=edit, mode=Mode.REJECT)
    sent = send(desk.world, a_work())

    assert (edits(sent), told(sent)) == (["WRKF501", "SWTF502"], ["ACK1 RJ"])
    assert [edit for _, edit, _ in queue()] == ["NWRF501", "SWRF502"]


@pytest.mark.parametrize("versions", [(V22, V30), (V30, V22), (V30, V30)])
def test_claims_conflict_across_versions_and_each_side_reads_the_other_in_its_own(desk, versions):
    serious = {"distribution_category": "SER", "duration": "001500"}
    sent = {}
    for who, version in zip((A, B), versions, strict=True):
        claim = claim_of(who, share=50, number=f"OWN{who[0].upper()}", **serious).add("IND")
        if version is V30:  # These are the publisher's own business.
            claim = claim.add("SPT", after="SPT", tis_code="0392", inclusion_indicator="E")
            claim = claim.add("SPT", after="SPT#2", tis_code="0392", **HALF_OF_IT)
            claim = claim.set("SPT#3", society_agreement_number="SECRET")
        sent[who] = desk.world.send(claim, by=who, version=version), version
    run_until_idle()

    assert desk.states() == ["rival_claim open"]
    for who, rival in ((A, B), (B, A)):
        submission, version = sent[who]
        records = records_of(replies(submission)[-1], version)
        existing = records[[r.record_type for r in records].index("EXC") :]
        assert records[2].transaction_status == "CO"
        assert existing[1].name == NAMES[rival]
        assert not any(
            word in r.text for r in existing for word in ("SECRET", f"OWN{rival[0].upper()}")
        )
        assert version is V30 or existing[1].shares == (2500, 5000, 5000)

    with desk.world.acting_as(Role.REVIEWER) as by:
        foreseen = preview_ruling(conflict=desk.cases()[0], decision="uphold", by=by).statuses
    desk.rule(desk.cases()[0], "uphold")
    run_until_idle()
    with scopes_disabled():
        answers = [sent[who][0].results.get().status for who in (A, B)]
    assert answers == [foreseen[desk.claim(who, f"OWN{who[0].upper()}").pk] for who in (A, B)]
    assert answers == ["SR" if versions[0] is V30 else "AS", "RJ" if versions[1] is V30 else "RC"]


def test_an_exc_that_would_fail_the_edits_of_3_0_is_left_out_of_the_answer(desk):
    desk.send(A, claim_of(A).set("SPU", ipi_name_number="00123456791"))
    sent = send(desk.world, claim_of(B), by=B)

    assert told(sent) == ["ACK1 RA", "ACK2 CO"]
    assert "EXC" not in types_in(records_of(replies(sent)[1]))


def test_a_ruling_outlasts_a_change_of_version_and_a_retraction_ends_a_case(desk):
    world = desk.world
    desk.rule(desk.rivals(), "uphold")
    assert told(send(world, claim_of(B), by=B)) == ["ACK1 RA", "ACK2 RJ"]
    assert desk.states() == ["rival_claim ruling"]

    other = {"number": "W2", "title": "NEW MOSS"}
    earlier = send(world, claim_of(A, **other))
    world.send(claim_of(B, **other), by=B)
    run_until_idle()
    send(world, a_retraction("W2"), by=B)
    assert told(earlier) == ["ACK1 RA", "ACK2 SR", "ACK2 CO", "ACK2 SR"]
