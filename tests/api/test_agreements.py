import json
import re
from pathlib import Path

import pytest

from tests.api.bodies import post, terms
from tests.builders import a_work, an_agreement
from tests.review.steps import approve_by_hand
from tests.world import OTHER_SOCIETY, SOCIETY, Role


@pytest.fixture
def editor(world):
    return world.api(Role.EDITOR)


def test_an_agreement_is_entered_approved_revised_and_refused(world, editor):
    approve_by_hand(world)
    staff = world.api(Role.REVIEWER)
    entered = post(editor, "agreements/", society=SOCIETY, terms=terms())
    first = entered.json()
    assert (entered.status_code, entered["Location"]) == (201, first["url"])
    assert (first["approval"], first["society_agreement_number"]) == ("pending", "")
    read = first["versions"][0]["terms"]
    assert read["parties"][1]["shares"] == {"pr": "33.34", "mr": "100.00", "sr": "100.00"}
    assert read["parties"][1]["societies"] == {"pr": "052", "mr": "044", "sr": "044"}
    assert [each["included"] for each in read["territories"]] == [True, False]

    route, seen = f"agreements/{first['id']}/", first["latest_version"]
    assert post(staff, f"{route}approval/").json()["society_agreement_number"] == "A000001"
    assert post(staff, f"{route}approval/").status_code == 409

    ending = read | {"end_date": "2040-12-31"}
    assert post(editor, f"{route}versions/", revises=seen, terms=ending).status_code == 201
    assert post(editor, f"{route}versions/", revises=seen, terms=read).status_code == 409
    assert post(staff, f"{route}approval/", version=seen).status_code == 409
    assert post(staff, f"{route}refusal/").status_code == 400
    last = post(staff, f"{route}refusal/", note="Not signed.").json()
    assert (last["version_in_force"], last["ends_on"]) == (seen, None)
    assert [(each["approval"], each["note"], each["terms"]) for each in last["versions"]] == [
        ("refused", "Not signed.", ending),
        ("approved", "", read),
    ]


def test_the_manuals_example_is_accepted(editor):
    manual = (Path(__file__).parents[2] / "cwrportal/api/reference/topics.md").read_text()
    example = json.loads(re.search(r"## Agreements\n.*?```json(.*?)```", manual, re.S)[1])
    entered = post(editor, "agreements/", **example | {"society": SOCIETY})
    assert entered.status_code == 201, entered.json()


def test_a_revision_cannot_land_on_another_agreement(editor):
    one, two = (
        post(editor, "agreements/", society=SOCIETY, terms=terms(number)).json()
        for number in ("A1", "A2")
    )
    route = f"agreements/{one['id']}/versions/"
    refused = post(editor, route, revises=two["latest_version"], terms=terms("A2"))
    assert list(refused.json()["error"]["fields"]) == ["terms.submitter_agreement_number"]


def acquirer(**changes):
    assignor, other = terms()["parties"]
    return {"parties": [assignor, other | changes]}


def test_each_fault_is_named_by_its_place(editor):
    for changes, place in [
        ({"end_date": "2019-01-01"}, "end_date"),
        ({"start_date": "soon"}, "start_date"),
        ({"agreement_type": "XX"}, "agreement_type"),
        ({"submitter_agreement_number": "A\r\nTRL"}, "submitter_agreement_number"),
        ({"number_of_works": 10**30}, "number_of_works"),
        ({"ends": "2030-01-01"}, "ends"),
        ({"territories": []}, "territories"),
        ({"territories": [None]}, "territories"),
        ({"territories": [{"tis_code": "9999"}]}, "territories.0.tis_code"),
        *((acquirer(shares={"pr": x}), "parties.1.shares.pr") for x in (33.34, "101", "1.234")),
        (
            acquirer(native_name={"name": "中", "language_code": "??"}),
            "parties.1.native_name.language_code",
        ),
        (acquirer(shares=None), "parties.1.shares"),
        (acquirer(societies={"pr": "998", "mr": "044", "sr": "044"}), "parties.1.societies.pr"),
        (acquirer(last_name="\0"), "parties.1.last_name"),
    ]:
        refused = post(editor, "agreements/", society=SOCIETY, terms=terms(**changes))
        assert refused.status_code == 400, changes
        assert f"terms.{place}" in refused.json()["error"]["fields"], refused.json()
    elsewhere = post(editor, "agreements/", society="052", terms=terms())
    assert list(elsewhere.json()["error"]["fields"]) == ["society"]
    assert editor.get("/api/v1/agreements/").json()["results"] == []


def test_the_list_is_filtered_in_a_fixed_number_of_queries(
    world, editor, django_assert_num_queries
):
    world.send(an_agreement("OLD-1", end_date="20900101"))
    approve_by_hand(world)
    post(editor, "agreements/", society=SOCIETY, terms=terms("NEW"))
    world.send(an_agreement("ABROAD"), to=OTHER_SOCIETY)
    for query, numbers in [
        ({}, ["ABROAD", "NEW", "OLD-1"]),
        ({"standing": "pending"}, ["NEW"]),
        ({"standing": "in_force", "society": SOCIETY}, ["OLD-1"]),
        ({"search": "sorrel"}, ["NEW"]),
        ({"search": "old-1"}, ["OLD-1"]),
        ({"ends_before": "2090-01-02", "ends_since": "2090-01-01"}, ["OLD-1"]),
    ]:
        with django_assert_num_queries(2):
            found = editor.get("/api/v1/agreements/", query).json()["results"]
        assert [each["submitter_agreement_number"] for each in found] == numbers, query


def test_an_agreement_lists_the_works_that_rest_on_it(world, editor, django_assert_num_queries):
    citing = a_work("W1", "CITING").set("PWR", submitter_agreement_number="A1")
    apart = a_work("W2", "APART").set("PWR", submitter_agreement_number="A2")
    world.send(an_agreement("A1"), an_agreement("A2"), citing, apart)
    _, agreement = editor.get("/api/v1/agreements/").json()["results"]
    with django_assert_num_queries(3):
        (claim,) = editor.get(agreement["works_url"]).json()["results"]
    assert editor.get(claim["work_url"]).json()["title"] == "CITING"
