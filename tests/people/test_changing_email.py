import pytest
from django.core.cache import cache
from django.test import Client

from tests.people.steps import is_signed_in, mailed_link, sign_in
from tests.portal.pages import text_of
from tests.world import PASSWORD, Role
from works.audit.models import AuditEntry
from works.people.signing_up import create_user

pytestmark = pytest.mark.usefixtures("world", "unscoped")
OLD, NEW = Role.EDITOR.email, "moved@example.com"


def ask(client, email=NEW, password=PASSWORD):
    return client.post("/account/email/", {"email": email, "password": password})


def test_the_new_address_takes_the_place_of_the_old_once_it_is_confirmed(
    outbox, django_capture_on_commit_callbacks
):
    client, elsewhere = sign_in(OLD), sign_in(OLD)
    Client().post("/account/reset/", {"email": OLD})
    reset = mailed_link(OLD)
    assert "Check your mail" in text_of(ask(client, NEW.upper()))
    assert (outbox[-1].to, NEW in outbox[-1].body) == ([OLD], True)
    assert NEW in text_of(client.get(link := mailed_link(NEW)))
    assert not is_signed_in(sign_in(NEW))

    with django_capture_on_commit_callbacks(execute=True):
        assert f"You now sign in with {NEW}" in text_of(client.post(link, follow=True))

    assert (outbox[-1].to, outbox[-1].subject) == ([OLD], "Your sign-in: email address changed")
    assert [is_signed_in(each) for each in (elsewhere, sign_in(OLD))] == [False, False]
    assert is_signed_in(sign_in(NEW))
    assert "no longer works" in text_of(Client().get(reset, follow=True))
    assert client.post(link).status_code == 404
    entry = AuditEntry.objects.get(action="email address changed")
    assert (entry.before, entry.after) == ({"email": OLD}, {"email": NEW})


def test_it_takes_the_password_and_guesses_are_throttled(outbox):
    client = sign_in(OLD)
    assert "the address that you have now" in text_of(ask(client, OLD))
    for _ in range(5):
        assert "not your password" in text_of(ask(client, password="wrong"))
    assert "Too many" in text_of(ask(client))
    assert outbox == []


def test_only_the_mail_says_that_an_address_is_taken(world, outbox):
    def answers(email):
        cache.clear()
        found = [ask(world.browser(Role.EDITOR), email) for _ in range(6)]
        return [(each.status_code, text_of(each).replace(email, "")) for each in found]

    taken, free = answers(Role.REVIEWER.email), answers(NEW)

    assert taken == free
    assert [status for status, _ in free] == [200] * 5 + [429]
    assert (outbox[0].to, "/account/email/" in outbox[0].body) == ([Role.REVIEWER.email], False)


def test_a_new_password_stops_the_link():
    ask(client := sign_in(OLD))
    fresh = dict.fromkeys(("password1", "password2"), "another-for-these-tests")
    client.post("/account/password/", {"oldpassword": PASSWORD} | fresh)
    assert client.post(mailed_link(NEW)).status_code == 404


def test_an_address_that_was_taken_meanwhile_is_refused():
    ask(client := sign_in(OLD))
    create_user(email=NEW, name="", password=None)
    assert "Someone else now" in text_of(client.post(mailed_link(NEW), follow=True))
    assert is_signed_in(sign_in(OLD))
