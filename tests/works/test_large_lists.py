"""No page reads all of a catalogue, a registry or a file, by SQLite's count of its steps."""

import pytest
from django.db import connection

from cwrportal.portal.iswc import asking
from ingest.uploads.models import TransactionResult
from tests.answers.steps import upload
from tests.builders import a_work
from tests.world import SOCIETY, Role
from works.catalogue import selectors
from works.catalogue.models import CatalogueWork, Credit
from works.db import counting, planner, text_index
from works.registry.models import Claim, Work
from works.standings.models import Standing
from works.tenants.scoping import unscoped

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="It counts SQLite's steps.")
WORKS = 6000
MOST_STEPS = 3 * WORKS  # The barest scan takes more.
PAGES = {
    Role.PUBLISHER_ADMIN: """
        / /board/changed/ /sending/new/ /catalogue/sheets/ /catalogue/publishers/
        /catalogue/?order=title&after=5000 /catalogue/?party={party} /catalogue/?show=outdated
        /catalogue/?show=no_recording&q=zq /catalogue/?q=??? /catalogue/recordings/
        /catalogue/?show=no_iswc&order=title /board/?show=waiting&society={society}
        /board/?show=changed /board/?show=waiting /board/?show=registered /board/?show=no_answer
        /board/?show=registered&society=080 /api/v1/catalogue/standings/?show=registered&society=080
        /iswcs/?only=no_source /works/?q=zzyzx /files/{file}/?q=zzyzx
        /api/v1/catalogue/attention/ /api/v1/catalogue/?updated_since=2999-01-01
        /api/v1/catalogue/standings/?society={society}&limit=5
        /api/v1/catalogue/standings/?show=changed /api/v1/works/?updated_since=2999-01-01
    """,
    Role.SOCIETY_ADMIN: """
        /admin/ /admin/search/?q=paper /admin/publishers/{account}/ /admin/works/?iswc=no
        /admin/works/?publisher={account} /admin/works/?status=withdrawn
        /admin/publishers/{account}/transfer/
        /admin/duplicates/?q=paper /admin/transactions/?q=zzyzx /admin/transactions/?status=RJ,NA,WA
        /admin/transactions/?publisher={account}&status=AS,SR /api/v1/regroupings/
    """,
}
OLD = 400  # Too many to sort, and behind all the rest.
LISTS_OF_THE_OLD = {
    "/board/?": "show=waiting show=no_answer q=ancient show=registered&q=ancient",
    "/board/?society={society}&": "show=waiting show=no_answer",
    "/api/v1/catalogue/standings/?": "show=waiting show=no_answer",
    "/api/v1/catalogue/standings/?society={society}&": "show=waiting show=no_answer",
    "/catalogue/?": "q=ancient",
    "/iswcs/?": "q=ancient",
}


def multiply(model, **differences):
    """Copies of the table's rows, numbered n, with these columns given in SQL."""
    table = model._meta.db_table
    columns = [each.column for each in model._meta.concrete_fields]
    values = [({"id": "n"} | differences).get(each, f'"{each}"') for each in columns]
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE copies(n) AS (SELECT 1000 UNION ALL SELECT n + 1 FROM copies LIMIT {WORKS})"
            f" INSERT INTO {table} ({', '.join(map(connection.ops.quote_name, columns))})"
            f" SELECT {', '.join(values)} FROM copies, {table}"
        )


def steps_of(client, url):
    """Of the page's longest query, to the nearest hundred."""
    steps = [0]

    def count():
        steps[-1] += 100

    def start(execute, *arguments):
        steps.append(0)
        return execute(*arguments)

    connection.connection.set_progress_handler(count, 100)
    try:
        with connection.execute_wrapper(start):
            assert client.get(url).status_code == 200, url
    finally:
        connection.connection.set_progress_handler(None, 0)
    return max(steps)


@pytest.fixture(autouse=True)
def _lower_limits(monkeypatch):
    for module in (counting, selectors, asking):
        monkeypatch.setattr(module, "MOST_COUNTED", 200)
    monkeypatch.setattr(planner, "MOST_SORTED", 200)
    monkeypatch.setattr(text_index, "MOST_CANDIDATES", 200)
    monkeypatch.setattr(text_index, "MOST_SIFTED", 500)


def test_no_query_grows_with_the_number_of_works(world):
    file = upload(world, a_work())
    multiply(Work, number="'R9' || n")
    multiply(Claim, work_id="n", submitter_work_number="n")
    multiply(TransactionResult, claim_id="n", position="n")
    multiply(CatalogueWork, number="n", title_key="n")
    multiply(Standing, work_id="n")
    multiply(Credit, work_id="n")
    while text_index.catch_up():
        pass

    ids = {"file": file.pk, "account": file.account_id, "society": SOCIETY}
    ids["party"] = unscoped(Credit).values_list("party", flat=True)[0]
    steps = {}
    for role, urls in PAGES.items():
        browser, api = world.browser(role), world.api(role)
        for url in urls.format(**ids).split():
            steps[url] = steps_of(api if url.startswith("/api/") else browser, url)
    assert {url: count for url, count in steps.items() if count > MOST_STEPS} == {}
    assert "has 200+ works" in world.browser(Role.PUBLISHER_ADMIN).get("/sending/new/").text


def test_old_works_are_found_without_reading_the_newer_ones(world):
    upload(world, a_work())
    is_old = f"n < {1000 + OLD}"
    words = f"iif({is_old}, 'ANCIENT ' || n, 'MODERN')"
    named = {"number": "n", "title": words, "title_key": "n", "search_text": words}
    multiply(CatalogueWork, **named, iswc="''", is_removed=f"n = {990 + OLD}")
    multiply(Standing, work_id="n", is_awaited=is_old, sent_at="'2001-01-01 00:00:00'")
    while text_index.catch_up():
        pass

    browser, api = world.browser(Role.PUBLISHER_ADMIN), world.api(Role.PUBLISHER_ADMIN)
    for path, queries in LISTS_OF_THE_OLD.items():
        client = api if path.startswith("/api/") else browser
        for url in (path.format(society=SOCIETY) + each for each in queries.split()):
            assert steps_of(client, url) <= MOST_STEPS, url
            page = client.get(url).text
            assert page.index(f"ANCIENT {999 + OLD}") < page.index(f"ANCIENT {950 + OLD}"), url
            assert "MODERN" not in page, url
            assert f"ANCIENT {990 + OLD}" not in page, url  # It is removed.
