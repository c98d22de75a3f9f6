"""The picture of a case, which publishers and staff share."""

import html
import re

from django.template import Context, Template

from cwrportal.web.display.cases.tiles import map_of
from tests.conflicts.desk import GERMANY, A, B, C, Desk, claim_of, withdrawal
from tests.world import Role
from works.conflicts.selectors import picture
from works.domain.territories import WORLD, countries_of


def drawn(desk, role=Role.SOCIETY_VIEWER):
    with desk.world.acting_as(role) as member:
        context = Context({"picture": picture(desk.cases()[-1], member)})
    page = Template("{% load cases %}{% case_picture picture %}").render(context)
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page)).split())


def test_the_map_has_each_country_once_and_makes_room_for_a_former_one():
    world, ussr = countries_of(WORLD), countries_of("0810")
    tiles = [tile for tile, _ in map_of(0, world).tiles]
    assert sum(tile.country for tile in tiles) & world == world
    assert len({tile.country for tile in tiles}) == len(tiles)
    states = map_of(ussr | countries_of(GERMANY), world).tiles
    assert [tile.name for tile, state in states if state == "disputed"] == ["Germany", "USSR"]


def test_an_overclaim_shows_what_is_held_and_then_what_the_ruling_left(world):
    desk = Desk(world)
    desk.send(A, claim_of(A, "FENNEL", 60))
    desk.send(B, claim_of(B, "SORREL", 60, other="FENNEL"))
    page = drawn(desk, B)
    assert (
        "together claim 120% of the work. The dispute is over all three rights, worldwide." in page
    )
    assert page.count("20% too much: the whole work is 100%") == 3
    assert page.count("Claims 60% · 20% held · 40% still paid") == 6
    assert "NETTLE MUSIC You The new claim" in page

    desk.rule(desk.cases()[-1], "uphold")
    page = drawn(desk)
    assert "The society ruled: uphold the earlier claims. Seen." in page
    assert "NETTLE MUSIC Claims 60% · 20% cut · 40% paid" in page
    assert "together claimed 120%" in page


def test_rivals_under_100_percent_pass_the_writers_limit_however_many_they_are(world):
    desk = Desk(world)
    for who in (A, B, C):
        desk.send(who, claim_of(who, "FENNEL", 30))
    page = drawn(desk)
    assert re.search(r"and CAMPION MUSIC all claim [A-Z ]*FENNEL's share\.", page)
    assert re.search(r"Mechanical 90% in all .*? 60% too much: [A-Z ]*FENNEL's share is 30%", page)
    assert len(re.findall(r"FENNEL ≠ Differs", page)) == 1

    desk.rule(desk.cases()[-1], "uphold")
    assert "CAMPION MUSIC Claims 30% · 30% cut · 0% paid" in drawn(desk)


def test_a_dispute_in_one_country_is_named_and_survives_its_closing(world):
    desk = Desk(world)
    desk.send(A)
    desk.send(B, claim_of(B, collects={GERMANY: (50, 100, 100)}))
    page = drawn(desk)
    for words in (
        "rights, in Germany.",
        "Disputed: 1 country",
        "Not in dispute: World except Germany",
    ):
        assert words in page
    desk.send(B, withdrawal())
    page = drawn(desk, A)
    assert "A claim was withdrawn. This case holds nothing now." in page
    assert "The dispute was over all three rights, in Germany." in page
