"""Typed works in CWR's spelling, and the edits' findings at their places in the work."""

from copy import deepcopy

import pytest

from ingest.edits.typed import problems_of
from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.formats.cwr.versions import V21
from tests.builders import inspected
from tests.pure.specimens import a_full_agreement, a_full_work
from tests.pure.workbench.dealing import derived, signed, typed, writer
from works.domain.alphabets import as_name, as_title
from works.domain.spelling import agreement_spelt_for_cwr, spelt_for_cwr
from works.domain.work import NativeName, Origin, Performer, Recording, RelatedWork, Title


@pytest.mark.parametrize(
    ("text", "title", "name"),
    [
        ("Björk", "BJOERK", "BJOERK"),
        ("Bjo\u0308rk", "BJOERK", "BJOERK"),
        ("Straße", "STRASSE", "STRASSE"),
        ("Café\tŁódź", "CAFE LODZ", "CAFE LODZ"),
        ("Чайка", "CHAYKA", "CHAYKA"),
        ("\u201cDon\u2019t\u201d [live] £5", '"DON\'T" [LIVE] £5', "'DON'T' (LIVE) GBP5"),
        ("***", "***", "?"),
    ],
)
def test_any_script_is_given_in_cisacs_characters(text, title, name):
    assert (as_title(text), as_name(text)) == (title, name)


def titles_of(work):
    return [(t.title, t.title_type, t.native) for t in spelt_for_cwr(work).other_titles]


class TestNonRomanRecords:
    def test_keep_what_the_spelling_loses(self):
        work = typed(
            writer("Guðmundsdóttir", first_name="Ása"),
            title="東京",
            other_titles=[Title(title="Токио", title_type="TT")],
            performers=[Performer(last_name="Müller")],
            related_works=[RelatedWork(relation="whole", title="Été", writer_2_last_name="Ñu")],
        )
        before, spelt = deepcopy(work), spelt_for_cwr(work)
        assert work == before
        assert titles_of(work) == [
            ("TOKIO", "TT", False),
            ("東京", "OT", True),
            ("Токио", "TT", True),
        ]
        assert spelt.writers[0].native_name == NativeName(name="Guðmundsdóttir", first_name="Ása")
        assert [each.last_name for each in spelt.performers] == ["MUELLER", "Müller"]
        (whole,) = spelt.related_works
        assert (whole.native_title.title, whole.native_writers[0].writer_position) == ("Été", "2")

    def test_accents_also_go_in_a_national_title_if_the_language_is_known(self):
        assert titles_of(typed(title="Été", language_code="FR"))[0] == ("ÉTÉ", "OL", False)

    def test_keep_the_whole_of_a_title_that_is_cut(self):
        assert titles_of(typed(title="La " * 30)) == [(("La " * 30).strip(), "OT", True)]

    def test_are_not_added_for_case_or_curly_quotes(self):
        assert titles_of(typed(title="Don\u2019t stop")) == []

    def test_are_added_to_an_agreement(self):
        party = agreement_spelt_for_cwr(signed("Ås").terms).assignor
        assert (party.last_name, party.native_name.name) == ("AAS", "Ås")


def test_what_came_from_a_file_is_left_as_it_is():
    work = to_work(inspected(a_full_work()).transaction)
    agreement = to_agreement(inspected(a_full_agreement()).transaction)
    assert (spelt_for_cwr(work), agreement_spelt_for_cwr(agreement)) == (work, agreement)


def places_of(work, *recipient, **options):
    return {each.path: each.edit for each in problems_of(derived(work), *recipient, **options)}


class TestProblems:
    def test_are_placed_in_the_work_as_typed_whatever_the_order_of_records(self):
        work = typed(
            writer("Tansy", 50, controlled=False, ipi_name_number="123"),
            writer("Sorrel", 50, designation="AR"),
            title="Été",
            other_titles=[Title(title="夏", native=True), Title(title="")],
            recordings=[Recording(recording_title="Demo"), Recording(isrc="NO")],
            origins=[Origin(intended_purpose="LIB", library="Stock")],
        )
        wanted = {
            "writers.0.ipi_name_number": "SWRF009",
            "writers.1.designation": "NWRT023",
            "other_titles.1.title": "ALTF001",
            "recordings.1.isrc": "RECF010",
            "origins.0.cd_identifier": "ORNF004",
        }
        assert places_of(work) == places_of(work, version=V21) == wanted

    def test_shares_that_miss_the_whole_are_said_once(self):
        (problem,) = problems_of(derived(typed(writer("Sorrel", 90))))
        assert (problem.path, problem.rejects) == ("writers", True)
        assert "total 90%" in problem.message

    def test_what_no_file_could_hold_is_one_too(self):
        work = typed(duration=400_000, component_count=-1, opus_number="9" * 26)
        work.submitter_work_number = "Ö1"
        wanted = ("duration", "component_count", "opus_number", "submitter_work_number")
        assert places_of(work) == dict.fromkeys(wanted, "")

    def test_a_recipient_adds_its_own(self):
        work = typed(writer("Sorrel", designation="A"))
        assert (places_of(work), places_of(work, "074")) == ({}, {"writers": "NWRT042"})

    def test_a_missing_agreement_number_is_not_asked_of_a_derived_chain(self):
        (problem,) = problems_of(derived(typed()), "052")
        assert (problem.edit, "under Agreements" in problem.message) == ("PWRF014", True)
