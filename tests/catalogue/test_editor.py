"""The work editor's form, sent as its page would send it."""

from dataclasses import replace
from html.parser import HTMLParser
from urllib.parse import urlencode

import pytest
from django.urls import reverse

from ingest.formats.cwr.to_domain import to_work
from tests.builders import SENDER, inspected, ipi_of
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works
from tests.pure.specimens import a_full_work
from tests.world import Role
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import current_works
from works.domain.work import Recording


class Editor(HTMLParser):
    """One person's open page. Keywords are inputs' names, with __ for a dot."""

    def __init__(self, world, pk=None, role=Role.EDITOR):
        super().__init__()
        self.client = world.browser(role)
        self.url = reverse("portal:edit_work", args=[pk]) if pk else reverse("portal:new_work")
        self._load(self.client.get(self.url))

    def _load(self, response):
        self.inputs, self.text = {}, response.text
        self.feed(self.text.partition('<form id="editor"')[2].partition("</form>")[0])

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "select":
            self._select = given["name"]
        elif tag == "option" and "selected" in given:
            self.inputs[self._select] = given["value"]
        elif tag == "input" and "checked" in given:
            self.inputs[given["name"]] = "on"
        elif tag == "input" and given.get("type") != "checkbox":
            self.inputs[given["name"]] = given["value"]

    def type(self, row="", **texts):
        if row:
            self.inputs.setdefault(f"{row}.was", "")
        prefix = row and f"{row}."
        self.inputs |= {prefix + name.replace("__", "."): text for name, text in texts.items()}
        return self

    def remove(self, row):
        self.inputs = {k: v for k, v in self.inputs.items() if not k.startswith(f"{row}.")}

    def press(self, action):
        packed = urlencode(self.inputs | {"action": action})
        response = self.client.post(self.url, {"packed": packed})
        if action != "check" and response.status_code in (200, 409, 422):
            self._load(response)
        return response

    def save(self):
        return self.press("save").status_code

    def notes(self, tone):
        said = self.press("check").json()["notes"].items()
        return {place: text for place, notes in said for text, each in notes if each == tone}


def stored(world):
    with world.acting_as(Role.EDITOR):
        row = CatalogueWork.objects.latest("pk")
        return current_works([row])[0], row.revision


@pytest.fixture
def two_writers(world):
    work = a_typed_work("Harbour Lights", a_writer("Sorrel", 50), a_writer("Tansy", 50))
    work.recordings = [Recording(isrc="ZZAAA2500001", isrc_validity="N")]
    return add_works(world, work)[0].id


def test_a_faulty_work_is_refused_beside_its_fields_and_saved_once_mended(world, two_writers):
    editor = Editor(world).type(title="Été à 東京", duration="345", iswc="T-034.524.680-2")
    editor.type("writers.0", last_name="sorrel", first_name="Ada", contribution="60")
    editor.type("writers.7", designation="CA")  # Added, and left blank.
    editor.type("writers.9", last_name="Björk\0", contribution="30", ipi_name_number="12")
    editor.type("writers.9", other_publishers="Birch Songs")
    faulty = {"duration", "iswc", "writers", "writers.9.last_name", "writers.9.ipi_name_number"}
    assert editor.notes("bad").keys() == faulty
    assert editor.save() == 422
    assert editor.inputs["duration"] == "345"

    editor.type(duration="3:45").type("writers.9", last_name="Björk", contribution="40")
    assert editor.save() == 422
    editor.type(iswc="t0345246801").type("writers.9", ipi_name_number="")
    said = editor.notes("quiet")
    assert (said["writers.0."][:8], said["writers.9."][:3]) == ("Known as", "New")
    assert editor.save() == 302
    work, _ = stored(world)
    assert (work.title, work.duration, work.iswc) == ("Été à 東京", 225, "T0345246801")
    assert [(str(each.identity), each.pr_share) for each in work.parties] == [
        (SENDER, 3000),
        ("Birch Songs", 2000),
        ("Ada sorrel", 3000),
        ("Björk", 2000),
    ]
    assert work.writers[0].ipi_name_number == ipi_of("SORREL")

    with world.acting_as(Role.EDITOR):
        pk = CatalogueWork.objects.latest("pk").pk
    assert (Editor(world, pk).save(), stored(world)) == (302, (work, 1))


def test_a_work_from_a_file_keeps_all_that_the_editor_does_not_show(world):
    sent = to_work(inspected(a_full_work()).transaction)
    sent.writers[0].tax_id = "123456789"
    (added,) = add_works(world, sent)
    assert (Editor(world, added.id).save(), stored(world)) == (302, (added.work, 1))

    editor = Editor(world, added.id).type(title="Another Title")
    assert "123456789" not in editor.text
    editor.remove("other_titles.0")
    assert editor.save() == 302
    wanted = replace(added.work, title="Another Title", other_titles=added.work.other_titles[1:])
    assert stored(world) == (wanted, 2)

    editor = Editor(world, added.id)
    editor.type("writers.0", last_name="Vetch", ipi_name_number="", ipi_base_number="")
    assert editor.save() == 302
    someone_else = stored(world)[0].writers[0]
    assert (someone_else.tax_id, someone_else.native_name) == ("", None)
    assert someone_else.party_number not in ("", sent.writers[0].party_number)


def test_chains_are_overridden_by_hand_and_derived_again(world, two_writers):
    before, _ = stored(world)
    editor = Editor(world, two_writers)
    editor.press("override")
    editor.type("publishers.0", pr_share="25").type("publishers.0.territories.0", pr_share="25")
    assert "totals 75%" in editor.notes("bad")["publishers"]
    birch = {"name": "Birch", "ipi_name_number": ipi_of("BIRCH"), "publisher_type": "E"}
    editor.type("publishers.1", publisher_sequence="2", controlled="on", pr_share="25", **birch)
    where = {"inclusion_indicator": "I", "tis_code": "germany", "controlled": "on"}
    editor.type("publishers.1.territories.0", pr_share="25", **where)
    editor.type("writers.1.publishers.5", publisher_sequence="2")
    assert editor.save() == 302
    work, _ = stored(world)
    assert (work.chains_are_derived, work.publishers[1].territories[0].tis_code) == (False, "0276")
    assert work.writers[1].publishers[1].publisher_party_number == work.publishers[1].party_number

    editor = Editor(world, two_writers)
    editor.press("derive")
    assert editor.inputs["writers.1.contribution"] == "50"
    assert (editor.save(), stored(world)) == (302, (before, 3))


def test_a_specific_agreement_applies_while_it_is_cited(world, two_writers):
    terms = a_deal("DE1", "PS", (SENDER, 0, 0, 0), ("Linde", 100, 100, 100), territories=["0276"])
    add_agreements(world, terms)
    editor = Editor(world, two_writers)
    query = {"kind": "agreements", "typed": "linde"}
    (found,) = editor.client.get(reverse("portal:editor_suggestions"), query).json()["found"]
    editor.type("cited_agreements.0", submitter_agreement_number="NONE")
    assert list(editor.notes("bad")) == ["cited_agreements.0.submitter_agreement_number"]
    assert editor.type("cited_agreements.0", **found["values"]).save() == 302
    assert [each.name for each in stored(world)[0].publishers] == [SENDER, "Linde"]

    editor = Editor(world, two_writers)
    editor.remove("cited_agreements.0")
    assert (editor.save(), len(stored(world)[0].publishers)) == (302, 1)


def test_the_chosen_recipients_edits_warn_and_do_not_bar(world, two_writers):
    editor = Editor(world, two_writers).type(
        writers__0__designation="A", writers__1__designation="A"
    )
    assert editor.notes("warn") == {}
    assert "composer" in editor.type(recipient="074").notes("warn")["writers"]
    assert editor.save() == 302
    assert Editor(world, two_writers, Role.PUBLISHER_ADMIN).inputs["recipient"] != "074"


def test_the_second_of_two_people_sees_the_changes_and_keeps_both(world, two_writers):
    first, second = Editor(world, two_writers, Role.PUBLISHER_ADMIN), Editor(world, two_writers)
    first.type(title="Theirs", duration="3:00", writers__0__designation="C")
    assert first.type("performers.0", last_name="The Reeds").save() == 302
    second.type(title="Mine", writers__1__contribution="25", recordings__0__isrc="ZZAAA2500002")
    second.type("writers.5", last_name="Vetch", contribution="25").type(
        "performers.0", last_name="Rue"
    )
    assert "has changed this work" in second.press("check").json()["panels"]["points"]

    assert (second.save(), stored(world)[0].title) == (409, "Theirs")
    assert "Duration added: 3:00." in second.text
    assert "Title: they have Theirs, and you Mine." in second.text
    assert second.save() == 302
    work, revision = stored(world)
    assert (work.title, work.duration, revision) == ("Mine", 180, 3)
    parts = [(each.designation, each.contribution) for each in work.writers]
    assert parts == [("C", 5000), ("CA", 2500), ("", 2500)]
    assert [each.last_name for each in work.performers] == ["Rue", "The Reeds"]
    assert work.recordings == [Recording(isrc="ZZAAA2500002", isrc_validity="N")]


def test_a_taken_number_and_a_broken_form_get_clear_answers(world, two_writers):
    editor = Editor(world).type(
        title="T", submitter_work_number=stored(world)[0].submitter_work_number
    )
    assert editor.type("writers.0", last_name="Sorrel", contribution="100").save() == 422
    assert "Choose another" in editor.text
    editor = Editor(world, two_writers)
    editor.type(version_type="?", writers__0__was="999", writers__1__party_number="\0")
    assert editor.save() == 422
    assert editor.type(revises="9" * 30).save() == 400
