"""The edits that CWR 2.2 brought in leave a 2.1 file alone."""

import pytest

from ingest.edits.catalogue import EDITS
from ingest.formats.cwr.versions import V21, V22
from tests.builders import a_transmission, a_work, edits_broken_by
from tests.pure.edits.examples import EXAMPLES
from tests.pure.edits.examples.table import examples_of

NEW_IN_22 = sorted(each for each in EXAMPLES if V21 not in EDITS[each].versions)


@pytest.mark.parametrize("edit_id", NEW_IN_22)
def test_what_fails_an_edit_of_22_does_not_fail_it_in_21(edit_id):
    for example in examples_of(edit_id, V22):
        assert edit_id not in {finding.edit for finding in example.findings(V21)}


def test_a_21_header_may_hold_anything_where_22_has_its_version_and_revision():
    sent = a_transmission(a_work(), version=V21).set("HDR", version="9.9", revision=77)

    assert edits_broken_by(sent) == []


def test_a_group_that_says_02_20_meets_the_edits_of_22_though_the_header_has_no_version():
    sent = a_transmission(a_work(text_music_relationship="MUS")).set("HDR", version="", revision="")

    assert edits_broken_by(sent) == ["NWRT045"]
