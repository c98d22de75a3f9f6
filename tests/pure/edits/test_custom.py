"""The edits that a society's admin writes."""

from dataclasses import replace

import pytest

from ingest.edits.custom import CustomEdit, custom_id, field_choices
from ingest.edits.policy import Mode
from ingest.formats.cwr.versions import V21, V30
from tests.builders import a_work
from tests.builders.cwr3 import a_wrk
from tests.builders.societies import Society
from tests.pure.edits.examples.subjects import ACK, AGREEMENT, EUROPE, FRANCE, WORK, WORLD

REQUIRED = CustomEdit("NWRF501", "required", record="NWR", field="duration")
LISTED = CustomEdit("SWRF502", "list", record="SWR", field="mr_society", values=("44", "035"))
PATTERN = CustomEdit("NWRF503", "pattern", record="NWR", field="contact_id", pattern="[A-Z][0-9]+")
SHARE = CustomEdit(
    "NWRT504", "share", right="MR", parties="publishers", tis_code=EUROPE, least=5000, most=7500
)
CUT = CustomEdit("ORNF505", "list", record="ORN", field="cut_number", values=("7",))
ENDING = CustomEdit("AGRF506", "required", record="AGR", field="end_date")


def collecting(everywhere, france=()):
    collects = {WORLD: (50, everywhere, 100)} | ({} if france == () else {FRANCE: france})
    return WORK.with_publisher(collects=collects)


@pytest.mark.parametrize(
    ("edit", "passes", "fails"),
    [
        (REQUIRED, [a_work(duration="000300"), AGREEMENT, ACK], [WORK, a_work(record_type="REV")]),
        (LISTED, [WORK, WORK.set("SWR", mr_society="044")], [WORK.set("SWR", mr_society="058")]),
        (PATTERN, [WORK, a_work(contact_id="A12")], [a_work(contact_id="A12B")]),
        (CUT, [WORK.add("ORN", cut_number=7)], [WORK.add("ORN", cut_number=70)]),
        (ENDING, [WORK, AGREEMENT.set("AGR", end_date="20300101")], [AGREEMENT]),
        (
            SHARE,
            [collecting("49.94"), collecting("75.06"), AGREEMENT],
            [
                collecting("49.93"),
                collecting(60, france=(50, "75.07", 100)),
                collecting(60, france=None),
            ],
        ),
        (replace(SHARE, parties="writers", least=None, most=0), [WORK], []),
        (replace(SHARE, parties="all", right="PR"), [], [WORK]),
    ],
)
def test_a_custom_edit_rejects_what_breaks_it(edit, passes, fails):
    society = Society(custom=[edit])
    assert edit.problems() == {}
    assert [society.edits_broken_by(each) for each in passes] == [[]] * len(passes)
    assert [society.judged(each).verdict.rejected_by for each in fails] == [[edit.id]] * len(fails)


def test_a_custom_edit_has_a_mode_and_can_be_waived():
    holding = Society(modes={REQUIRED.id: Mode.HOLD}, custom=[REQUIRED])
    assert holding.judged(WORK).verdict.held_by == [REQUIRED.id]
    assert holding.judged(WORK, waived={REQUIRED.id}).failures == []
    assert Society(modes={REQUIRED.id: Mode.OFF}, custom=[REQUIRED]).findings(WORK) == []


def test_a_field_that_the_version_lacks_is_not_required():
    society = Society(
        custom=[CustomEdit("RECF501", "required", record="REC", field="record_label")]
    )
    assert society.edits_broken_by(WORK.add("REC"), V21) == []
    assert society.edits_broken_by(WORK.add("REC")) == ["RECF501"]


def test_a_record_that_3_0_lacks_is_not_looked_for():
    society = Society(custom=[ENDING])
    assert society.edits_broken_by(a_wrk(), V30) == []


def test_an_admins_message_is_only_text():
    edit = replace(REQUIRED, message="Give {value.__class__} {", fix="See %s {0}.")
    (finding,) = Society(custom=[edit]).findings(WORK)
    assert (finding.problem, finding.fix) == (edit.message, edit.fix)


def test_a_pattern_that_would_backtrack_for_ever_is_answered():
    society = Society(custom=[replace(PATTERN, field="title", pattern="(A+)+B")])
    assert society.edits_broken_by(a_work(title="A" * 60)) == [PATTERN.id]


@pytest.mark.parametrize(
    ("edit", "attribute", "value"),
    [
        (REQUIRED, "kind", "script"),
        (REQUIRED, "record", "HDR"),
        (REQUIRED, "field", "text"),
        (REQUIRED, "message", "Two\nlines"),
        (LISTED, "values", ()),
        (LISTED, "values", ("0520",)),
        (CUT, "values", ("X",)),
        *(
            (PATTERN, "pattern", each)
            for each in ("", "(", r"(A)\1", "A\0", "A" * 201, "(A{999}){999}")
        ),
        (SHARE, "right", "XX"),
        (SHARE, "parties", ""),
        (SHARE, "tis_code", "9999"),
        (SHARE, "least", -1),
        (SHARE, "most", 4999),
        (SHARE, "most", 10001),
        (replace(SHARE, least=None), "most", None),
    ],
)
def test_a_problem_is_named_by_its_attribute(edit, attribute, value):
    assert list(replace(edit, **{attribute: value}).problems()) == [attribute]


def test_every_field_on_offer_can_be_used():
    choices = field_choices()
    assert ("iswc", "ISWC") in choices["NWR"]
    edits = [CustomEdit("X", "required", record=r, field=f) for r in choices for f, _ in choices[r]]
    assert [edit for edit in edits if edit.problems()] == []


def test_a_custom_edit_is_put_in_plain_words():
    assert [edit.rule for edit in (REQUIRED, LISTED, SHARE)] == [
        "Duration on each NWR and REV is entered.",
        'MR society on each SWR, if entered, is "44" or "035".',
        "In Europe, controlled publishers collect from 50% to 75% of the mechanical right.",
    ]


def test_an_id_is_made_like_the_specifications():
    assert custom_id(501, "required", "NWR") == "NWRF501"
    assert custom_id(502, "list", "OWR") == "SWRF502"
    assert custom_id(999, "share", "") == "NWRT999"
    with pytest.raises(ValueError, match="501 to 999"):
        custom_id(1000, "share", "")
