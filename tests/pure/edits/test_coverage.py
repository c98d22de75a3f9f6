"""An edit that could not be checked is reported as such, never as passed."""

from ingest.edits.catalogue import EDITS, EDITS_30
from ingest.edits.coverage import State, by_reason, state_of, unchecked
from ingest.edits.registry import CHECKED, REPORTED_AS
from ingest.edits.rulebook import load_edits
from ingest.formats.cwr.versions import V21, V22, V30
from tests.builders import a_work, an_ack, checked

EVERY_EDIT = {edit.key: edit for edit in (*EDITS.values(), *EDITS_30.values())}


def not_checked_in(subject, version=V22, **options):
    return {edit.id for edit in checked(subject, version, **options).not_checked}


def test_every_standard_edit_that_needs_the_file_works_senders_or_ipi_is_implemented():
    due = [
        e
        for e in EVERY_EDIT.values()
        if not e.society and e.needs in ("file", "works", "senders", "ipi")
    ]
    assert [edit.id for edit in due if state_of(edit) is State.NOT_CHECKED] == []


def test_a_fault_with_two_numbers_is_reported_under_one_that_is_checked_and_no_milder():
    load_edits(V30)
    for edit_id, reported_as in REPORTED_AS.items():
        assert reported_as in CHECKED
        assert EVERY_EDIT[reported_as].severity.rank <= EVERY_EDIT[edit_id].severity.rank


def test_an_offline_check_lists_the_edits_that_need_outside_data():
    listed = not_checked_in(a_work())
    assert listed >= {"HDRF003", "NWRT013", "SPUF011", "SPUF025", "SWRF009"}
    assert "NWRT011" not in listed


def test_only_the_edits_of_records_in_the_file_are_listed():
    assert "ORNF009" not in not_checked_in(a_work())
    assert "ORNF009" in not_checked_in(a_work().add("ORN"))


def test_a_paired_record_lists_the_edits_of_its_pair():
    assert {"NWRT002", "SWRF009"} <= {e.id for e in unchecked({"REV", "OWR"}, version=V22)}


def test_an_original_work_lists_its_own_edits_and_not_those_of_an_entire_work():
    assert not_checked_in(a_work().add("VER")) & {"VERF008", "EWTF008"} == {"VERF008"}


def test_only_the_edits_of_the_files_version_are_listed():
    assert "RECF019" in not_checked_in(a_work().add("REC"), V22)
    assert "RECF019" not in not_checked_in(a_work().add("REC"), V21)


def test_an_acknowledgement_lists_no_edits_of_its_echo():
    assert not_checked_in(an_ack()) & {"ACKF001", "NWRT013"} == {"ACKF001"}


def test_a_societys_own_edits_are_listed_only_for_that_recipient():
    own = {"NWRF028", "NWRF029", "SPUF045"}  # Of GEMA, of SACEM, and of ICE, which serves GEMA.
    assert not_checked_in(a_work()) & own == set()
    assert not_checked_in(a_work(), recipient="058") & own == {"NWRF029"}
    assert not_checked_in(a_work(), recipient="035") & own == {"NWRF028", "SPUF045"}


def test_an_edit_is_not_listed_once_its_data_is_at_hand():
    listed = unchecked({"HDR", "NWR", "SPU"}, version=V22, had=("works", "senders"))
    assert {edit.id for edit in listed} & {"HDRF003", "NWRT013", "SPUF010"} == {"SPUF010"}


def test_unchecked_edits_are_gathered_under_their_reason():
    reasons = by_reason(EDITS[each] for each in ("SPUF010", "NWRT013", "SWRF009"))
    assert {reason: [edit.id for edit in edits] for reason, edits in reasons.items()} == {
        "IPI numbers are checked by their digits, but not looked up": ["SPUF010", "SWRF009"],
        "These need what is already registered": ["NWRT013"],
    }
