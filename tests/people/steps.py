"""What people do, through the pages."""

import re
import time

from allauth.mfa.totp.internal import auth
from django.core import mail
from django.test import Client
from django_scopes import scopes_disabled

from tests.builders import ipi_of
from tests.world import PASSWORD, SOCIETY, Role
from works.tenants.models import Account, Society

NEWCOMER, NEWCOMER_NAME = "hazel@example.com", "HAZEL MUSIC"


def mailed_link(to):
    """The first link in the latest mail to that address, without the site."""
    latest = [each for each in mail.outbox if each.to == [to]][-1]
    return re.search(r"http://[^/\s]+(/\S+)", latest.body)[1]


def sign_in(email, password=PASSWORD):
    client = Client()
    client.post("/account/sign-in/", {"login": email, "password": password})
    return client


def is_signed_in(client):
    return client.get("/account/").status_code == 200


def sign_up(email=NEWCOMER, publisher=NEWCOMER_NAME, number=""):
    client = Client()
    client.post("/account/sign-up/", {"email": email})
    details = {"name": "Hazel", "password": PASSWORD, "publisher": publisher}
    done = client.post(
        mailed_link(email), details | {"ipi_name_number": number or ipi_of(publisher)}
    )
    assert done.url == "/settings/"
    return client


def apply(client, **asked):
    form = {"society": Society.objects.get(code=SOCIETY).pk} | asked
    assert client.post("/settings/", form).status_code == 302
    with scopes_disabled():
        return Account.objects.latest("pk")


def decide(world, account, what, **form):
    url = f"/admin/publishers/{account.pk}/{what}/"
    return world.browser(Role.REVIEWER).post(url, form, follow=True)


def code_for(secret, steps_ahead=0):
    return auth.format_hotp_value(auth.hotp_value(secret, int(time.time()) // 30 + steps_ahead))


def switch_on_totp(client):
    """The app's key, and the recovery codes."""
    secret = client.get("/account/two-step/on/").context["form"].secret
    shown = client.post("/account/two-step/on/", {"code": code_for(secret)}, follow=True)
    return secret, shown.context["unused_codes"]


def new_token(client, area="/settings", **form):
    form = {"name": "Robot", "access": "write", "days": 30} | form
    secret = client.post(f"{area}/tokens/", form).context["secret"]
    return secret, Client(headers={"Authorization": f"Bearer {secret}"})
