"""What holds for all lists and pages: paging, query counts, bad addresses, users' text."""

import pytest

from cwrportal.portal.lists import PAGE_SIZE
from tests.builders import a_work
from tests.portal.pages import a_rejected_work, link, queries, text_of
from tests.world import OTHER_SOCIETY
from works.catalogue.models import VersionTitle, WorkVersion


def first_work(client):
    return f"/works/{client.get('/works/').context['page'].rows[-1].pk}/"


def test_no_page_asks_more_of_the_database_as_it_grows(world, editor):
    small = world.send(a_work("W0"), a_rejected_work())
    world.send(a_work("W0", record_type="REV"))
    urls = ["/", "/files/", "/works/", first_work(editor)]
    before = [queries(editor, url) for url in (*urls, f"/files/{small.pk}/")]

    world.send(a_work("W0"), to=OTHER_SOCIETY)
    world.send(a_work("W0", record_type="REV", duration="000300"))
    large = world.send(
        *(a_work(f"N{n}", iswc="T1231231234") for n in range(10)),
        *(a_rejected_work(f"B{n}") for n in range(10)),
    )
    assert [queries(editor, url) for url in (*urls, f"/files/{large.pk}/")] == before


def test_pages_lead_forward_and_back_and_keep_their_filter(world, editor):
    total = 2 * PAGE_SIZE + 1
    submission = world.send(*(a_work(f"W{n}", "WANTED") for n in range(total)), a_work("X", "ODD"))
    for url in ("/works/?q=wanted", f"/files/{submission.pk}/?q=wanted"):
        pages = [editor.get(url)]
        while following := link(pages[-1], "next"):
            pages.append(editor.get(following))
        rows = [each.context["page"].rows for each in pages]
        assert [len(each) for each in rows] == [PAGE_SIZE, PAGE_SIZE, 1]
        assert len({row.pk for each in rows for row in each}) == total

        assert editor.get(link(pages[2], "prev")).context["page"].rows == rows[1]
        first = editor.get(link(pages[1], "prev"))
        assert first.context["page"].rows == rows[0]
        assert link(first, "prev") is None


def test_a_bad_filter_is_named_and_a_bad_id_is_not_found(world, editor):
    file = f"/files/{world.send(a_work()).pk}/"
    junk = ("after=x", "before=-1", f"after={'9' * 30}", "q=%00", f"q={'a' * 201}")
    bad = [
        (url, query)
        for url in ("/files/", "/works/", "/agreements/", "/fix/decided/", file)
        for query in junk
    ]
    bad += [(file, "status=ZZ"), (file, "edit=%00"), ("/works/", "society=%00")]
    bad += [
        ("/agreements/", "standing=x"),
        ("/agreements/", "type=x"),
        ("/fix/decided/", "outcome=open"),
    ]
    for url, query in bad:
        response = editor.get(f"{url}?{query}")
        assert response.status_code == 400
        assert f'"{query.partition("=")[0]}" in the address cannot be used' in text_of(response)

    huge = "9" * 30
    missing = [f"/files/{huge}/", f"/works/{huge}/", f"/replies/{huge}/", "/nowhere/"]
    missing += [f"/fix/{huge}/", f"/fix/causes/{huge}/X/", f"/agreements/{huge}/revise/"]
    missing += [f"{file}transactions/{n}/" for n in (0, 2, huge)]
    for url in (*missing, f"{first_work(editor)}?version=%00"):
        assert "Page not found" in text_of(editor.get(url))
    assert "No transaction matches" in text_of(editor.get(f"{file}?after={2**63 - 1}"))


def test_markup_in_titles_and_names_stays_text(world, editor, unscoped):
    markup = "<SCRIPT>ALERT(1)"
    work = a_work().add("ALT", title="OTHER")
    sent = world.send(work, a_rejected_work(title=markup), name=f"{markup}.V22")
    for model in (WorkVersion, VersionTitle):  # CWR's edits let no such title through.
        model.objects.update(title=markup)
    file = f"/files/{sent.pk}/"
    urls = ["/", "/files/", file, f"{file}transactions/1/", f"{file}transactions/2/", "/works/"]
    for url in (*urls, first_work(editor), f"{file}?edit={markup}", f"/works/?q={markup}"):
        html = editor.get(url).text
        assert "&lt;SCRIPT&gt;" in html
        assert "<SCRIPT" not in html


@pytest.mark.parametrize(
    ("url", "advice"),
    [
        ("/", "Send works from your catalogue"),
        ("/files/", "Send your first file"),
        ("/works/", "Send works from your catalogue"),
        ("/fix/", "it appears here"),
        ("/fix/decided/", "it moves here"),
        ("/agreements/", "Enter your first"),
    ],
)
def test_an_empty_page_says_what_to_do_next(editor, url, advice):
    assert advice in text_of(editor.get(url))
