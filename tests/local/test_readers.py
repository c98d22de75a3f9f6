"""Whose language, formats and time zone a page or a mail has."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone, translation

from tests.builders import a_work
from tests.world import Role
from works.audit.models import AuditEntry
from works.local.readers import Reader, reader
from works.tenants.models import User

PAGE = "/account/preferences/"
FAR_APART = ("Pacific/Kiritimati", "Pacific/Pago_Pago")  # 25 hours: never on the same day.


def seen(client, language=None):
    """The zone and the number in the page's sample."""
    text = client.get(PAGE, headers={"Accept-Language": language} if language else {}).text
    now, number, _ = re.findall("<dd>(.*?)</dd>", text)
    return now.split()[-1], number


def choose(role, **preferences):
    User.objects.filter(email=role.email).update(**preferences)


def test_the_browser_decides_until_the_user_does(world):
    client = world.browser(Role.EDITOR)
    assert seen(client) == ("UTC", "1,234,567")
    client.cookies["time_zone"] = "Asia/Tokyo"
    assert seen(client, "en;q=0.5, de-DE, fr;q=0") == ("JST", "1.234.567")

    client.post(PAGE, {"regional_format": "en_IN", "time_zone": "Asia/Kolkata"})
    assert seen(client, "de-DE") == ("IST", "12,34,567")

    client.post(PAGE, {"regional_format": "", "time_zone": ""})
    assert seen(client, "de-DE") == ("JST", "1.234.567")


def test_plain_english_and_nonsense_are_british_in_the_sites_zone(world, settings):
    settings.TIME_ZONE, client = "Asia/Tokyo", world.browser(Role.REVIEWER)
    choose(Role.REVIEWER, language="gone", regional_format="xx_YY", time_zone="Gone/Away")
    headers = ["en", "en-ZZ", "*", "zz", ";;q=", "de;q=0", "de;q=x", "../de", "a" * 5000, "é"]
    cookies = [
        "",
        "Asia",
        "../UTC",
        "Mars/Base",
        "localtime",
        "undefined",
        "x" * 3000,
        "%",
        "é",
        "/",
    ]
    for header, cookie in zip(headers, cookies, strict=True):
        client.cookies["time_zone"] = cookie
        text = client.get(PAGE, headers={"Accept-Language": header}).text

        assert "Automatic: English (United Kingdom)" in text, header
        assert " JST</dd>" in text, cookie


def test_a_choice_is_checked_and_logged_once(world):
    client = world.browser(Role.EDITOR)

    assert "Select a valid choice" in client.post(PAGE, {"time_zone": "Mars/Base"}).text
    for _ in range(2):
        client.post(PAGE, {"time_zone": "Asia/Tokyo"})

    with world.acting_as(Role.EDITOR):
        entry = AuditEntry.objects.get(action="preferences changed")
    assert (entry.before, entry.after) == ({"time_zone": ""}, {"time_zone": "Asia/Tokyo"})


@pytest.mark.usefixtures("_german")
def test_a_request_leaves_nothing_behind_and_choices_cost_no_query(world):
    client = world.browser(Role.EDITOR)
    choose(Role.EDITOR, language="de", regional_format="de_DE", time_zone="Asia/Tokyo")

    with CaptureQueriesContext(connection) as queries:
        assert seen(client) == ("JST", "1.234.567")

    assert sum('FROM "works_user"' in each["sql"] for each in queries) == 1
    assert (reader(), translation.get_language()) == (Reader(), "en-gb")


def test_with_no_catalogue_a_page_is_all_english(world):
    text = world.browser(Role.ANONYMOUS).get("/account/sign-in/", HTTP_ACCEPT_LANGUAGE="de").text

    assert '<html lang="en-gb"' in text
    assert "Passwort" not in text


@pytest.mark.usefixtures("_german")
def test_a_catalogue_changes_the_pages(world):
    world.send(a_work())
    client, austrian = world.browser(Role.EDITOR), {"Accept-Language": "fr, de-AT;q=0.8, en;q=0.5"}

    files = client.get("/files/", headers=austrian).text
    assert all(each in files for each in ('<html lang="de"', "Abmelden", "Alle registriert"))
    assert "3 Mitglieder" in client.get("/settings/members/", headers=austrian).text
    assert "Sign out" in client.get("/files/", headers={"Accept-Language": "en-US, de"}).text
    assert "Gespeichert." in client.post(PAGE, {"language": "de"}, follow=True).text


@pytest.mark.usefixtures("_german")
def test_mail_follows_its_recipient_and_not_its_sender(world, mailoutbox):
    choose(Role.PUBLISHER_ADMIN, regional_format="fr_FR", time_zone="Asia/Kolkata")
    choose(Role.REVIEWER, language="de", time_zone="Asia/Tokyo")
    admin = world.browser(Role.PUBLISHER_ADMIN)

    for email in (Role.REVIEWER.email, "new@example.com"):
        admin.post("/settings/members/", {"email": email, "role": "viewer"})
    world.browser(Role.ANONYMOUS).post("/account/reset/", {"email": Role.REVIEWER.email})

    known, new, reset = mailoutbox
    assert re.search(r"until \d+ [A-Z][a-z]+ \d{4}, \d\d:\d\d JST\.", known.body)
    assert re.search(r"until \d+ [A-Z][a-z]+ \d{4}, \d\d:\d\d UTC\.", new.body)
    assert reset.subject == "Neues Passwort wählen"


def test_today_is_the_sites_day_wherever_the_reader_is(world):
    """Every rule, file name and report takes its day from Django's current zone, as this does."""
    client, today = world.browser(Role.SOCIETY_ADMIN), timezone.localdate()
    world.send(a_work())
    for zone in FAR_APART:
        choose(Role.SOCIETY_ADMIN, time_zone=zone)

        text = client.get(reverse("admin:works_account_transfer", args=[world.account().pk])).text

        assert f'max="{today}"' in text


@pytest.mark.usefixtures("_german")
def test_the_api_answers_every_reader_alike(world):
    world.send(a_work())
    client = world.api(Role.EDITOR)

    def answers(**headers):
        paths = ["/api/v1/uploads/", "/api/v1/uploads/?since=never", "/api/v1/works/"]
        found = [client.get(each, headers=headers) for each in paths]
        return [(each.status_code, each.json()) for each in found]

    plain = answers()
    choose(Role.EDITOR, language="de", regional_format="de_DE", time_zone=FAR_APART[0])
    client.force_login(world.member(Role.EDITOR).user)

    assert [status for status, _ in plain] == [200, 400, 200]
    assert answers(accept_language="de") == plain
