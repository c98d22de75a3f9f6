"""The way from a work that a society will not take to its correction, and back."""

import re
from html import unescape

import pytest
from django.urls import reverse

from ingest.pipeline.inline import run_until_idle
from tests.catalogue.works import a_typed_work, add_works, set_up
from tests.portal.pages import inputs_of, text_of
from tests.review.steps import set_edits
from tests.sending.steps import check, send
from tests.sheets.imports import Import
from tests.world import SOCIETY, Role


def followed(client, page, words):
    address = re.search(rf'href="([^"]*)">{words}</a>', page.text)[1]
    return client.get(unescape(address))


def submitted(client, page, **typed):
    action = re.search(r'<form [^>]*action="([^"]*)" novalidate', page.text)[1]
    return client.post(unescape(action), inputs_of(page) | typed)


@pytest.fixture
def left_out(world):
    add_works(world, a_typed_work("One"))
    set_edits(world, PWRF014="reject")
    return reverse("portal:dispatch", args=[check(world, SOCIETY).pk])


def test_works_left_out_need_attention_until_their_agreement_is_entered(world, left_out):
    editor = world.browser(Role.EDITOR)
    for route in ("portal:home", "portal:fix"):
        page = editor.get(reverse(route))
        assert "1 work left out for" in text_of(page)
        assert f'href="{left_out}"' in page.text

    form = followed(editor, editor.get(left_out), "Ada Sorrel")
    assert submitted(editor, form, start_date="2020-01-01").url == left_out
    run_until_idle()
    assert "Changed since this check" in text_of(editor.get(left_out))
    check(world, SOCIETY)

    assert "left out" not in text_of(editor.get(reverse("portal:home")))


def test_the_editor_opens_with_the_society_that_objected_and_leads_back(world, left_out):
    editor = world.browser(Role.EDITOR)
    editor.post(reverse("portal:new_work"), {"action": "check", "recipient": "021"})

    form = followed(editor, editor.get(left_out), "One")

    assert inputs_of(form)["recipient"] == SOCIETY
    typed = {"title": "Two", "writers.0.unknown_indicator": "", "writers.0.controlled": "on"}
    assert submitted(editor, form, **typed).url == left_out


def test_a_held_work_leads_to_its_editor(world):
    (work,) = add_works(world, a_typed_work("One"))
    set_edits(world, PWRF014="hold")
    send(world, check(world, SOCIETY))
    editor = world.browser(Role.EDITOR)

    failure = followed(editor, editor.get(reverse("portal:fix")), "ONE")
    form = followed(editor, failure, "Edit it in your catalogue")

    assert form.request["PATH_INFO"] == reverse("portal:edit_work", args=[work.id])


def test_a_preview_names_the_columns_that_it_does_not_read(world):
    set_up(world)
    sheet = Import(world, "Title,Last name,Role,Share,Controlled,Mood\nOne,Sorrel,CA,100%,Yes,Calm")
    editor, url = world.browser(Role.EDITOR), reverse("portal:import_columns", args=[sheet.id])
    assert "Mood Not recognised" in text_of(editor.get(url))

    names = ("last_name", "designation", "contribution", "controlled")
    fields = ["title", *(f"writer.{name}" for name in names), ""]
    preview = editor.post(url, {"field": fields, "number": [""] * 6}).url
    run_until_idle()

    assert "Columns that are not read: Mood." in text_of(editor.get(preview))
