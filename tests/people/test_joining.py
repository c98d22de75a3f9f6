from argparse import Namespace
from datetime import timedelta

import pytest
from django.core import mail
from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone

from cwrportal.cli import operator
from cwrportal.web.mail_files import MailFiles
from ingest.pipeline.inline import run_until_idle
from tests.builders import SENDER, SENDER_IPI, a_file, a_work, an_agreement, ipi_of
from tests.catalogue.works import a_typed_work, add_works
from tests.people.steps import (
    NEWCOMER,
    NEWCOMER_NAME,
    apply,
    decide,
    is_signed_in,
    mailed_link,
    new_token,
    sign_in,
    sign_up,
)
from tests.portal.pages import AN_AGREEMENT, text_of
from tests.sending.steps import sent
from tests.world import PASSWORD, SOCIETY, Role
from works.agreements.models import Agreement
from works.audit.models import AuditEntry
from works.people.models import Invitation
from works.registry.models import Claim, Party, Work
from works.standings.models import Standing
from works.tenants.models import Account, Sender, Society, User

pytestmark = pytest.mark.usefixtures("world", "unscoped")
OWN = ipi_of(NEWCOMER_NAME)


def upload(api, content):
    sent = api.post("/api/v1/uploads/", {"file": ContentFile(content, "a.V22"), "to": SOCIETY})
    run_until_idle()
    return api.get(sent.json()["url"]).json()


def test_an_operator_hosts_a_society_and_then_has_no_way_into_it(monkeypatch, capsys):
    monkeypatch.setattr(operator, "start_django", lambda command: None)
    assert operator.run(Namespace(email="no address", reset_two_step=False)) == 2
    assert operator.run(Namespace(email="Op@Example.com", reset_two_step=False)) == 0
    link, client = capsys.readouterr().out.strip(), Client()
    client.post(client.get(link).url, {"password1": PASSWORD, "password2": PASSWORD})
    assert "no longer works" in text_of(Client().get(link))
    op = sign_in("op@example.com")
    assert op.get("/").url == "/operator/"

    form = {"society": "prs", "email": "typo@example.com", "first_iswc": 5, "last_iswc": 9}
    for wrong, why in [
        ({"society": "000"}, "no CISAC society"),
        ({"society": SOCIETY}, "hosted here already"),
        ({"last_iswc": ""}, "both ends"),
        ({"last_iswc": 4}, "in order"),
    ]:
        assert why in text_of(op.post("/operator/", form | wrong))
    assert "Waiting for typo@" in text_of(op.post("/operator/", form, follow=True))
    assert "overlaps" in text_of(op.post("/operator/", form | {"society": "035", "first_iswc": 9}))
    page = f"/operator/societies/{Society.objects.get(code='052').pk}/"
    op.post(page, {"email": "first@example.com"})
    assert Client().get(mailed_link("typo@example.com")).status_code == 404

    admin = Client()
    admin.post(mailed_link("first@example.com"), {"name": "First", "password": PASSWORD})
    assert "1 member" in text_of(admin.get("/admin/members/"))
    assert "has an admin" in text_of(op.post(page, {"email": "op@example.com"}, follow=True))
    assert not Invitation.objects.exists()
    assert {op.get(url).status_code for url in ("/admin/", "/files/", "/admin/members/")} == {403}


def test_a_publisher_signs_up_tests_goes_live_and_is_suspended(world, outbox):
    hazel = sign_up()
    assert Client().get(mailed_link(NEWCOMER)).status_code == 404  # The link is spent.
    account, (_, api) = apply(hazel, sender_code="haz"), new_token(hazel)
    file = a_file(an_agreement("A1"), a_work(), sender_name=NEWCOMER_NAME, sender_ipi=OWN)
    assert upload(api, file)["file_rejected"]

    decide(world, account, "refuse", reason="Who are you?")
    assert "Who are you?" in outbox[-1].body
    assert "Who are you?" in text_of(hazel.get("/settings/"))
    apply(hazel, sender_code="haz", message="We are Hazel.")
    terms = {"sender_code": "haz", "senders": f"{OWN} {NEWCOMER_NAME}"}
    decide(world, account, "approve", **terms, is_test="on")
    assert (outbox[-1].to, "test mode" in outbox[-1].subject) == ([NEWCOMER], True)

    tried = upload(api, file)
    (reply,) = tried["replies"]
    assert (tried["test_mode"], tried["counts"]) == (True, {"AS": 2})
    assert reply["name"].endswith(f"{SOCIETY}_HAZ.V22")
    assert api.get(reply["url"]).getvalue().count(b"\r\nACK") == 2
    assert [each.objects.count() for each in (Work, Claim, Agreement, Party, Standing)] == [0] * 5
    assert "is in test mode" in text_of(hazel.post("/agreements/new/", AN_AGREEMENT))
    seen = world.browser(Role.REVIEWER).get(f"/admin/publishers/{account.pk}/")
    assert "All would be accepted" in text_of(seen)

    decide(world, account, "terms", **terms)
    assert upload(api, file)["counts"] == {"AS": 2}
    decide(world, account, "suspend", reason="Unpaid fees.")
    assert upload(api, file + b"\r\n")["file_rejected"]
    withdrawal = hazel.post(f"/works/{Claim.objects.get().pk}/withdraw/")
    assert "cannot change the registry now (suspended)" in text_of(withdrawal)
    assert "is suspended now" in text_of(decide(world, account, "refuse", reason="Late."))

    log = text_of(hazel.get("/settings/audit-log/"))
    assert "Reason: Unpaid fees." in log
    assert Role.REVIEWER.email not in log + api.get("/api/v1/audit-log/").text
    assert AuditEntry.objects.get(tenant=account.society, action="suspended").by.email


def test_works_sent_from_the_catalogue_in_test_mode_still_count_as_unsent(world):
    Account.objects.update(is_test=True)
    add_works(world, a_typed_work())
    export = sent(world, SOCIETY)
    assert (export.submission.counts, export.submission.replies.count()) == ({"AS": 1}, 1)
    assert (Claim.objects.count(), Standing.objects.count()) == (0, 0)


def test_typing_anothers_name_code_and_number_gains_nothing_and_warns_staff(world):
    impostor = sign_up(publisher=SENDER.title(), number=SENDER_IPI)
    account, (_, api) = apply(impostor, sender_code="BRS"), new_token(impostor)
    assert not Sender.objects.filter(account=account).exists()
    assert api.get("/api/v1/me/").json()["accounts"][0]["sender_code"] == ""
    page = text_of(world.browser(Role.REVIEWER).get(f"/admin/publishers/{account.pk}/approve/"))
    for warning in ("the same name", "has the sender code BRS", f"already sends for {SENDER_IPI}"):
        assert warning in page

    terms = {"sender_code": "NEW", "senders": f"{SENDER_IPI} {SENDER}"}
    for wrong, why in [
        ({"sender_code": "brs"}, f"{SENDER} has the code BRS"),
        ({"sender_code": "a/b"}, "two to four letters"),
        ({"senders": "12345678901 WRONG"}, "is not an IPI name number"),
        ({"senders": "²" * 11 + " WRONG"}, "is not an IPI name number"),
        ({"senders": OWN}, "Line 1 needs"),
        ({}, "tick this if both may"),
    ]:
        assert why in text_of(decide(world, account, "approve", **terms | wrong))
    decide(world, account, "approve", **terms | {"senders": f"{OWN} {NEWCOMER_NAME}"})
    assert upload(api, a_file(a_work()))["file_rejected"]
    renamed = {"publisher": "Other", "ipi_name_number": OWN}
    assert "listed for you" in text_of(impostor.post("/settings/details/", renamed))
    corrected = impostor.post(
        "/settings/details/", renamed | {"publisher": NEWCOMER_NAME}, follow=True
    )
    assert f"as {NEWCOMER_NAME}, IPI name number {OWN}" in text_of(corrected)

    decide(world, account, "terms", **terms, shares_numbers="on")
    assert upload(api, a_file(a_work()))["counts"] == {"AS": 1}


@pytest.mark.parametrize("url", ["/account/sign-up/", "/account/reset/"])
def test_only_the_mail_says_whether_an_address_has_a_user(url, outbox):
    known, unknown = (
        text_of(Client().post(url, {"email": each}, follow=True, HTTP_HOST="localhost:1")).replace(
            each, ""
        )
        for each in (Role.EDITOR.email, NEWCOMER)
    )
    assert known == unknown
    assert len({each.subject for each in outbox}) == len(outbox) == 2
    assert not any("localhost:1" in each.body for each in outbox)
    assert not User.objects.filter(email=NEWCOMER).exists()
    assert [Client().post(url, {"email": NEWCOMER}).status_code for _ in range(5)][-1] == 429


def test_signing_up_can_be_switched_off_and_invitations_still_work(world, settings):
    Client().post("/account/sign-up/", {"email": NEWCOMER})
    settings.SIGN_UP_IS_OPEN = False
    admin = world.browser(Role.PUBLISHER_ADMIN)
    for url in ("/account/sign-up/", mailed_link(NEWCOMER), "/account/new-publisher/"):
        assert admin.post(url).status_code == 403
    assert "Sign up" not in text_of(Client().get("/account/sign-in/"))
    admin.post("/settings/members/", {"email": NEWCOMER, "role": "viewer"})
    hazel, link = Client(), mailed_link(NEWCOMER)
    assert "too common" in text_of(hazel.post(link, {"name": "Hazel", "password": "password"}))
    assert "in plain text" in text_of(hazel.post(link, {"name": "\x1b", "password": PASSWORD}))
    hazel.post(link, {"name": "Hazel", "password": PASSWORD})
    assert hazel.get("/files/").status_code == 200


def test_an_invitation_is_no_way_round_an_existing_users_sign_in(world):
    admin, email = world.browser(Role.PUBLISHER_ADMIN), Role.REVIEWER.email
    assert "valid choice" in text_of(
        admin.post("/settings/members/", {"email": email, "role": "reviewer"})
    )
    admin.post("/settings/members/", {"email": email.upper(), "role": "editor"})
    link, stranger = mailed_link(email), Client()
    assert "Sign in to accept" in text_of(
        stranger.post(link, {"name": "X", "password": "other-words"})
    )
    assert not is_signed_in(stranger)
    assert "Sign out, and then" in text_of(world.browser(Role.OTHER_PUBLISHER).post(link))

    reviewer = world.browser(Role.REVIEWER)
    Invitation.objects.update(expires_at=timezone.now())
    assert reviewer.post(link).status_code == 404
    Invitation.objects.update(expires_at=timezone.now() + timedelta(1))
    assert f"joined {SENDER} as editor" in text_of(reviewer.post(link, follow=True))
    assert reviewer.get("/files/").status_code == 200
    assert reviewer.post(link).status_code == 404


def test_a_mail_that_cannot_be_sent_is_reported(settings, tmp_path):
    settings.EMAIL_BACKEND = "cwrportal.web.mail_files.MailFiles"
    settings.EMAIL_FILE_PATH = tmp_path / "taken"
    settings.EMAIL_FILE_PATH.touch()
    assert "could not be sent" in text_of(Client().post("/account/sign-up/", {"email": NEWCOMER}))


def test_without_a_server_each_mail_is_a_private_file(settings, tmp_path):
    settings.EMAIL_FILE_PATH = tmp_path / "mail"
    MailFiles().send_messages([mail.EmailMessage("Hello", "Körper", to=[NEWCOMER])] * 2)
    files = list(settings.EMAIL_FILE_PATH.iterdir())
    assert [(each.suffix, each.stat().st_mode & 0o777) for each in files] == [(".eml", 0o600)] * 2
    assert "Körper" in files[0].read_text()
