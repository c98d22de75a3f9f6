from pathlib import Path

import pytest

from ingest.edits.catalogue import EDITS, EDITS_30
from ingest.edits.page import COMMAND, page

ROWS = [line.strip("| ").split(" | ") for line in page().splitlines() if line.startswith("|")]


def test_the_page_of_edits_is_up_to_date():
    written = (Path(__file__).parents[3] / "docs/edits.md").read_text(encoding="utf-8")
    assert written.splitlines() == page().splitlines(), f"Run: {COMMAND}"


def test_the_page_lists_each_edit_once_with_its_five_columns():
    assert [row[0] for row in ROWS if len(row) == 5 and row[0] not in ("Edit", "---")] == [
        *EDITS,
        *EDITS_30,
    ]


@pytest.mark.parametrize(
    ("edit_id", "severity", "state"),
    [
        ("NWRF009", "FR: U", "checked"),
        ("NWRT013", "TR", "checked, given what is already registered"),
        ("HDRF001", "ER", "same fault as FILE002"),
        ("SWRF009", "FR: blank", "digits only"),
        ("ORNF009", "FR: blank", "not checked: needs a database outside this system"),
    ],
)
def test_the_page_gives_an_edits_severity_and_state(edit_id, severity, state):
    assert [(row[1], row[4]) for row in ROWS if row[0] == edit_id and row[2] != "3.0"] == [
        (severity, state)
    ]
