import pytest
from django.contrib.admin.utils import label_for_field
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from cwrportal.staff.screens import Screen
from cwrportal.staff.site import site
from tests.builders import SENDER, SENDER_IPI, a_work
from tests.staff.pages import follow, listed, text_of
from tests.world import OTHER_SOCIETY, RIVAL, Role

LISTS = ("submissions", "transactions", "works", "publishers", "audit-log")
GREEDY = a_work("W2", "GREEDY").set("SPU", pr_share=6000).set("SWR", pr_share=4000)


def queries_for(clerk, address):
    with CaptureQueriesContext(connection) as asked:
        clerk.get(f"/admin/{address}/")
    return [query["sql"] for query in asked]


def test_lists_take_a_fixed_number_of_queries_and_count_nothing(world, clerk):
    world.send(a_work(), GREEDY)
    few = [len(queries_for(clerk, address)) for address in LISTS]
    world.send(a_work("W3"), a_work("W4"), GREEDY)
    world.send(a_work("N1"), by=Role.OTHER_PUBLISHER)
    more = [queries_for(clerk, address) for address in LISTS]
    assert few == [len(each) for each in more] == [9, 11, 10, 8, 9]
    assert not any("COUNT(" in sql or "OFFSET" in sql for each in more for sql in each)


@pytest.mark.parametrize("address", LISTS)
def test_next_and_previous_walk_a_whole_list(world, clerk, monkeypatch, address):
    world.send(a_work("W1"), a_work("W2"))
    world.send(a_work("W3"), a_work("W4"))
    page = clerk.get(f"/admin/{address}/")
    whole = page.context["cl"].result_list
    monkeypatch.setattr(Screen, "list_per_page", 1)

    page = clerk.get(f"/admin/{address}/")
    for row in whole[1:]:
        page = follow(clerk, page, "Next")
        assert page.context["cl"].result_list == [row]
    assert 'rel="next"' not in page.text
    for row in whole[-2::-1]:
        page = follow(clerk, page, "Previous")
        assert page.context["cl"].result_list == [row]
    assert len(whole) > 1
    assert 'rel="prev"' not in page.text


def test_each_list_is_searched_and_filtered(world, clerk):
    mixed = world.send(a_work("W1", "CAFE", iswc="T1231231233"), GREEDY, name="mixed")
    world.send(a_work("N1", "TEA"), by=Role.OTHER_PUBLISHER, name="clean")
    world.send(b"junk", name="junk")
    world.receive(a_work("W9"), name="waiting")
    rival, today = world.account(Role.OTHER_PUBLISHER).pk, timezone.localdate()
    for address, query, names in [
        ("submissions", {"q": "nettle"}, ["clean"]),
        ("submissions", {"publisher": rival, "since": today, "until": today}, ["clean"]),
        ("submissions", {"until": "2020-01-01"}, []),
        ("submissions", {"outcome": "registered"}, ["clean"]),
        ("submissions", {"outcome": "not-registered"}, ["junk", "mixed"]),
        ("submissions", {"outcome": "rejected"}, ["junk"]),
        ("submissions", {"outcome": "unfinished"}, ["waiting"]),
        ("transactions", {}, ["TEA", "GREEDY", "CAFE"]),
        ("transactions", {"file": mixed.pk}, ["CAFE", "GREEDY"]),
        ("transactions", {"status": "RJ"}, ["GREEDY"]),
        ("transactions", {"edit": "nwrt004"}, ["GREEDY"]),
        ("transactions", {"effect": "TR"}, ["GREEDY"]),
        ("transactions", {"edit": "NWRT004", "effect": "FR"}, []),
        ("transactions", {"q": "n1", "publisher": rival}, ["TEA"]),
        ("works", {"q": "café"}, ["CAFE"]),
        ("works", {"q": "T-123.123.123-3"}, ["CAFE"]),
        ("works", {"q": "r000000002"}, ["TEA"]),
        ("works", {"publisher": rival, "status": "registered"}, ["TEA"]),
        ("works", {"status": "withdrawn"}, []),
        ("works", {"iswc": "no"}, ["TEA"]),
        ("publishers", {"q": SENDER_IPI}, [SENDER]),
        ("publishers", {"q": "net"}, [RIVAL]),
        ("publishers", {"standing": "suspended"}, []),
        ("audit-log", {"about": "account", "q": "nettle", "by": "null"}, [f"created: {RIVAL}"]),
        ("audit-log", {"by": world.member(Role.REVIEWER).user_id}, []),
    ]:
        assert listed(clerk, address, **query) == names, (address, query)


def test_junk_and_raw_lookups_are_refused_in_words(world, clerk):
    world.send(a_work())
    elsewhere = world.send(a_work(), to=OTHER_SOCIETY)
    for address, query, words in [
        ("publishers", {"publisher__accounts__society__code": OTHER_SOCIETY}, "no filter called"),
        ("publishers", {"submissions__name__startswith": "C"}, "no filter called"),
        ("audit-log", {"by__password__startswith": "m"}, "no filter called"),
        ("audit-log", {"by": world.member(Role.EDITOR).user_id}, "Who:"),
        ("works", {"o": "1", "p": "9" * 30, "_to_field": "title", "_popup": 1}, "no filter called"),
        ("works", {"q": "a\0"}, "Search:"),
        ("works", {"publisher": elsewhere.account_id, "status": "registered"}, "Publisher:"),
        ("works", {"publisher": "9" * 30}, "Publisher:"),
        ("transactions", {"file": elsewhere.pk, "edit": "A"}, "no such file"),
        ("transactions", {"file": "\0"}, "File:"),
        ("submissions", {"until": "9999-12-31"}, "Received to:"),
        *(("submissions", {"after": x}, "no such page") for x in ("\0", "9" * 30, elsewhere.pk)),
    ]:
        page = clerk.get(f"/admin/{address}/", query)
        assert (page.status_code, page.context["cl"].result_list) == (200, []), query
        assert words in text_of(page), query


def test_an_empty_list_says_what_to_do(clerk):
    assert "as soon as a publisher sends them" in text_of(clerk.get("/admin/submissions/"))
    assert "clear the filters" in text_of(clerk.get("/admin/works/?q=anything"))


def test_every_column_has_a_label_fit_for_a_phone():
    """A column named after a field takes the field's name, which only a table capitalises."""
    labels = [
        str(label_for_field(column, model, screen))
        for model, screen in site._registry.items()
        for column in screen.list_display
    ]
    assert "Sender code" in labels
    assert [each for each in labels if each[:1].islower()] == []
