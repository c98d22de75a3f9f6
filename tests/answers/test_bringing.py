"""Importing works with no society involved."""

import json

from ingest.uploads.models import Submission
from tests.answers.steps import ack, fates, from_a_society, import_works, titles
from tests.builders import a_file, a_work, an_agreement, zipped
from tests.builders.unofficial import an_unofficial_file
from tests.catalogue.works import a_typed_work, add_works
from tests.conflicts.desk import withdrawal
from tests.portal.pages import a_rejected_work


def test_sound_and_faulty_works_come_in_and_nothing_here_is_lost(world, unscoped):
    add_works(world, a_typed_work("Typed", number="W2"), a_typed_work("Sound", number="W3"))
    data = a_file(
        an_agreement(),
        *(a_work(), a_work("W2"), a_rejected_work("W3"), a_rejected_work("W4")),
        a_work("W5").set("SPU", pr_share=99999),
        withdrawal(),
    )
    imported = import_works(world, zipped(data))
    assert [fate for _, fate in fates(imported)] == [
        *("new", "new", "changed_here", "changed_here", "incomplete", "left_out", "left_out")
    ]
    assert "9999" in " ".join(imported.listed[4].notes)
    assert titles(world) == {"W1": "PAPER LANTERNS", "W2": "Typed", "W3": "Sound", "W4": "BROKEN"}
    assert not Submission.objects.exists()

    again = import_works(world, data, replaces=True)
    assert fates(again)[:3] == [("A1", "unchanged"), ("W1", "unchanged"), ("W2", "changed")]


def test_the_unofficial_layout_and_json_say_what_a_registration_lacks(world):
    (item,) = import_works(world, an_unofficial_file()).listed
    assert (item.fate, "(PWR)" in item.notes[0]) == ("incomplete", True)

    works = [{"title": "No Writers", "submitter_work_number": "J1"}, {"title": 7}]
    imported = import_works(world, json.dumps({"works": works}).encode())
    assert [(each.fate, len(each.notes) > 0) for each in imported.listed] == [
        ("incomplete", True),
        ("left_out", True),
    ]
    assert titles(world) == {"W1": "Paper Lanterns", "J1": "No Writers"}


def test_a_file_of_something_else_says_so(world):
    assert "starts with HDR" in import_works(world, b"Title,Writer\n").job.problem
    (item,) = import_works(world, from_a_society(ack("W1")).as_bytes()).listed
    assert (item.fate, "society's answer" in item.notes[0]) == ("left_out", True)
