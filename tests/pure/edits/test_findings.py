"""How many faults are reported, where, and in what words."""

import pytest

from ingest.edits.facts import Senders
from ingest.formats.cwr.versions import V22, V30
from tests.builders import (
    SENDER,
    SENDER_IPI,
    a_file,
    a_transmission,
    a_work,
    an_agreement,
    checked,
    edits_broken_by,
    findings_of,
    inspected,
    ipi_of,
)
from tests.builders.checking import findings_given
from tests.builders.cwr3 import a_wrk
from tests.pure.edits.examples.acknowledgements import SENT
from tests.pure.edits.examples.subjects import (
    ACQUIRED,
    EUROPE,
    FRANCE,
    PUBLISHERS_SHARE,
    WORK,
    WORLD,
    co_published,
    holding,
    joined_by,
    sub_published,
)


def with_blank_titles(count, work=WORK):
    for _ in range(count):
        work = work.add("ALT", title="")
    return work


def test_all_faults_of_a_transaction_are_reported_each_at_its_line():
    work = a_work(language_code="XX", iswc="T1").set("SPU", mr_share=9000, pr_society="998")
    work = work.set("SWR", first_name="Ivy").add("ALT", title="")

    assert sorted((f.line, f.edit, f.field) for f in findings_of(work)) == [
        (3, "NWRF002", "language_code"),
        (3, "NWRF004", "iswc"),
        (3, "NWRT011", ""),
        (4, "SPUF012", "pr_society"),
        (6, "SWRF030", "first_name"),
        (9, "ALTF001", "title"),
    ]


def test_a_rejected_transaction_leaves_its_neighbours_standing():
    check = checked(a_file(a_work("W1"), a_work("W2", title=""), a_work("W3")))

    assert (check.outcome, check.accepted, check.rejected) == ("partly_rejected", 2, 1)


@pytest.mark.parametrize(("faults", "omitted"), [(200, 0), (201, 1)])
def test_200_findings_are_kept_and_the_rest_are_counted_and_take_effect(faults, omitted):
    verdict = inspected(with_blank_titles(faults)).verdict

    assert (len(verdict.findings), verdict.omitted, len(verdict.dropped)) == (200, omitted, faults)


def test_the_reason_for_a_rejection_is_kept_when_it_comes_past_the_limit():
    check = checked(with_blank_titles(200, WORK.set("SPU", mr_share=9000)))

    assert (len(check.findings), check.omitted_findings, check.rejected) == (200, 1, 1)
    assert "NWRT011" in {finding.edit for finding in check.findings}


def test_a_share_that_is_no_number_is_not_counted_in_a_total():
    assert [finding.edit for finding in findings_of(WORK.set("SPU", pr_share="HALF"))] == [
        "SPUF013"
    ]


@pytest.mark.parametrize(("time", "warnings"), [("235959", 0), ("000000", 0), ("240000", 1)])
def test_a_creation_time_past_the_end_of_the_day_is_a_warning(time, warnings):
    findings = findings_of(a_file(WORK, creation_time=time))

    assert [finding.severity for finding in findings] == ["warning"] * warnings


OVERLAP = sub_published(
    {WORLD: PUBLISHERS_SHARE, EUROPE: None, FRANCE: (50, 100, 0)}, {EUROPE: (0, 5, 0)}
)
MESSAGES = [
    ("SPUF013", WORK.set("SPU", pr_share=5001), ["50.01%", "from 0 to 50%", "Correct the share"]),
    ("NWRF024", a_work(title="CAFÉ"), ['"É" at column 23', "capitals A to Z", "Write it"]),
    ("NWRT011", WORK.set("SPU", mr_share=9993), ["mechanical", "99.93%", "100%", "Correct"]),
    ("NWRT014", OVERLAP, ["105%", "mechanical right in France;", "100%", "Lower"]),
    ("SPUR003", joined_by(WORK.with_publisher(), "SE", mr=5), ["5% of the mechanical", "to zero"]),
    (
        "SPUR003",
        joined_by(ACQUIRED, "AM").set("SPU#3", sr_share="X"),
        ['"X" of the synchronisation'],
    ),
    ("NWRT026", ACQUIRED.set("SPU", pr_share=1), ["0.01% of the performing", "nothing", "Move"]),
    ("NWRT015", holding("SWR", designation="PA"), [": PA;", "C, A or CA", "Add"]),
    ("SPTF013", holding("SPT", sequence_number=5), ["must be 001"]),
    ("PWRF007", holding("PWR", publisher_sequence=7), ['"07"', "has 01", "Enter"]),
]


@pytest.mark.parametrize(("edit_id", "work", "parts"), MESSAGES, ids=[row[0] for row in MESSAGES])
def test_a_message_says_what_was_found_what_is_allowed_and_what_to_do(edit_id, work, parts):
    (message,) = [finding.message for finding in findings_of(work) if finding.edit == edit_id]

    assert [part for part in parts if part not in message] == [], message


def test_a_message_gives_the_last_record_that_an_answer_may_cite():
    (finding,) = findings_given(SENT, holding("MSG", original_record_sequence=6), V22)

    assert "ends at 5." in finding.message


def test_a_refused_sender_is_told_whom_the_account_may_send_for():
    sent = a_transmission(WORK, sender_ipi=ipi_of("YARROW EDITIONS"))
    (finding,) = findings_given(Senders({SENDER_IPI: SENDER}), sent, V22)

    assert f"may send for {SENDER_IPI}." in finding.message


def test_records_are_still_counted_past_the_first_thousand_of_a_transaction():
    file = a_transmission(with_blank_titles(1000)).set("ALT#1000", record_sequence=7)

    assert "PFXF006" in edits_broken_by(file)


def test_chains_that_count_up_from_zero_are_one_fault():
    work = co_published(publisher_sequence=1).set("SPU", publisher_sequence=0)

    assert [f.line for f in findings_of(work) if f.edit == "SPUF001"] == [4]


def test_publishers_that_all_lack_a_territory_are_one_fault():
    assert [f.line for f in findings_of(co_published().without("SPT")) if f.edit == "NWRT007"] == [
        4
    ]


def test_a_gap_in_the_count_of_territories_costs_only_the_record_after_it():
    work = a_wrk().with_publisher(collects={WORLD: PUBLISHERS_SHARE, EUROPE: None, "0392": None})
    work = work.set("SPT#2", sequence_number=3).set("SPT#3", sequence_number=4)

    assert [f.line for f in findings_of(work, V30) if f.edit == "SPTF009"] == [6]


def test_an_agreement_that_too_many_works_cite_is_counted_as_rejected():
    works = [a_work(each).set("SPU", submitter_agreement_number="A1") for each in ("W1", "W2")]
    check = checked(a_file(an_agreement("A1", number_of_works=1), *works))

    assert ([f.edit for f in check.findings], check.accepted, check.rejected) == (["AGRT004"], 2, 1)
