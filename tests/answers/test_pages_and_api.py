"""The board, the home page and their API."""

from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from tests.answers.steps import (
    ISWC,
    OTHER_ISWC,
    OUTSIDE,
    ack,
    from_a_society,
    import_answers,
    isw,
    standing,
    work,
)
from tests.api.described import Described
from tests.builders import a_file, a_work
from tests.builders.transactions import Draft
from tests.catalogue.works import a_typed_work, add_works
from tests.portal.pages import queries, text_of
from tests.world import Role
from works.standings.sent import note_sent

SHOWN = {
    "rejected": ["W2"],
    "in_conflict": ["W3"],
    "no_answer": ["W4"],
    "changed": ["W5"],
    "waiting": ["W5", "W4"],
    "registered": ["W1"],
}


def fill_the_board(world):
    works = [a_typed_work(f"Señora {n}", number=f"W{n}") for n in range(2, 7)]
    stored = add_works(world, a_typed_work(number="W1", iswc=ISWC), *works)
    file = from_a_society(
        ack("W1"),
        ack("W2", "RJ").add("MSG", message_text="<b>Writer</b> not known"),
        Draft((*ack("W3", "CO").rows, *a_work("S9", "THEIRS", "EXC").rows)),
        isw("W1", OTHER_ISWC),
    )
    imported = import_answers(world, file)
    with world.acting_as(Role.EDITOR) as editor:
        for each, digest, days in ((stored[3], stored[3].digest, 30), (stored[4], "earlier", 29)):
            at = timezone.now() - timedelta(days=days)
            sent = {"digests": {each.id: digest}, "name": "sent.V22", "at": at}
            note_sent(publisher_id=editor.tenant_id, society_code=OUTSIDE, **sent)
    return imported


@pytest.fixture
def editor(world):
    return world.browser(Role.EDITOR)


def test_the_board_filters_searches_and_gives_reasons(world, editor):
    assert "First steps" in text_of(editor.get("/"))
    imported = fill_the_board(world)

    def listed(query):
        return [each.number for each in editor.get(f"/board/?{query}").context["page"].rows]

    assert {show: listed(f"show={show}") for show in SHOWN} == SHOWN
    assert (listed("q=senora+w6"), listed("show=rejected&society=008")) == (["W6"], [])
    board = editor.get("/board/")
    assert "&lt;b&gt;Writer&lt;/b&gt; not known" in board.text
    assert "No answer for 30 days" in text_of(board).partition("W4")[2]
    assert "BRAMBLE SONGS" in text_of(editor.get(f"/board/{standing(world, 'W3').pk}/"))
    home = text_of(editor.get("/"))
    assert "1 work rejected 1 work in conflict 1 work unanswered for 30 days 1 ISWC to" in home
    assert "First steps" not in home
    assert text_of(editor.get("/board/changed/")) == "1 work changed since sent"

    urls = ["/", "/board/", "/board/iswcs/", "/board/import/", f"/catalogue/files/{imported.pk}/"]
    before = [queries(editor, url) for url in urls]
    more = from_a_society(*(ack(f"W{n}") for n in range(9)), isw("W2", ISWC))
    urls[-1] = f"/catalogue/files/{import_answers(world, more, society='035').pk}/"
    assert [queries(editor, url) for url in urls] == before

    offers = editor.get("/board/iswcs/").context["page"].rows
    for offer, decision, said in (
        (offers[1], "take", "an ISWC names one work"),
        (offers[0], "decline", "will not be offered"),
        (offers[0], "take", "already decided"),
    ):
        answer = editor.post(f"/board/iswcs/{offer.pk}/", {"decision": decision}, follow=True)
        assert said in text_of(answer)
    assert (work(world).iswc, work(world, "W2").iswc) == (ISWC, "")


def test_the_api_imports_lists_and_decides(world):
    fill_the_board(world)
    api = Described(world, Role.EDITOR)
    for show, numbers in SHOWN.items():
        rows = api.listed("catalogue/standings/", show=show, society=OUTSIDE)
        assert [each["submitter_work_number"] for each in rows] == numbers
    (row,) = api.listed("catalogue/standings/", search="senora w3")
    (publisher, _) = api.get(f"catalogue/standings/{row['id']}/")["existing_work"]["parties"]
    assert publisher["collects"][0]["shares"] == ["50.00", "100.00", "100.00"]
    assert set(api.get("catalogue/attention/").values()) == {1}

    (offer,) = api.listed("catalogue/iswc-offers/")
    api.post(f"catalogue/iswc-offers/{offer['id']}/decision/", decision="take")
    api.post(f"catalogue/iswc-offers/{offer['id']}/decision/", 409, decision="decline")
    assert (work(world).iswc, standing(world).is_changed) == (OTHER_ISWC, False)

    answers = from_a_society(ack("W7"), sender_type="AA").as_bytes()
    refusal = api.post("catalogue/answers/", 400, file=ContentFile(answers, "a.txt"))
    assert list(refusal["fields"]) == ["society"]
    api.post("catalogue/files/", 202, file=ContentFile(a_file(a_work("W7")), "w.V22"))
    for status in (202, 200):
        file = api.post("catalogue/answers/", status, file=ContentFile(answers, "a"), society="35")
    run_until_idle()
    assert api.get(f"catalogue/files/{file['id']}/")["counts"] == {"AS": 1}
    (item,) = api.listed(f"catalogue/files/{file['id']}/items/", fate="changed")
    assert item["work_id"] == work(world, "W7").pk
    assert [each["format"] for each in api.listed("catalogue/files/", kind="works")] == ["CWR 2.2"]
