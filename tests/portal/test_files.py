import pytest
from django.utils import timezone

from ingest.pipeline.inline import run_until_idle
from ingest.replies.models import Reply
from tests.builders import a_file, a_work, an_agreement
from tests.portal.pages import a_rejected_work, text_of


@pytest.fixture
def mixed(world):
    changed = a_work("W2", "SECOND", iswc="T1231231234")
    return world.send(a_work("W1", "FIRST"), changed, a_rejected_work())


def titles(response):
    return [row.result.title for row in response.context["rows"]]


def test_progress_is_shown_until_the_result_takes_its_place(world, editor):
    url = f"/files/{world.receive(a_work()).pk}/"
    assert "Waiting to start" in text_of(editor.get(url))
    assert "HX-Refresh" not in editor.get(f"{url}progress/").headers
    run_until_idle()
    assert editor.get(f"{url}progress/").headers["HX-Refresh"] == "true"


def test_the_result_leads_with_what_happened_and_marks_the_field(editor, mixed):
    response = editor.get(f"/files/{mixed.pk}/")
    assert "2 of 3 transactions registered" in text_of(response)
    assert '<mark class="cwr-mark">9999</mark>' in response.text
    assert "IPI numbers are checked by their digits, but not looked up" in text_of(response)


def test_transactions_are_filtered_by_status_edit_and_text(editor, mixed):
    url = f"/files/{mixed.pk}/"
    iswc = next(e for e in editor.get(url).context["edits"] if e.example.field == "iswc")
    assert titles(editor.get(url)) == ["FIRST", "SECOND", "BROKEN"]
    assert titles(editor.get(url, {"status": "RJ"})) == ["BROKEN"]
    assert titles(editor.get(url, {"edit": iswc.edit, "severity": iswc.severity})) == ["SECOND"]
    assert titles(editor.get(url, {"q": "firs"})) == ["FIRST"]
    assert "No transaction matches" in text_of(editor.get(url, {"q": "W1", "status": "RJ"}))


def test_the_ack_the_findings_and_the_file_can_be_downloaded(world, editor):
    data = a_file(a_rejected_work())
    submission = world.send(data)
    page = editor.get(f"/files/{submission.pk}/")
    urls = [f"/replies/{page.context['replies'][0][0].pk}/"]
    urls += [f"/files/{submission.pk}/{each}/" for each in ("findings", "as-sent")]
    assert [url for url in urls if url not in page.text] == []
    ack, sheet, sent = (editor.get(url).getvalue() for url in urls)
    assert b"\r\nACK" in ack
    assert sheet.startswith(b"PK")
    assert sent == data


def test_later_acks_are_listed_once_they_are_written(editor, mixed, unscoped):
    later = {"submission": mixed, "account": mixed.account, "created_at": timezone.now()}
    Reply.objects.create(**later, year=1, sequence=1, name="LATER.V22", size=9)
    unwritten = Reply.objects.create(**later, year=1, sequence=2, name="UNWRITTEN.V22")
    shown = text_of(editor.get(f"/files/{mixed.pk}/"))
    assert mixed.replies.first().name in shown
    assert "LATER.V22" in shown
    assert "UNWRITTEN" not in shown
    assert editor.get(f"/replies/{unwritten.pk}/").status_code == 404


def test_no_page_says_that_a_checked_file_was_registered(world, editor):
    check = world.send(a_work(), a_work("W2", iswc="T1231231234"), check_only=True)
    for url in ("/files/", f"/files/{check.pk}/", f"/files/{check.pk}/transactions/2/"):
        shown = text_of(editor.get(url)).lower()
        assert "would be accepted" in shown
        assert "registered" not in shown.replace("registered works", "", 1)  # As the menu says.


@pytest.mark.parametrize("data", [b"%PDF-1.7\0\0\xff", b"title,writer\n", a_file(a_work())[:-30]])
def test_a_wholly_rejected_file_says_why(world, editor, data):
    response = editor.get(f"/files/{world.send(data).pk}/")
    assert "The whole file was rejected" in text_of(response)
    assert response.context["file_findings"][0].problem in text_of(response)


def test_a_sound_transaction_in_a_rejected_file_names_the_files_fault(world, editor):
    refused = world.send(a_work(), sender_name="SOMEONE ELSE")
    assert "The sender in the file" in text_of(editor.get(f"/files/{refused.pk}/"))
    assert "Stopped with its file" in text_of(editor.get(f"/files/{refused.pk}/transactions/1/"))


def test_a_transactions_page_shows_each_finding_after_its_line(editor, mixed):
    html = editor.get(f"/files/{mixed.pk}/transactions/3/").text
    places = [html.index(each) for each in (">SPT0", ">9999</mark>", "columns 51", ">SWR0")]
    assert places == sorted(places)


def test_an_agreement_is_listed_by_its_number(world, editor):
    submission = world.send(an_agreement("A7"))
    assert "AGR A7" in text_of(editor.get(f"/files/{submission.pk}/transactions/1/"))


def test_files_are_filtered_by_kind_and_name(world, editor):
    sent = world.send(a_work(), name="spring.V22")
    checked = world.send(a_work("W2"), name="autumn.V22", check_only=True)
    for query, expected in (("kind=sent", sent), ("kind=checked", checked), ("q=SPR", sent)):
        assert editor.get(f"/files/?{query}").context["page"].rows == [expected]
