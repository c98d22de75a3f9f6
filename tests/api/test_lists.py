from base64 import urlsafe_b64encode

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.builders import a_work
from tests.world import Role


def send_five(world):
    """Five uploads and five works. The first upload has five transactions."""
    first = world.send(a_work("W0"), *(a_work(f"X{n}", title="") for n in range(4)))
    for n in range(1, 5):
        world.send(a_work(f"W{n}"))
    return first


@pytest.mark.parametrize(
    ("route", "queries"),
    [("uploads/", 3), ("replies/", 2), ("uploads/{}/transactions/", 5), ("works/", 3)],
)
def test_a_list_is_walked_by_cursor_in_a_fixed_number_of_queries(world, route, queries):
    url, api = "/api/v1/" + route.format(send_five(world).pk), world.api(Role.EDITOR)
    api.get(url)  # A token's first use in a minute is noted.
    with CaptureQueriesContext(connection) as asked:
        whole = api.get(url).json()
    assert len(asked) == queries
    assert not any("COUNT(" in query["sql"] for query in asked)
    assert (set(whole), whole["next"]) == ({"next", "results"}, None)

    pages, url = [], f"{url}?limit=2"
    while url:
        page = api.get(url).json()
        pages.append(page["results"])
        url = page["next"]
    assert [len(page) for page in pages] == [2, 2, 1]
    assert [row for page in pages for row in page] == whole["results"]


def test_a_faulty_query_is_refused_by_name(world):
    api, upload = world.api(Role.EDITOR), world.send(a_work()).pk
    huge = urlsafe_b64encode(b"after " + b"9" * 30).decode()
    for route in ("uploads/", f"uploads/{upload}/transactions/", "works/"):
        for name, value in [
            *(("cursor", each) for each in ("junk", "é", "\0", huge)),
            *(("limit", each) for each in ("0", "many", "9" * 5000)),
            *(("search", each) for each in ("a\0", "a" * 201)),
            ("status", "XX"),
            ("updated_since", "0001-01-01T00:00:00+10:00"),
            ("received_since", "yesterday"),
            ("account__publisher__name", "A"),
        ]:
            refused = api.get(f"/api/v1/{route}", {name: value})
            assert refused.status_code == 400, (route, name, value)
            assert list(refused.json()["error"]["fields"]) == [name]
