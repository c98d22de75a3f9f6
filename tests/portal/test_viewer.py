from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from cwrportal.web.display.records import shown_record
from ingest.conversions import indexing
from ingest.conversions.models import Conversion, Document, Passage
from ingest.formats.cwr.records import LAYOUTS
from ingest.jobs.models import Job
from ingest.pipeline.inline import run_until_idle
from tests.builders import a_file, a_transmission, a_work, checked, zipped
from tests.builders.unofficial import an_unofficial_file
from tests.pure.convert.running import converted
from tests.pure.specimens import a_full_agreement, a_full_work
from tests.world import Role


def drop(browser, data, name="works.V22", **choices):
    answer = browser.post(
        reverse("portal:add_document"), {"file": ContentFile(data, name)} | choices
    )
    run_until_idle()
    return answer.url


def listed(browser, url, **query):
    return [(row.record_type, row.number) for row in browser.get(url, query).context["page"].rows]


def queries_of(browser, url):
    with CaptureQueriesContext(connection) as queries:
        browser.get(url)
    return len(queries)


def test_a_file_is_indexed_in_blocks_and_any_line_of_it_is_found(editor, monkeypatch, unscoped):
    monkeypatch.setattr(indexing, "BLOCK_PASSAGES", 2)
    faulty = a_work("W2", "<B>ÉTUDE</B>").with_writer("SORREL").set("SPT", tis_code="9999")
    file = a_transmission(a_full_agreement(), a_full_work(), faulty).set("TRL", group_count=7)
    url = drop(editor, zipped(file.as_bytes()))
    line = 1 + next(n for n, text in enumerate(file.lines) if "9999" in text)

    kinds = "HDR GRH AGR GRT GRH NWR NWR GRT TRL".split()
    assert [kind for kind, _ in listed(editor, url)] == kinds
    assert queries_of(editor, url) == queries_of(editor, f"{url}?q=sorrel+etude")
    assert listed(editor, url, q="etude sorrel") == [("NWR", "W2")]
    assert listed(editor, url, q="T-900.000.001") == [("NWR", "W1")]
    assert listed(editor, url, grade=2) == [("NWR", "W2"), ("TRL", "")]
    page = editor.get(url, {"line": line}, follow=True).text
    assert f'id="line-{line}">\n            <details open>' in page
    assert "SPTF009" in page
    assert "<B>" not in page
    assert "Who collects, and where" in page
    assert "TRLF001" in editor.get(f"{url}9/").text
    assert {editor.get(f"{url}{n}/").status_code for n in range(1, 10)} == {200}
    assert editor.get(url, {"line": "9" * 30}).status_code == 400

    Passage.objects.filter(position__gt=4).delete()  # As if its worker had died there.
    Job.objects.update(state=Job.State.RUNNING, free_at=timezone.now())
    run_until_idle()
    assert [kind for kind, _ in listed(editor, url)] == kinds


def test_every_field_of_every_record_is_named_whatever_it_holds():
    for version, layouts in LAYOUTS.items():
        for kind, layout in layouts.items():
            for filling in "9X ":
                shown = shown_record(1, kind.ljust(layout.length, filling), version, [])
                assert len(shown.fields) == len(layout.fields)
                assert shown.name != "Not a CWR record"
    spt = shown_record(1, a_work().lines()[2], "2.2", [])
    meanings = {field.label: field.meaning for field in spt.fields}
    assert (meanings["TIS code"], meanings["PR (performing) share"]) == ("World", "50%")


@pytest.mark.parametrize("form", ["3.0", "json", "unofficial"])
def test_each_format_is_shown_as_a_work(editor, form):
    is_official = form != "unofficial"
    url = drop(
        editor, converted(a_file(a_work()), form)[0] if is_official else an_unofficial_file()
    )
    (passage,) = editor.get(url, {"q": "fennel"}).context["page"].rows

    assert "BRAMBLE SONGS" in editor.get(f"{url}{passage.position}/").text
    assert ("unofficial field list" in editor.get(url).text) != is_official


def test_a_sent_file_and_its_reply_open_from_its_page_and_are_indexed_once(world, unscoped):
    submission, viewer = world.send(a_work()), world.browser(Role.PUBLISHER_VIEWER)
    opens = reverse("portal:view_reply", args=[submission.replies.get().pk])
    assert opens in viewer.get(reverse("portal:file", args=[submission.pk])).text

    url = viewer.post(opens).url
    run_until_idle()

    assert viewer.post(opens).url == url
    assert Job.objects.filter(kind="index document").count() == 1
    page = viewer.get(f"{url}3/").text
    assert "(AS)" in page
    assert "As the society repeats it: PAPER LANTERNS" in page


def test_the_pipeline_refuses_the_unofficial_layout_by_name(world, editor):
    submission = world.send(an_unofficial_file())
    assert (submission.is_rejected, submission.transaction_count) == (True, 0)
    assert "unofficial field list" in editor.get(reverse("portal:file", args=[submission.pk])).text


def test_a_conversion_shows_its_losses_and_all_goes_once_it_expires(editor, settings, unscoped):
    url = drop(editor, a_file(a_full_work()), "CW240009BRS_052.V22", to="3.0")
    lists = [reverse("portal:converting")]
    few = queries_of(editor, lists[0])
    conversion = Conversion.objects.get()
    download = editor.get(reverse("portal:document_file", args=[conversion.result_id]))

    assert "Ownership shares" in editor.get(url).text
    assert "0009BRS_052_V3-0-0.SUB" in download["Content-Disposition"]
    assert checked(download.getvalue()).accepted == 1

    refused = drop(editor, b"title,writer\n", to="json")
    assert "a CWR file starts with HDR" in editor.get(refused).text
    assert queries_of(editor, lists[0]) == few

    editor.post(reverse("portal:remove_document", args=[conversion.source_id]))
    run_until_idle()
    assert editor.get(url).status_code == 200
    Document.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    run_until_idle()
    assert not Document.objects.exists()
    assert list(settings.MEDIA_ROOT.glob("documents/*/*")) == []
