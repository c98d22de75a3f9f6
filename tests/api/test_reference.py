"""The reference's pages, and whether its prose agrees with the API."""

import re
from datetime import timedelta

from django.test import Client
from django.utils import timezone

from cwrportal.api.base import ActionView, TokenView
from cwrportal.api.errors import CODES
from cwrportal.api.reference.document import document
from ingest.delivery.kinds import KINDS, TEST
from ingest.delivery.models import Notification, Webhook
from ingest.delivery.signing import new_secret, signed
from works.sealing import seal

START = "/api/v1/reference/"


def operations():
    return [each for route in document()["paths"].values() for each in route.values()]


def notes_on(topic):
    return next(tag["description"] for tag in document()["tags"] if tag["name"] == topic)


def test_every_route_is_on_a_page_and_every_link_leads_somewhere():
    pages = {START: Client().get(START).text}
    for address in set(re.findall(rf'href="({START}[\w-]+/)', pages[START])):
        pages[address] = Client().get(address).text
    ids = {address: re.findall(r' id="([^"]+)"', text) for address, text in pages.items()}

    broken = [
        (address, target, anchor)
        for address, text in pages.items()
        for target, anchor in re.findall(rf'href="(?=#|{START})([^"#]*)#?([^"]*)"', text)
        if anchor not in ["", *ids[target or address]]
    ]
    assert broken == []
    assert [address for address, found in ids.items() if len(found) > len(set(found))] == []
    assert {each["operationId"] for each in operations()} <= set().union(*ids.values())
    assert {tag["name"] for tag in document()["tags"]} == {each["tags"][0] for each in operations()}


def test_a_route_is_shown_with_a_command_its_fields_and_what_it_answers():
    page = Client().get(f"{START}uploads/").text
    words = " ".join(re.sub("<[^>]+>", " ", page).replace("&quot;", '"').split())

    assert 'curl -H "$AUTH" -F file=@PATH "$API/uploads/"' in words
    assert "file needed file A CWR file, plain or zipped." in words
    assert (
        "limit whole number The most results on a page. At least 1, at most 1000, 100 if" in words
    )
    assert "200 a page of Transaction" in words
    assert "finished_at time, or null" in words
    assert "TR Transaction rejected" in words
    assert "Repeat it to allow several. RJ Rejected NA No agreement number" in words
    assert Client().get(f"{START}nothing/").status_code == 404


def test_a_receiver_that_follows_the_reference_tells_ours_from_a_forgery():
    exec(re.search(r"(?s)```python\n(.*?)```", notes_on("Webhooks"))[1], names := {})
    secret, now = new_secret(), timezone.now()
    hook, told = Webhook(sealed_secret=seal(secret)), Notification(kind=TEST, created_at=now)
    body, headers = signed(hook, told, now)
    _, stale = signed(hook, told, now - timedelta(minutes=6))

    assert names["is_genuine"](secret, headers, body)
    assert not names["is_genuine"](secret, headers, body + b" ")
    assert not names["is_genuine"](secret, stale, body)


def test_no_route_is_described_by_a_note_for_programmers():
    described = {each.get("description") for each in operations()}

    assert described & {TokenView.__doc__, ActionView.__doc__} == set()


def test_the_prose_has_every_error_and_every_event():
    errors = re.findall(r"(?m)^\| (\d{3}) \| `(\w+)`", document()["info"]["description"])
    events = re.findall(r"`(\w+\.\w+)`", notes_on("Webhooks"))

    assert {int(status): code for status, code in errors} == CODES
    assert set(events) == {*KINDS, TEST}
