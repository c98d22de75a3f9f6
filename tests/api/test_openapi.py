from concurrent.futures import ThreadPoolExecutor

from django.core.management import call_command
from jsonschema import Draft4Validator

from cwrportal.api.reference import document, views
from ingest.review.decisions import ask
from tests.api.described import with_nulls
from tests.builders import a_work, an_agreement
from tests.review.steps import NO_COMPOSER, decide, lyrics, set_edits
from tests.world import SOCIETY, Role


def test_the_description_is_valid_and_made_without_a_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "openapi.yml")
    assert "operationId: create_upload" in (tmp_path / "openapi.yml").read_text()


def test_clients_that_ask_at_once_share_one_description(rf):
    document._generated.cache_clear()
    with ThreadPoolExecutor() as pool:
        first, second = pool.map(views.openapi, [rf.get("/"), rf.get("/")])
    assert (first.content, document._generated.cache_info().misses) == (second.content, 1)


def test_every_answer_is_as_described(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    works = a_work(iswc="T1231231233"), a_work("W2", title=""), lyrics("W3", "POEM")
    world.send(an_agreement(), *works)
    decide(world, ask, question="Who composed it?")
    api = world.api(Role.EDITOR)
    described = with_nulls(api.get("/api/v1/openapi.json").json())
    lists = ("uploads", "works", "edit-failures", "agreements")
    ids = {name: api.get(f"/api/v1/{name}/").json()["results"][0]["id"] for name in lists}
    statuses = []
    for route, operations in described["paths"].items():
        for pk in (ids.get(route.split("/")[3], 1), 0) if "get" in operations else ():
            answer = api.get(route.format(id=pk, code=SOCIETY if pk else "none"))
            if not answer.streaming:
                content = operations["get"]["responses"][str(answer.status_code)]["content"]
                schema = content["application/json"]["schema"] | described
                Draft4Validator(schema).validate(answer.json())
                statuses.append(answer.status_code)
    assert set(statuses) >= {200, 404}
