from dataclasses import replace

import pytest
from django.core.files.base import ContentFile
from django.test import Client

from ingest.pipeline.inline import run_until_idle
from ingest.uploads.models import Submission
from tests.builders import a_file, a_work
from tests.portal.pages import text_of
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.registry.models import Claim

pytestmark = pytest.mark.usefixtures("unscoped")
GOOD = a_file(a_work())
HTMX = {"HX-Request": "true"}


def upload(client, data=GOOD, name=f"CW240001BRS_{SOCIETY}.V22", headers=None, **fields):
    form = {"file": ContentFile(data, name)} | fields
    return client.post("/upload/", form, follow=True, headers=headers)


def test_the_society_comes_from_the_files_name(editor):
    response = upload(editor)
    submission = Submission.objects.get()
    assert submission.sent_to.code == SOCIETY
    assert response.redirect_chain == [(f"/files/{submission.pk}/", 302)]


def test_a_chosen_society_overrides_the_name(editor):
    upload(editor, to=OTHER_SOCIETY)
    assert Submission.objects.get().sent_to.code == OTHER_SOCIETY


@pytest.mark.parametrize("to", [[SOCIETY, OTHER_SOCIETY], ["000", SOCIETY]])
def test_each_ticked_society_gets_the_file_once(editor, to):
    assert "each on its own" in text_of(upload(editor, to=to))
    assert sorted(each.sent_to.code for each in Submission.objects.all()) == [
        SOCIETY,
        OTHER_SOCIETY,
    ]


def test_the_ticks_outlast_a_refusal(editor):
    page = upload(editor, data=b"", to=[OTHER_SOCIETY])
    ticked = [each.data["value"] for each in page.context["form"]["to"] if each.data["selected"]]
    assert ticked == [OTHER_SOCIETY]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"data": b""}, "The file is empty."),
        ({"file": ""}, "Choose a file to send."),
        ({"name": "works.txt"}, "The file's name gives no society. Choose one of yours"),
        ({"name": "CW240001BRS_021.V22"}, "You have no account with BMI."),
        ({"to": "nowhere"}, '"nowhere" is not a society.'),
        ({"to": "0\0"}, "Null characters are not allowed."),
    ],
)
def test_a_file_that_cannot_be_taken_is_told_why(editor, options, message):
    response = upload(editor, **options)
    assert response.status_code == 422
    assert message in text_of(response)
    assert not Submission.objects.exists()


@pytest.mark.parametrize("size", [1025, 200_000])
def test_a_file_past_the_limit_is_told_the_limit(editor, settings, size):
    settings.LIMITS = replace(settings.LIMITS, file_size=1024)
    response = upload(editor, b"x" * size)
    assert response.status_code == 413
    assert "larger than the limit of 1 KiB" in text_of(response)


def test_an_upload_needs_its_csrf_token(world):
    client = Client(enforce_csrf_checks=True)
    client.force_login(world.member(Role.EDITOR).user)
    refused = upload(client)
    assert refused.status_code == 403
    assert "That form has expired" in text_of(refused)
    assert not Submission.objects.exists()

    token = client.get("/").context["csrf_token"]
    assert upload(client, csrfmiddlewaretoken=str(token)).status_code == 200
    assert Submission.objects.exists()


def test_the_same_bytes_lead_to_the_earlier_upload(world, editor):
    earlier = world.send(GOOD)
    response = upload(editor)
    assert response.redirect_chain == [(f"/files/{earlier.pk}/", 302)]
    assert "This file was already sent" in text_of(response)


def test_a_viewer_is_offered_no_way_to_send(world):
    check = world.send(GOOD, check_only=True)
    viewer = world.browser(Role.PUBLISHER_VIEWER)
    assert 'type="file"' not in viewer.get("/").text
    assert "Send it for real" not in viewer.get(f"/files/{check.pk}/").text


def test_a_check_registers_nothing_until_it_is_sent_for_real(editor):
    upload(editor, check_only="on")
    run_until_idle()
    url = f"/files/{Submission.objects.get().pk}/"
    assert "1 transaction would be accepted" in text_of(editor.get(url))
    assert not Claim.objects.exists()

    real = editor.post(f"{url}send/").url
    run_until_idle()
    assert "1 transaction registered" in text_of(editor.get(real))
    assert "Already sent" in text_of(editor.get(url))


def test_a_stopped_file_explains_itself_and_can_be_tried_again(world, editor):
    stopped = world.receive(GOOD)
    Submission.objects.update(state="failed", fault="Traceback of ours")
    shown = text_of(editor.get(f"/files/{stopped.pk}/"))
    assert "A fault on our side stopped this file" in shown
    assert "Traceback" not in shown

    again = editor.post(f"/files/{stopped.pk}/send/", follow=True)
    assert "being processed again" in text_of(again)
    run_until_idle()
    assert Claim.objects.count() == 1


def test_trying_a_stopped_check_again_does_not_send_it(world, editor):
    stopped = world.receive(GOOD, check_only=True)
    Submission.objects.update(state="failed")
    editor.post(f"/files/{stopped.pk}/send/")
    assert [each.check_only for each in Submission.objects.all()] == [True, True]


def test_a_page_left_open_after_signing_out_reloads(world):
    response = upload(world.browser(Role.ANONYMOUS), headers=HTMX)
    assert response.headers["HX-Refresh"] == "true"
    assert not Submission.objects.exists()
