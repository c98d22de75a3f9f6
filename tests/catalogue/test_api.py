import pytest

from ingest.pipeline.inline import run_until_idle
from tests.api.bodies import terms
from tests.api.described import Described
from tests.catalogue.works import SOCIETIES, a_work_in_json
from tests.world import Role


@pytest.fixture
def api(world):
    api = Described(world, Role.EDITOR)
    api.put("catalogue/terms/", pr_share="50", mr_share="100", sr_share="100", **SOCIETIES)
    return api


def test_a_work_is_entered_read_replaced_and_removed(api):
    made = api.post("catalogue/", 201, work=a_work_in_json("Été"))
    path = f"catalogue/{made['id']}/"
    assert [each["pr_share"] for each in made["work"]["publishers"]] == ["50.00"]
    assert api.put(path, work=made["work"], revises=1)["revision"] == 1
    assert api.put(path, work=made["work"] | {"title": "Hiver"}, revises=1)["revision"] == 2
    assert "at revision 2" in api.put(path, 409, work=made["work"], revises=1)["message"]
    assert "already" in api.post("catalogue/", 409, work=made["work"])["message"]
    assert api.listed(f"{path}history/")[0]["changes"] == ["Title changed from Été to Hiver."]
    assert api.get(path, revision=1)["work"] == made["work"]
    assert [each["work"]["title"] for each in api.listed("catalogue/", full=True)] == ["Hiver"]
    assert api.client.delete(f"/api/v1/{path}").status_code == 204
    assert api.listed("catalogue/") == []


def test_a_bulk_write_answers_for_each_item(api):
    recorded = a_work_in_json(submitter_work_number="A", recordings=[{"isrc": "GBAAA2400001"}])
    works = [
        recorded,
        a_work_in_json(iswc="T1231231230"),
        a_work_in_json(titel="Misspelt"),
        a_work_in_json(submitter_work_number="A"),
        a_work_in_json(),
    ]
    results = api.post("catalogue/bulk/", items=[*({"work": w} for w in works), 7])["results"]
    assert [(each["outcome"], list(each["faults"])) for each in results] == [
        ("new", []),
        ("refused", ["work.iswc"]),
        ("refused", ["work.titel"]),
        ("refused", ["work.submitter_work_number"]),
        ("new", []),
        ("refused", [""]),
    ]
    again = api.post("catalogue/bulk/", items=[{"work": recorded}])["results"]
    assert (again[0]["outcome"], len(api.listed("catalogue/"))) == ("unchanged", 2)
    assert api.listed("catalogue/recordings/")[0]["recording"] == {"isrc": "GBAAA2400001"}


def test_a_check_stores_nothing(api):
    checked = api.post("catalogue/check/", work=a_work_in_json(iswc="T1231231230"), society="PRS")
    assert "iswc" in [each["path"] for each in checked["problems"]]
    assert api.listed("catalogue/") == api.listed("catalogue/parties/", kind="writer") == []


def test_parties_and_agreements_are_written_and_read_back(api):
    party = api.post("catalogue/parties/", 201, kind="writer", last_name="Sorrel", number="SORREL")
    made = api.post("catalogue/agreements/", 201, terms=terms(), writer_rate="75")
    path = f"catalogue/agreements/{made['id']}/"
    refused = api.put(path, 400, terms=terms(end_date="2019-01-01"), revises=1)
    assert list(refused["fields"]) == ["terms.end_date"]
    revision = api.get(f"catalogue/parties/{party['id']}/")["revision"]
    api.put(f"catalogue/parties/{party['id']}/", first_name="Ivy", revises=revision)
    run_until_idle()
    (found,) = api.listed("catalogue/agreements/", search="ivy")
    assert (found["writer_rate"], found["terms"]["parties"][0]["first_name"]) == ("75.00", "Ivy")
