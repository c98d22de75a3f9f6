import pytest

from tests.builders import a_work
from tests.portal.pages import a_rejected_work, text_of
from tests.world import OTHER_SOCIETY, Role


def listed(client, **query):
    return [claim.version.title for claim in client.get("/works/", query).context["page"].rows]


def claims_of(client):
    return client.get("/works/").context["page"].rows


def test_works_are_found_by_title_writer_iswc_and_society(world, editor):
    world.send(a_work("W1", "CAFE NOIR", iswc="T0345246801"), a_rejected_work())
    world.send(a_work("W2", "OTHER").with_writer("SORREL"), to=OTHER_SOCIETY)
    world.send(a_work("W3", "CAFE OF A RIVAL"), by=Role.OTHER_PUBLISHER)
    assert listed(editor) == ["OTHER", "CAFE NOIR"]
    assert listed(editor, q="café") == listed(editor, q="T-034.524.680-1") == ["CAFE NOIR"]
    assert listed(editor, q="sorrel") == listed(editor, society=OTHER_SOCIETY) == ["OTHER"]
    assert listed(editor, status="withdrawn") == []


@pytest.fixture
def revised(world, editor):
    world.send(a_work())
    world.send(a_work(record_type="REV").add("ALT", title="NEW NAME"))
    return editor.get(f"/works/{claims_of(editor)[0].pk}/")


def test_a_works_history_says_what_changed(revised):
    assert "Other title added: NEW NAME." in text_of(revised)
    assert "earlier version" not in text_of(revised)


def test_an_earlier_version_is_shown_as_it_was(editor, revised):
    earlier = editor.get(revised.request["PATH_INFO"], {"version": revised.context["events"][1].pk})
    assert "This is an earlier version" in text_of(earlier)
    assert "Other titles" in text_of(revised)
    assert "Other titles" not in text_of(earlier)


def test_a_rivals_version_cannot_be_reached_through_ones_own_work(world, revised):
    world.send(a_work(), by=Role.OTHER_PUBLISHER)
    rival = world.browser(Role.OTHER_PUBLISHER)
    url = f"/works/{claims_of(rival)[0].pk}/"
    assert list(rival.get(url).context["elsewhere"]) == []
    assert rival.get(url, {"version": revised.context["shown"].pk}).status_code == 404
