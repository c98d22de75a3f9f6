from django_scopes import scopes_disabled

from tests.builders import a_work
from tests.world import OTHER_SOCIETY, Role
from works.registry.models import Claim

WORKS = "/api/v1/works/"


def listed(world, role, **query):
    return world.api(role).get(WORKS, query).json()["results"]


def test_a_publisher_and_its_society_see_a_work_alike(world):
    world.send(a_work())
    (work,) = listed(world, Role.EDITOR)
    assert listed(world, Role.SOCIETY_VIEWER) == [work]
    assert (work["title"], work["claims"][0]["submitter_work_number"]) == ("PAPER LANTERNS", "W1")


def test_a_work_gives_the_live_version_and_its_history(world):
    world.send(a_work())
    world.send(a_work(title="TIN LANTERNS", record_type="REV").set("SPU", tax_id="123456789"))
    response = world.api(Role.EDITOR).get(listed(world, Role.EDITOR)[0]["url"])

    (claim,) = response.json()["claims"]
    (writer,), (publisher,) = claim["statement"]["writers"], claim["statement"]["publishers"]
    shares = {"pr": "50.00", "mr": "100.00", "sr": "100.00"}
    assert claim["title"] == "TIN LANTERNS"
    assert [event["kind"] for event in claim["history"]] == ["revised", "registered"]
    assert writer["publishers"][0]["chain"] == publisher["chain"]
    assert publisher["ownership"] == shares
    assert publisher["territories"] == [
        {"tis_code": "2136", "name": "World", "included": True, "collection": shares}
    ]
    assert "123456789" not in response.text


def test_a_work_with_several_claims_is_listed_once_and_shows_no_rival(world):
    world.send(a_work("N1", "RIVAL TITLE"), by=Role.OTHER_PUBLISHER)
    world.send(a_work("W1"), a_work("W2"))
    with scopes_disabled():
        shared = Claim.objects.get(submitter_work_number="N1").work_id
        Claim.objects.update(work=shared)

    for role, numbers in [(Role.REVIEWER, ["N1", "W1", "W2"]), (Role.EDITOR, ["W1", "W2"])]:
        page = world.api(role).get(WORKS, {"limit": 1}).json()
        (work,) = page["results"]
        assert (work["id"], page["next"]) == (shared, None)
        assert [claim["submitter_work_number"] for claim in work["claims"]] == numbers
    assert len(listed(world, Role.EDITOR, submitter_work_number="W2")) == 1
    assert "RIVAL" not in world.api(Role.EDITOR).get(f"{WORKS}{shared}/").text
    assert listed(world, Role.EDITOR, search="rival") == []


def test_works_are_searched_and_filtered(world):
    world.send(a_work("W1", "CAFE NOIR", iswc="T1231231233"), a_work("W2", "TEA"))
    world.send(a_work("W3", "COCOA"), to=OTHER_SOCIETY)
    for query, titles in [
        ({"search": "café"}, ["CAFE NOIR"]),
        ({"iswc": "t-123.123.123-3"}, ["CAFE NOIR"]),
        ({"society": OTHER_SOCIETY}, ["COCOA"]),
        ({"society_work_number": "R000000002"}, ["TEA"]),
        ({"publisher": "NET"}, []),
        ({"status": "withdrawn"}, []),
        ({"updated_since": "2999-01-01"}, []),
        ({"status": "registered", "updated_since": "2020-01-01"}, ["CAFE NOIR", "TEA", "COCOA"]),
    ]:
        assert [work["title"] for work in listed(world, Role.EDITOR, **query)] == titles, query
