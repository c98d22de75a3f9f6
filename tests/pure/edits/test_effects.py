"""What a failed edit does to its transaction."""

import pytest

from ingest.edits.catalogue import EDITS
from ingest.edits.findings import FR, RR
from ingest.edits.inspection import Inspection
from ingest.edits.registry import CHECKED
from ingest.formats.cwr.versions import V22
from tests.builders import a_work, an_agreement, checked, edits_broken_by, findings_of, inspected
from tests.builders.societies import Society
from tests.pure.edits.examples.subjects import (
    COMPOSITE,
    JAPAN,
    SERIOUS,
    SUB_PUBLISHED,
    WORK,
    co_published,
    holding,
)
from tests.pure.edits.examples.table import examples_of

# Where the default is not simply the catalogue's, in the field that the finding points at.
DEFAULTS = {
    "NWRT002": {"record_type": "NWR"},
    "PWRF013": {"publisher_name": "BRAMBLE SONGS"},
    "COMF007": {"writer_2_first_name": "", "writer_2_last_name": ""},
    "SWTR003": {"shares": (0, 0, 0)},
    "ORNF014": {"isan_root": "", "isan_episode": "", "isan_check_1": "", "isan_version": ""},
    "ORNF015": {"eidr_root": "", "eidr_check": ""},
}


def edits_of(severity):
    return sorted(each for each in CHECKED & EDITS.keys() if EDITS[each].severity is severity)


def broken(edit_id):
    """The inspection of an edit's first failing example, and its finding."""
    example = next(each for each in examples_of(edit_id, V22) if each.fails)
    given = Society(example.recipient) if example.given is None else example.given
    if isinstance(given, Society):
        inspection = given.judged(example.built(V22))
    else:
        inspection = inspected(example.built(V22))
        inspection.run_edits_given(given)
    return inspection, next(f for f in inspection.verdict.findings if f.edit == edit_id)


def types_left_of(work):
    return [record.record_type for record in inspected(work).transaction.records]


@pytest.mark.parametrize("edit_id", edits_of(FR))
def test_a_rejected_field_takes_its_default_and_the_transaction_stands(edit_id):
    inspection, finding = broken(edit_id)

    (record,) = [each for each in inspection.transaction.records if each.line == finding.line]
    for name, default in DEFAULTS.get(edit_id, {finding.field: EDITS[edit_id].default}).items():
        assert getattr(record, name) in (("", 0) if default in ("blank", "zeros") else (default,))
    assert (inspection.verdict.changed, inspection.verdict.rejected_by) == (True, [])


@pytest.mark.parametrize("edit_id", edits_of(RR))
def test_a_rejected_record_alone_is_dropped_and_the_transaction_stands(edit_id):
    inspection, finding = broken(edit_id)

    sent = {inspection.raw.line + n for n in range(len(inspection.raw.lines))}
    assert {record.line for record in inspection.transaction.records} == sent - {finding.line}
    assert (inspection.verdict.changed, inspection.verdict.rejected_by) == (True, [])


def test_the_records_that_describe_a_dropped_record_go_with_it():
    work = holding("NCT").add("COM", title="").add("NCT").add("NOW").add("ARI")

    assert edits_broken_by(work) == ["COMF001"]
    assert types_left_of(work)[6:] == ["COM", "NCT", "ARI"]


def test_an_inspection_taken_up_later_has_the_same_defaults_and_losses():
    first = inspected(a_work(recorded_indicator="X").add("ALT", title="").add("PER"))

    later = Inspection(first.raw, verdict=first.verdict).transaction

    assert later.work.recorded_indicator == "U"
    assert [record.record_type for record in later.records[6:]] == ["PER"]


UNNUMBERED = {"sequence_number": 0}
LOSSES = [
    ("NWRF011", COMPOSITE.set("NWR", composite_type="XXX").add("COM")),
    ("NWRF011", a_work(composite_type="XXX")),
    ("AGRF019", an_agreement(agreement_type="OS", sales_manufacture_clause="X")),
    ("IPAF005", an_agreement().set("IPA", pr_society="998", mr_society="")),
    ("SPUF010", WORK.set("SPU", ipi_name_number="00123456791")),
    ("SPUF028", co_published(controlled=False).add("OPU", after="OPU", publisher_type="XX")),
    ("SPTF012", WORK.set("SPT", **UNNUMBERED)),
    ("SPTF012", SUB_PUBLISHED.set("SPT#2", **UNNUMBERED)),
    ("SWTF009", WORK.set("SWT", **UNNUMBERED)),
    ("ORNF001", a_work(work_type="FM").add("ORN", intended_purpose="XXX")),
    ("INDF001", SERIOUS.add("IND", instrument_code="XXX")),
    ("RECF002", WORK.add("REC", release_date="20230229")),
    ("NPRF006", WORK.add("NPR", name="", performance_language="XX")),
    ("COMF012", holding("COM", writer_1_last_name="Lower")),
]


@pytest.mark.parametrize(("edit_id", "subject"), LOSSES, ids=[edit_id for edit_id, _ in LOSSES])
def test_a_loss_never_sets_off_a_harsher_edit(edit_id, subject):
    check = checked(subject)

    assert [finding.edit for finding in check.findings] == [edit_id]
    assert check.accepted == 1


def test_a_loss_does_not_hide_a_harsher_fault_that_was_there_as_sent():
    work = a_work(iswc="T1").with_writer(collects={JAPAN: (51, 0, 0)}).add("ALT", title="")

    assert edits_broken_by(work) == ["ALTF001", "NWRF004", "NWRT014"]


def test_a_record_is_dropped_in_turn_if_the_one_that_it_had_to_follow_is():
    check = checked(WORK.add("NET").add("NOW"))

    assert ([f.edit for f in check.findings], check.accepted) == (["NETR001", "NOWR001"], 1)


def test_a_later_edit_does_not_see_a_dropped_record():
    assert edits_broken_by(WORK.add("EWT", title="").add("EWT")) == ["EWTF001"]


def test_a_fault_that_no_edit_covers_is_a_warning_and_changes_nothing_else():
    work = a_work(printed_edition_date="20230229")

    assert [(f.edit, f.severity) for f in findings_of(work)] == [("", "warning")]
    assert (inspected(work).verdict.changed, checked(work).accepted) == (False, 1)
