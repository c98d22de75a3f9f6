from email import message_from_bytes, policy

from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone
from django_scopes import scopes_disabled

from tests.builders import a_work
from tests.delivery.steps import after, listed, mail_to, tell
from tests.world import Role

EDITOR = Role.EDITOR


def test_an_answer_is_mailed_with_both_forms_and_the_ack_as_it_is(world, settings):
    settings.DIGEST_HOUR = (timezone.localtime().hour + 12) % 24
    sent = world.send(a_work(), a_work("W2", "SECOND"))
    after(seconds=0)
    (message,) = mail_to(EDITOR)
    (part,) = message_from_bytes(
        message.message().as_bytes(), policy=policy.default
    ).iter_attachments()
    (reply,) = world.api(EDITOR).get(f"/api/v1/uploads/{sent.pk}/").json()["replies"]
    ack = world.api(EDITOR).get(reply["url"]).getvalue()
    assert (part.get_filename(), part.get_content()) == (reply["name"], ack)
    ours, theirs = message.body.split("Notification of transmission")
    for line in (f"File name: {sent.name}", "Transactions: 2", "Received and processed: YES"):
        assert line in ours
    for line in (f"Size in bytes: {len(ack)}", f"Records: {ack.count(10)}", "notification: NO"):
        assert line in theirs
    assert mail_to(Role.PUBLISHER_VIEWER) == mail_to(Role.REVIEWER) == []

    settings.MAIL_ATTACHMENT_SIZE = 100
    world.send(a_work("W3"), sender_ipi="00000000297")
    after(minutes=2)
    rejection = mail_to(EDITOR)[1]
    assert rejection.attachments == []
    for line in ("send it again: YES", "What failed: Line 1", "not attached"):
        assert line in rejection.body
    after(days=1)
    (digest,) = mail_to(Role.REVIEWER)
    assert "File received: 2" in digest.body


def test_much_news_is_one_mail_and_each_member_chooses(world):
    choices = {"conflict.opened": "daily", "review.asked": "never"}
    world.browser(Role.PUBLISHER_ADMIN).post("/settings/mail/", choices)
    tell(world, EDITOR, "review.asked")
    after(seconds=0)
    for _ in range(22):
        tell(world, EDITOR)
    after(seconds=0)
    assert (len(mail_to(EDITOR)), mail_to(Role.PUBLISHER_ADMIN)) == (1, [])
    after(days=1)
    after(days=2)
    for digest in (mail_to(EDITOR)[-1], *mail_to(Role.PUBLISHER_ADMIN)):
        assert digest.subject.startswith("22 notifications")
        assert "2 more are in your list" in digest.body
    assert (len(mail_to(EDITOR)), len(mail_to(Role.PUBLISHER_ADMIN))) == (2, 1)


def test_users_text_stays_text(world):
    title = "Ölmez\r\nBcc: x@example.com =?utf-8?q?a=0Ab?= <b>&\u2028\0"
    tell(world, EDITOR, title=title, text="<script>\nOpen it: http://elsewhere.test")
    after(seconds=0)
    message = message_from_bytes(mail_to(EDITOR)[0].message().as_bytes(), policy=policy.default)
    assert message["Subject"].strip() == "Ölmez Bcc: x@example.com = ?utf-8?q?a=0Ab?= <b>&"
    assert "\nOpen it: http://elsewhere" not in message.get_content()
    page = world.browser(EDITOR).get("/notifications/").text
    assert "&lt;b&gt;&amp;" in page
    assert "&lt;script&gt;" in page


def test_a_mail_server_that_is_down_loses_nothing_and_a_removed_member_gets_no_more(
    world, monkeypatch
):
    def refuse(*_):
        raise ConnectionRefusedError

    tell(world, EDITOR)
    with monkeypatch.context() as outage:
        outage.setattr(EmailBackend, "send_messages", refuse)
        for hours in range(5):
            after(hours=hours)
    assert len(listed(world, Role.PUBLISHER_ADMIN, "delivery.failed")) >= 1
    with scopes_disabled():
        world.member(Role.PUBLISHER_ADMIN).delete()
    after(hours=6)
    after(hours=7)
    assert [each.subject for each in mail_to(EDITOR)] == ["News"]
    assert mail_to(Role.PUBLISHER_ADMIN) == []
