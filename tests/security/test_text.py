"""Hostile text goes in by every way, and every link is then followed."""

import csv
import io
import json
import re
import zipfile
from collections import Counter
from email import message_from_bytes, policy
from html.parser import HTMLParser
from urllib.parse import urljoin, urlsplit

from django.core import mail
from django.core.files.base import ContentFile
from django.urls import resolve, reverse
from django_scopes import scopes_disabled

from ingest.pipeline.inline import run_until_idle
from tests.builders import a_file, a_work, checked
from tests.catalogue.test_editor import Editor
from tests.catalogue.works import a_work_in_json, set_up
from tests.conflicts.desk import A, B, Desk, claim_of
from tests.delivery.steps import after
from tests.sending.steps import OUTSIDE, add, bytes_of, sent
from tests.sheets.imports import Import, as_csv, exported
from tests.world import SOCIETY, Role
from works.tenants.models import Tenant

TEXT = "=1+1\"'><ZZ ZZ=1>../..\\"
BROKEN = f"{TEXT}\r\nBcc: x@example.com\u2028TRL"
ENCODED = "=?utf-8?q?=0ABcc:x?="  # A mail program would make a line break of it.


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.links, self.is_spoilt = [], False
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.is_spoilt |= tag == "zz" or "zz" in dict(attrs)
        self.links += [value for name, value in attrs if (tag, name) == ("a", "href")]


def faults_in_file(name, data):
    if re.search(r"[/\\\r\n\0]", name) or name.startswith(".."):
        yield f"is named {name!r}"
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for part in archive.namelist():
                if part.startswith("/") or ".." in part.split("/") or "\\" in part:
                    yield f"holds {part!r}"
                if name.endswith(".xlsx") and re.search(rb"<f[ >]|<ZZ", archive.read(part)):
                    yield "has a formula or markup"
    elif name.endswith(".csv") and data.startswith("\ufeff".encode()):  # Ours, and not one as sent.
        rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
        yield from (f"has the formula {cell}" for row in rows for cell in row if cell[:1] == "=")


def crawl(client, start):
    """The routes that showed the text, and what was wrong. One address is tried for each route."""
    waiting, visits, showing, wrong = [start], Counter(), set(), []
    while waiting:
        url = waiting.pop(0)
        route = resolve(urlsplit(url).path).view_name
        visits[route] += 1
        if visits[route] > 1 or route.startswith(("mfa", "account", "api:")):
            continue
        response = client.get(url)
        if response.streaming:
            assert response["Content-Disposition"].startswith("attachment")
            header = f"Content-Disposition: {response['Content-Disposition']}\n\n".encode()
            name = message_from_bytes(header, policy=policy.default).get_filename()
            wrong += [f"{url} {each}" for each in faults_in_file(name, response.getvalue())]
        else:
            page = Page(response.text)
            wrong += [f"{url} lets markup through"] * page.is_spoilt
            showing |= {route} if "&lt;ZZ" in response.text else set()
            waiting += [urljoin(url, link) for link in page.links if link[:1] in "/?"]
    return showing, wrong


def test_markup_formulas_line_breaks_and_paths_stay_text_everywhere(world):
    api, desk = world.api(Role.EDITOR), Desk(world)
    set_up(world)
    with scopes_disabled():
        for tenant in Tenant.objects.exclude(code="BRS"):  # Whose name must stay fit for CWR.
            Tenant.objects.filter(pk=tenant.pk).update(name=f"{ENCODED} {TEXT}")

    for who in (B, A):
        desk.send(who, claim_of(who, title=TEXT), name=f"../{BROKEN}.V22")
    case = f"/api/v1/conflicts/{desk.cases()[0].pk}"
    faulty = a_file(a_work("W2", TEXT).set("SWR", last_name=TEXT, designation="<Z"))
    upload = {"file": ContentFile(faulty, "=1+1'<ZZ ZZ=1>.V22"), "to": SOCIETY}
    evidence = {"file": ContentFile(TEXT.encode(), "<ZZ ZZ=1>.html"), "description": BROKEN}
    statuses = [
        api.post("/api/v1/uploads/", upload).status_code,
        api.post(f"{case}/messages/", {"text": BROKEN}).status_code,
        api.post(f"{case}/evidence/", evidence).status_code,
    ]
    assert statuses == [202, 201, 201]
    for text in (BROKEN, TEXT):  # A line break may be refused or made a space, but never be kept.
        work = json.dumps({"work": a_work_in_json(f"{text} API")})
        assert api.post("/api/v1/catalogue/", work, "application/json").status_code in (201, 400)
        editor = Editor(world).type(title=f"{text} EDITOR")
        editor.type("writers.0", last_name=text, contribution="100", designation="CA")
        assert editor.type("writers.0", pr_society="052").save() in (302, 422)
    rows = [(f"{text} SHEET", "Sorrel", "100", "CA", "052") for text in (BROKEN, TEXT)]
    headings = "Title", "Writer last name", "Writer share", "Writer role", "Writer PR society"
    sheet = Import(world, as_csv(headings, *rows), "=<ZZ ZZ=1>.csv")
    sheet.answer({each["key"]: next(iter(each["options"])) for each in sheet.about["questions"]})
    sheet.confirm()
    add(world)
    records = bytes_of(sent(world, OUTSIDE))
    invitation = {"email": "new@example.com", "role": "viewer"}
    world.browser(Role.SOCIETY_ADMIN).post(reverse("admin:members"), invitation)
    run_until_idle()
    after(days=1)

    titles = [line[19:79].strip() for line in records.decode().split("\r\n") if line[:3] == "NWR"]
    assert {title.split()[-1] for title in titles if "<ZZ" in title} > {"API", "EDITOR", "SHEET"}
    assert records.count(b"\r") == records.count(b"\n") == records.count(b"\r\n")
    assert checked(records).outcome == "accepted"
    for form in ("xlsx", "csv"):
        assert list(faults_in_file(f"works.{form}", exported(world, form))) == []
    assert b"'=1+1" in exported(world, "csv")
    messages = [
        message_from_bytes(m.message().as_bytes(), policy=policy.default) for m in mail.outbox
    ]
    assert any("<ZZ" in each["Subject"] for each in messages)
    for message in messages:
        assert (message["Bcc"], message.get_body().get_content_type()) == (None, "text/plain")
        assert all(str(value).isprintable() for value in message.values()), message["Subject"]
    for role, start, least in (
        (Role.PUBLISHER_ADMIN, "/", {"portal:catalogue_work", "portal:case", "portal:file"}),
        (Role.SOCIETY_ADMIN, "/admin/", {"admin:works_conflict_change", "admin:works_work_change"}),
    ):
        showing, wrong = crawl(world.browser(role), start)
        assert (wrong, least - showing) == ([], set())


def test_a_query_parameter_cannot_stand_in_for_a_method_in_a_template(world):
    world.send(a_work())
    page = world.browser(Role.EDITOR).get("/works/", {"items": "1"})
    assert 'name="items" value="1"' in page.text
