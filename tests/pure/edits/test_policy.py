"""A society's settings: modes, waivers, adopted edits and previews."""

import io
from copy import deepcopy

import pytest

from ingest.edits.catalogue import EDITS
from ingest.edits.coverage import State, state_of, unchecked
from ingest.edits.findings import HELD, RR, TR, WARNING, Verdict
from ingest.edits.policy import (
    NO_INTEREST,
    NP_EDITS,
    Mode,
    Policy,
    default_mode,
    home_countries,
    society_edits,
    would_fail,
)
from ingest.edits.reference import Reference
from ingest.edits.report import FileCheck
from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_file, an_agreement, edits_broken_by, inspected, zipped
from tests.builders.societies import Society, filed, on_file
from tests.pure.edits.examples import EXAMPLES
from tests.pure.edits.examples.on_file import (
    BY_WAY_OF,
    IN_FRANCE,
    IN_SPAIN,
    SECOND,
    STRANGER,
    YESTERDAY,
    granted,
)
from tests.pure.edits.examples.societies import (
    NUMBERED,
    SACEM,
    SPAIN,
    SPECIFIC,
    UNKNOWN,
    affiliated,
    appointing,
)
from tests.pure.edits.examples.subjects import OTHER_WRITER, WORK, co_published
from works.domain.territories import countries_of

NAMELESS = UNKNOWN.set("SPU", **SACEM).add("OWT", pr_share=2500).add("ALT")
CITING = WORK.set("PWR", **NUMBERED)


def failing_examples(edit):
    return [each for each in EXAMPLES.get(edit.id, ()) if each.fails]


def test_every_edit_that_names_a_society_or_needs_agreements_is_implemented():
    due = [edit for edit in EDITS.values() if edit.society or edit.needs == "agreements"]
    assert [edit.id for edit in due if state_of(edit) is State.NOT_CHECKED] == []


@pytest.mark.parametrize("edit", society_edits(), ids=lambda edit: edit.id)
def test_a_societys_edit_is_not_applied_for_another_recipient(edit):
    for example in failing_examples(edit):
        assert edits_broken_by(example.built(V22), recipient="008") == []


@pytest.mark.parametrize(
    "edit", [edit for edit in society_edits() if edit.needs == "agreements"], ids=lambda e: e.id
)
def test_one_fault_in_an_agreement_gives_one_finding(edit):
    for example in failing_examples(edit):
        assert [finding.edit for finding in example.findings(V22)] == [edit.id]


def test_a_fault_is_not_left_to_an_edit_that_is_set_more_mildly():
    work, facts = appointing(SPAIN), on_file(granted())
    assert Society("072", agreements=facts).edits_broken_by(work) == ["SPUR011"]
    lenient = Society("072", {"SPUR011": Mode.WARN}, agreements=facts)
    assert lenient.judged(work).verdict.rejected_by == ["NWRT035"]


def test_the_wrong_sub_publisher_is_still_a_gap_in_the_chain_when_its_own_edit_is_off():
    lenient = Society("072", {"NWRT050": Mode.OFF}, agreements=on_file(granted(acquirer=STRANGER)))
    assert lenient.edits_broken_by(IN_SPAIN) == ["NWRT049"]


def test_two_linked_agreements_are_examined_only_once_both_are_approved():
    first = granted(acquirer=STRANGER, society_number="0000001", is_approved=False)
    facts = on_file(first, SECOND._replace(is_own=False), submitter_has_any=False)
    society = Society("058", {"SPUF045": Mode.REJECT}, agreements=facts)
    assert society.edits_broken_by(BY_WAY_OF) == ["SPUF039"]


def test_by_default_a_society_rejects_by_its_own_edits_and_no_others():
    assert Policy("034").in_force == {"NWRT032": Mode.REJECT}
    assert Policy("008").in_force == Policy("").in_force == {}
    assert default_mode(EDITS[NO_INTEREST], "052") is Mode.OFF
    assert {edit.id for edit in society_edits()} > NP_EDITS & EDITS.keys()


def test_a_policy_needs_only_what_its_edits_in_force_need():
    assert Policy("008").needs == set()
    assert Policy("058").needs == {"file", "agreements", "iswc-block"}
    assert Policy("058", {"NWRF029": Mode.OFF, "WRKF023": Mode.OFF}).needs == {"file", "agreements"}


def test_a_societys_home_is_its_country():
    assert home_countries("035") == countries_of("0276")
    assert home_countries("000") == home_countries("") == 0


@pytest.mark.parametrize(
    ("mode", "severities", "rejected_by", "held_by"),
    [
        (Mode.REJECT, [TR], ["NWRT032"], []),
        (Mode.HOLD, [HELD], [], ["NWRT032"]),
        (Mode.WARN, [WARNING], [], []),
        (Mode.OFF, [], [], []),
    ],
)
def test_the_mode_decides_what_a_fault_does(mode, severities, rejected_by, held_by):
    judged = Society("034", {"NWRT032": mode}).judged(OTHER_WRITER)
    verdict = Verdict.from_plain(judged.verdict.to_plain())
    assert [(f.edit, f.severity) for f in verdict.findings] == [("NWRT032", s) for s in severities]
    assert (verdict.rejected_by, verdict.held_by) == (rejected_by, held_by)
    assert [(f.edit, f.mode) for f in judged.failures] == [(e, mode) for e in rejected_by + held_by]


def test_a_society_may_adopt_anothers_edit():
    assert Society("008", {"NWRT032": Mode.HOLD}).judged(OTHER_WRITER).verdict.held_by == [
        "NWRT032"
    ]


def test_an_edit_numbered_twice_has_one_setting_and_one_finding():
    assert "PWRF006" not in [edit.id for edit in society_edits()]
    assert Society("101").edits_broken_by(affiliated("010", "021")) == ["NWRT048"]
    assert Society("101", {"PWRF006": Mode.OFF}).edits_broken_by(affiliated("010", "021")) == []


def test_an_edit_of_2_2_passes_a_2_1_file_by():
    assert Society("052").edits_broken_by(WORK, V21) == []


def test_an_edit_broken_twice_is_one_failure():
    work = WORK.with_writer("UNKNOWN", pr=25).with_writer("INCONNU", pr=25)
    judged = Society("072").judged(work)
    assert [finding.edit for finding in judged.verdict.findings] == ["SWRF028", "SWRF028"]
    assert [failure.finding for failure in judged.failures] == judged.verdict.findings[:1]


@pytest.mark.parametrize("mode", [Mode.REJECT, Mode.HOLD])
def test_a_waived_edit_only_warns_and_says_so(mode):
    judged = Society("034", {"NWRT032": mode}).judged(OTHER_WRITER, waived={"NWRT032"})
    (finding,) = judged.verdict.findings
    assert (finding.edit, finding.severity, judged.failures) == ("NWRT032", WARNING, [])
    assert "waived" in finding.problem


def test_a_rejected_record_goes_with_its_dependants_and_is_no_failure():
    judged = Society("058").judged(NAMELESS)
    assert [finding.severity for finding in judged.verdict.findings] == [RR]
    assert [r.record_type for r in judged.transaction.records][-2:] == ["PWR", "ALT"]
    assert judged.failures == []


def test_a_held_record_is_kept():
    judged = Society("058", {"SWRF031": Mode.HOLD}).judged(NAMELESS)
    assert (judged.verdict.dropped, judged.verdict.changed) == ([], False)
    assert [failure.edit for failure in judged.failures] == ["SWRF031"]


def test_a_loss_never_sets_off_a_societys_edit():
    assert Society("058", {"NWRT036": Mode.REJECT}).edits_broken_by(NAMELESS) == ["SWRF031"]
    mistyped = WORK.set("SPU", pr_society="072", agreement_type="XX")
    assert edits_broken_by(mistyped, recipient="072") == ["SPUF030"]


def test_a_fault_in_one_record_does_not_make_a_fault_of_a_loss_in_another():
    work = co_published(pr_society="072").set("SPU", pr_society="072", agreement_type="XX")
    found = [(each.edit, each.line) for each in Society("072").findings(work)]
    assert found == [("SPUF030", 4), ("SPUR012", 6)]


@pytest.mark.parametrize(
    ("work", "agreements", "said"),
    [
        (IN_FRANCE, [granted(STRANGER)], "The assignor of agreement "),
        (BY_WAY_OF, [SECOND._replace(society_number="0000001"), SECOND], "of the first agreement"),
    ],
)
def test_sacem_says_which_of_two_agreements_has_the_wrong_assignor(work, agreements, said):
    findings = Society("058", agreements=on_file(*agreements)).findings(work)
    (problem,) = [each.problem for each in findings if each.edit == "SPUF046"]
    assert said in problem


def test_a_societys_edit_sees_a_number_that_a_standard_edit_then_drops():
    assert Society("052", agreements=on_file()).edits_broken_by(CITING) == ["PWRF017", "PWRF004"]


def test_a_failure_names_the_agreement_that_it_was_compared_with():
    (failure,) = (
        Society("052", agreements=on_file(filed(end_date=YESTERDAY))).judged(CITING).failures
    )
    assert failure.agreement_id == 7
    assert "29 February 2024" in failure.finding.problem


def test_an_agreement_that_awaits_approval_is_said_to():
    for code, work, agreement in (("052", CITING, filed), ("072", IN_SPAIN, granted)):
        (finding,) = Society(code, agreements=on_file(agreement(is_approved=False))).findings(work)
        assert "not yet approved" in finding.problem


def test_a_finding_says_nothing_of_anothers_terms():
    anothers = filed(is_own=False, end_date=YESTERDAY, territories=("2136", "-0392"))
    society = Society("052", {"PWRF015": Mode.OFF}, agreements=on_file(anothers))
    assert society.edits_broken_by(CITING) == ["PWRF016", "PWRF018"]
    said = " ".join(finding.message for finding in society.findings(CITING))
    assert "February" not in said
    assert "Japan" not in said
    anothers = granted(is_own=False, shares=(5000, 7700, 10000))
    (finding,) = Society("072", agreements=on_file(anothers)).findings(IN_SPAIN)
    assert "77" not in finding.message


def test_a_preview_names_the_edits_broken_and_changes_nothing():
    inspection = inspected(NAMELESS.set("SPU", pr_society="052"))
    before = deepcopy((inspection.verdict, inspection.transaction.records))
    policy = Policy("058", {"SWRF027": Mode.HOLD})  # The unknown writer is dropped before it looks.
    assert would_fail(inspection, policy, Reference()) == {"NWRT041", "SWRF031"}
    assert (inspection.verdict, inspection.transaction.records) == before
    assert would_fail(inspection, Policy("074"), Reference()) == set()


class Pipe(io.BytesIO):
    def seekable(self):
        return False

    def seek(self, *_):
        raise io.UnsupportedOperation


@pytest.mark.parametrize("opened", [Pipe, io.BytesIO, lambda data: io.BytesIO(zipped(data))])
def test_an_agreement_far_after_its_works_is_found_however_the_file_comes(opened):
    works = [SPECIFIC.set("NWR", submitter_work_number=f"W{n}") for n in range(400)]
    check = FileCheck(opened(a_file(*works, an_agreement(number_of_works=400))), recipient="035")
    assert (list(check), check.accepted) == ([], 401)


def test_only_edits_in_force_that_lacked_their_data_are_listed_as_unchecked():
    def listed(reference, **modes):
        edits = unchecked(
            {"NWR", "SPU"},
            version=V22,
            had=reference.at_hand,
            in_force=Policy("052", modes).in_force,
        )
        return {edit.id for edit in edits} & {"SPUF011", "SPUF041", "SPUF043", "NWRT035"}

    assert listed(Reference()) == {"SPUF011", "SPUF043"}
    assert listed(Reference(), SPUF043=Mode.OFF, NWRT035=Mode.WARN) == {"SPUF011", "NWRT035"}
    assert listed(Reference(agreements=on_file(submitter_has_any=False))) == {"SPUF011"}
    assert listed(Reference(agreements=on_file())) == set()
