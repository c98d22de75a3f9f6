"""Runs every example, and keeps the ledger: no edit is implemented without examples."""

import pytest

from ingest.edits.catalogue import EDITS, EDITS_30
from ingest.edits.coverage import State, state_of
from ingest.edits.findings import FR, RR
from ingest.edits.registry import REPORTED_AS
from ingest.edits.rulebook import load_edits
from ingest.formats.cwr.versions import V30
from tests.pure.edits.examples import EXAMPLES
from tests.pure.edits.examples.table import examples_of
from tests.pure.edits.examples3 import EXAMPLES_30

IMPLEMENTED = [edit for edit in EDITS.values() if state_of(edit) is not State.NOT_CHECKED]


def test_every_implemented_edit_has_a_passing_and_a_failing_example_in_each_version():
    missing = [
        f"{edit.id} has no {kind} example in {version}"
        for edit in IMPLEMENTED
        for version in edit.versions
        for kind, fails in (("passing", False), ("failing", True))
        if not any(each.fails is fails for each in examples_of(edit.id, version))
    ]
    assert missing == []


def test_every_example_is_of_an_implemented_edit_in_a_version_that_has_it():
    assert set(EXAMPLES) <= {edit.id for edit in IMPLEMENTED}
    for edit_id, examples in EXAMPLES.items():
        assert {each.only for each in examples} <= {"", *EDITS[edit_id].versions}, edit_id


@pytest.mark.parametrize("edit_id", sorted(EXAMPLES))
def test_an_edit_passes_and_fails_its_examples(edit_id):
    edit = EDITS[REPORTED_AS.get(edit_id, edit_id)]
    for version in EDITS[edit_id].versions:
        for number, example in enumerate(examples_of(edit_id, version), 1):
            _try(example, edit, version, number)


def test_every_implemented_edit_of_3_0_has_a_passing_and_a_failing_example():
    implemented = [e.id for e in EDITS_30.values() if state_of(e) is not State.NOT_CHECKED]
    for fails in (False, True):
        exemplified = {
            i for i, found in EXAMPLES_30.items() if any(e.fails is fails for e in found)
        }
        assert sorted(exemplified ^ set(implemented)) == []


@pytest.mark.parametrize("family", sorted({EDITS_30[each].family for each in EXAMPLES_30}))
def test_the_edits_of_3_0_pass_and_fail_their_examples(family):
    load_edits(V30)
    for edit in (each for each in EDITS_30.values() if each.family == family):
        reported = EDITS_30[REPORTED_AS.get(edit.key, edit.id)[:7]]
        for number, example in enumerate(EXAMPLES_30.get(edit.id, ()), 1):
            _try(example, reported, V30, number)


def _try(example, edit, version, number):
    findings = example.findings(version)
    own = [finding for finding in findings if finding.edit == edit.id]
    others = {finding.edit for finding in findings} - {edit.id}
    said = f"Example {number} of {edit.id} in {version}: {[(f.edit, f.problem) for f in findings]}"

    assert bool(own) is example.fails, said
    if not example.fails or edit.severity in (RR, FR):
        assert others == set(example.also.split()), said
    for finding in own:
        assert finding.severity is edit.severity, said
        assert finding.problem.endswith("."), said
        assert finding.fix.endswith("."), said
        if example.at:
            assert (finding.record, finding.field) == example.at, said
            assert _shows_the_value(finding), said


def _shows_the_value(finding):
    value = finding.value
    if not value.strip("0"):
        return any(word in finding.problem for word in ("blank", value or "blank", " 0"))
    is_a_figure = value.isdigit() and ("%" in finding.problem or str(int(value)) in finding.problem)
    return value in finding.problem or is_a_figure
