import csv
import zipfile
from decimal import Decimal
from io import BytesIO

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from ingest.pipeline.inline import run_until_idle
from ingest.statements import loading, rows, sheets
from tests.api.described import Described
from tests.builders import SENDER
from tests.builders.statements import a_statement, paid
from tests.catalogue.works import a_deal, a_typed_work, add_agreements, add_works
from tests.portal.pages import queries, text_of
from tests.royalties.books import JULY, furnish, load, stand
from tests.world import SOCIETY, Role
from works.royalties.models import Line, Subtotal, WorkTotal, WriterPart
from works.royalties.selectors import Facet

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def works(world):
    return furnish(world)


@pytest.fixture
def api(world):
    return Described(world, Role.EDITOR)


def totals(api, by="work", **scope):
    return {row["name"]: row["amount"] for row in api.listed("royalties/totals/", by=by, **scope)}


def to_do(api, kind, **scope):
    return [row["earned"]["name"] for row in api.listed("royalties/to-do/", kind=kind, **scope)]


def test_every_view_adds_up_to_the_trailer_and_so_do_its_lines(world, works, api, monkeypatch):
    monkeypatch.setattr(loading, "LINES_AT_ONCE", 2)
    monkeypatch.setattr(rows, "MOST_HELD", 3)
    statement = api.get(f"statements/{load(world, JULY).pk}/")
    assert (statement["amount"], statement["warnings"]) == ("180.9998", [])
    for facet in Facet.values:
        found = api.listed("royalties/totals/", by=facet)
        assert sum(Decimal(row["amount"]) for row in found) == Decimal("180.9998")
        for row in found if facet != "writer" else ():
            lines = api.listed("royalties/lines/", by=facet, value=row["value"])
            assert sum(Decimal(line["amount"]) for line in lines) == Decimal(row["amount"])
    assert totals(api) == {
        "Harbour Lights": "119.9998",
        "Kiln Song": "45.0000",
        "=UNKNOWN()": "9.0000",
        "PAPER COMPASS (LIVE)": "7.0000",
    }
    assert totals(api, "usage") == {"Radio Teasel": "160.9998", "Channel Teasel": "20.0000"}
    assert list(totals(api, "period")) == ["Jan 2026 to Mar 2026", "Jul 2025 to Sep 2025"]
    assert list(totals(api, "territory")) == ["United Kingdom", "Not stated", "Germany"]


def test_sums_are_exact_past_what_a_float_holds_and_currencies_stay_apart(world, api):
    load(world, a_statement(paid("400000000000.0001"), paid("0.0001", code="X")))
    load(world, a_statement(paid("1.25"), currency="EUR", amount_decimals=2))
    assert totals(api, "right", currency="GBP") == {"Performing": "400000000000.0002"}
    assert totals(api, "right", currency="EUR") == {"Performing": "1.2500"}
    finer = load(world, a_statement(paid("1.00001"), amount_decimals=6))
    assert "Line 2: An amount has more than 4 decimals" in finer.problem


def test_a_statement_counts_whole_and_once_or_not_at_all(world, api, monkeypatch):
    monkeypatch.setattr(loading, "LINES_AT_ONCE", 2)
    faulty = load(world, JULY[:-100])
    assert (faulty.state, faulty.problem[:7], Line.objects.count()) == ("refused", "Line 9:", 0)
    first = load(world, JULY)
    assert api.post("statements/", 200, file=ContentFile(JULY, "other.txt"))["id"] == first.pk
    assert "already, as statement.txt" in load(world, JULY.replace(b"\r\n", b"\n")).problem
    assert totals(api, "right") == {"Performing": "181.0001", "Mechanical": "-0.0003"}

    assert api.client.delete(f"/api/v1/statements/{first.pk}/").status_code == 204
    assert totals(api) == {}
    run_until_idle()
    assert not any(model.objects.exists() for model in (Line, Subtotal, WorkTotal, WriterPart))
    assert not default_storage.exists(first.path)
    assert load(world, JULY).state == "ready"


def test_a_statement_never_goes_to_a_society(api):
    refused = api.post("uploads/", 400, file=ContentFile(JULY, "a.txt"), to=SOCIETY)
    assert "for you alone" in refused["message"]


def test_a_choice_is_remembered_and_new_works_are_matched_unasked(world, works, api):
    load(world, JULY)
    unknown, compass = api.listed("royalties/to-do/")
    assert (unknown["suggestions"], compass["suggestions"][0]["title"]) == ([], "Paper Compass")
    api.post(
        f"royalties/paid-works/{compass['earned']['paid_work']['id']}/match/", work=works[2].id
    )
    api.post(f"royalties/paid-works/{unknown['earned']['paid_work']['id']}/match/")
    later = a_statement(
        paid("1", "COMPASS", "300003CC", iswc="T0000000010"),
        paid("2", "COMPASS", "T0000000010", "ADJ"),
        paid("4", "NEW", "500005EE", publisher_song_code="N9"),
        distribution="2026101",
        society_code="044",
    )
    load(world, later)
    assert (totals(api)["Paper Compass"], to_do(api, "unmatched")) == ("10.0000", ["NEW"])
    add_works(world, a_typed_work("New Song", number="N9"))
    run_until_idle()
    assert (totals(api)["New Song"], to_do(api, "unmatched")) == ("4.0000", [])


def test_an_iswc_that_two_works_have_waits_for_a_person(world, works, api):
    add_works(world, a_typed_work("Kiln Song Too", iswc=works[1].work.iswc))
    load(world, JULY)
    first = api.listed("royalties/to-do/")[0]
    assert [each["title"] for each in first["suggestions"]] == ["Kiln Song", "Kiln Song Too"]


def test_reconciliation_follows_registrations_and_main_distributions(world, works, api):
    load(world, JULY)
    stand(world, works[1], "registered", society="021")
    assert (to_do(api, "unregistered"), to_do(api, "in_conflict")) == (["Kiln Song"], [])
    stand(world, works[1], "in_conflict", society="319")
    stand(world, works[0], "rejected")
    assert (to_do(api, "unregistered"), to_do(api, "in_conflict")) == (
        ["Harbour Lights"],
        ["Kiln Song"],
    )
    load(world, a_statement(paid("1"), distribution="202608A"))
    assert to_do(api, "stopped") == []
    load(world, a_statement(paid("1"), distribution="2026101"))
    assert to_do(api, "stopped") == ["Kiln Song"]

    stand(world, works[2], "rejected", society="021")
    page = world.browser(Role.EDITOR).get("/royalties/at-stake/").context["page"]
    assert [(each.work.title, each.earned) for each in page.rows] == [
        ("Harbour Lights", 1219998),
        ("Paper Compass", 0),
    ]


def test_writers_get_their_parts_at_their_rates_and_nothing_is_lost(world, works, api):
    statement = load(world, JULY)

    def parts():
        found = api.listed("royalties/totals/", by="writer")
        return {row["name"]: (row["amount"], row["due"], row["unrated"]) for row in found}

    before = parts()
    assert before["Ada Sorrel"] == ("105.0179", "78.7634", 0)
    assert before["Ada Tansy"] == ("59.9819", "0.0000", 2)
    assert "Ada Yarrow" not in before
    deal = a_deal("D2", "OG", ("Tansy", 50, 0, 0), (SENDER, 50, 100, 100))
    add_agreements(world, deal, writer_rate=10000)
    api.post(f"statements/{statement.pk}/sharing/", 202)
    run_until_idle()
    amount, due, unrated = parts()["Ada Tansy"]
    assert (amount, unrated) == (due, 0)

    made = api.post("royalties/sheets/", 202, content="writers", form="csv")
    run_until_idle()
    archive = zipfile.ZipFile(BytesIO(api.client.get(made["url"]).getvalue()))
    tables = [
        list(csv.reader(archive.read(name).decode().splitlines())) for name in archive.namelist()
    ]
    assert sum(Decimal(table[-1][5]) for table in tables[1:]) == Decimal("180.9998")
    assert "'=UNKNOWN()" in [row[1] for row in tables[-1]]


def test_pages_have_fixed_query_counts_and_their_spreadsheets(world, works, monkeypatch):
    editor, first = world.browser(Role.EDITOR), load(world, JULY)
    tails = ["", "?by=writer", "lines/", "to-do/", "to-do/?kind=unregistered", "statements/"]
    urls = [*(f"/royalties/{tail}" for tail in tails), f"/catalogue/{works[0].id}/"]
    load(world, a_statement(paid("0", code="X"), distribution="2026041"))
    before = [queries(editor, url) for url in urls]
    load(
        world,
        a_statement(*(paid("1", f"T{n}", f"C{n}") for n in range(60)), distribution="2026101"),
    )
    assert [queries(editor, url) for url in urls] == before
    assert "Earned 119.99 98 GBP" in text_of(editor.get(urls[-1]))
    assert "Total 240.99 98" in text_of(editor.get("/royalties/?after=25"))

    wanted = {"content": "lines", "form": "csv", "statement": first.pk, "by": "right", "value": "1"}
    at_once = editor.post("/royalties/sheets/", wanted).getvalue()
    assert at_once.decode().splitlines()[1].endswith("DE,3,-0.0003,0.0000,0.0000,-0.0003")
    monkeypatch.setattr(sheets, "MOST_AT_ONCE", 0)
    url = editor.post("/royalties/sheets/", wanted).url
    run_until_idle()
    assert editor.get(f"{url}?download").getvalue() == at_once
