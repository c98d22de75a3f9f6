from runpy import run_module
from threading import Thread
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.test import Client

from tests.people.provider import CLIENT, SECRET, Provider
from tests.people.steps import NEWCOMER, is_signed_in, mailed_link, sign_in, switch_on_totp
from tests.portal.pages import text_of
from tests.world import Role
from works.tenants.models import User

pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


@pytest.fixture
def provider(world, settings, monkeypatch):
    with Provider() as server:
        Thread(target=server.serve_forever, args=[0.01]).start()
        given = {"URL": server.url, "CLIENT_ID": CLIENT, "SECRET": SECRET, "NAME": "Example ID"}
        for name, value in given.items():
            monkeypatch.setenv(f"CWRPORTAL_OIDC_{name}", value)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        read = run_module("cwrportal.settings.sign_in")
        settings.SOCIALACCOUNT_PROVIDERS = read["SOCIALACCOUNT_PROVIDERS"]
        yield server
        server.shutdown()


def through(provider, email, *, verified=True, **answer):
    client = Client()
    asked = dict(parse_qsl(urlsplit(client.post("/account/oidc/sso/").url).query))
    provider.challenge = asked["code_challenge"]
    provider.person = {"sub": "1", "email": email, "email_verified": verified, "name": "Hazel"}
    answer = {"code": "granted", "state": asked["state"]} | answer
    return client, text_of(client.get(asked["redirect_uri"], answer, follow=True))


def test_without_the_setting_there_is_no_such_sign_in(world):
    assert "Sign in with" not in text_of(Client().get("/account/sign-in/"))
    assert Client().post("/account/oidc/sso/").status_code == 404


def test_a_confirmed_address_signs_its_user_in_up_to_the_second_step(provider):
    assert "Sign in with Example ID" in text_of(Client().get("/account/sign-in/"))
    client, _ = through(provider, Role.EDITOR.email.upper())
    assert client.get("/files/").status_code == 200
    switch_on_totp(sign_in(Role.EDITOR.email))  # Its password is untouched.
    client, page = through(provider, Role.EDITOR.email)
    assert ("Enter your code" in page, is_signed_in(client)) == (True, False)


def test_nothing_less_signs_anyone_in(provider):
    email = Role.EDITOR.email
    tries = [through(provider, email, verified=False)]
    tries += [
        through(provider, email, **each)
        for each in ({"code": "no"}, {"state": "no"}, {"error": "access_denied"})
    ]
    provider.audience = "another-site"
    tries.append(through(provider, email))
    for client, page in tries:
        assert ("provider" in page, is_signed_in(client)) == (True, False)
    provider.audience = CLIENT
    User.objects.update(is_active=False)
    assert "switched off" in through(provider, email)[1]


def test_a_newcomer_needs_an_invitation_unless_signing_up_is_open(provider, world, settings):
    settings.SIGN_UP_IS_OPEN = False
    assert "has no access here" in through(provider, NEWCOMER)[1]
    world.browser(Role.SOCIETY_ADMIN).post("/admin/members/", {"email": NEWCOMER, "role": "viewer"})
    client, _ = through(provider, NEWCOMER)
    client.post(mailed_link(NEWCOMER))
    assert "Hazel" in text_of(client.get("/admin/members/"))
    assert len(switch_on_totp(client)[1]) == 10  # With no password to confirm.

    settings.SIGN_UP_IS_OPEN = True
    assert "Set up a publisher" in through(provider, "other@example.com")[1]
