import pytest
from django.core.files.base import ContentFile
from django.db import connection

from ingest.parties.recovery import load_until_idle
from tests.parties.lists import a_list, load, publisher, writer
from tests.world import Role
from works.parties.search import matching
from works.parties.selectors import list_in_use, parties_of

LISTS, PARTIES = "/api/v1/party-lists/", "/api/v1/parties/"
IVY = writer("Fennel", "Ivy", "I-000000229-7", "00458767400")
EVERYONE = [IVY, writer("de la Fougère", "Zoë Anne"), publisher("Fennel & Dill Music")]


@pytest.fixture
def api(world):
    return world.api(Role.SOCIETY_ADMIN)


def loaded(api, *body, **options):
    answer = api.post(LISTS, *body, **options)
    assert (answer.status_code, answer.json()["state"]) == (202, "loading")
    load_until_idle()
    return api.get(answer["Location"]).json()


def test_a_file_is_loaded_and_rows_then_replace_it(api):
    first = loaded(api, {"file": ContentFile(a_list(*EVERYONE), "list.csv")})
    assert (first["state"], first["party_count"], first["progress"]) == ("current", 3, 1)
    row = IVY._asdict() | {"ipi_name_number": 458767400, "pr_society": "PRS", "mr_society": None}
    loaded(api, {"rows": [row]}, content_type="application/json")
    assert api.get(PARTIES).json()["results"] == [IVY._asdict()]
    assert [each["state"] for each in api.get(LISTS).json()["results"]] == ["current", "replaced"]


def test_a_problem_in_json_is_placed_by_its_row_and_field(api):
    rows = [IVY._asdict(), EVERYONE[1]._replace(kind="drummer")._asdict()]
    (problem,) = loaded(api, {"rows": rows}, content_type="application/json")["problems"]
    assert (problem["row"], problem["column"], problem["value"]) == (2, "kind", "drummer")


@pytest.mark.parametrize(
    "body",
    [
        "[]",
        "{}",
        '{"rows": []}',
        '{"rows": [1]}',
        '{"rows": [{"ipi": "1"}]}',
        '{"rows": [{"kind": []}]}',
        '{"rows": [{"kind": [1]}]}',
        "[" * 5000,
    ],
    ids=lambda body: body[:30],
)
def test_json_of_the_wrong_shape_is_refused_at_once(api, body):
    assert api.post(LISTS, body, content_type="application/json").status_code == 400


def test_an_empty_file_is_refused_at_once(api):
    answer = api.post(LISTS, {"file": ContentFile(b"", "list.csv")})
    assert "empty" in answer.json()["error"]["fields"]["file"][0]


def test_parties_are_found_by_number_or_name(world, api):
    load(world, a_list(*EVERYONE))
    load(world, a_list(*EVERYONE), by=Role.OTHER_SOCIETY)
    searches = {
        **dict.fromkeys(["458767400", "00458 76 74 00", "i-000000229-7"], (0,)),
        **dict.fromkeys(["ivy fennel", "Fennel, I"], (0,)),
        **dict.fromkeys(["zoe anne de la fougere", "de la foug"], (1,)),
        "fennel & dill": [2],
        "FENN": [0, 2],
        "%": [],
    }
    for words, places in searches.items():
        found = api.get(PARTIES, {"search": words}).json()["results"]
        assert found == [each._asdict() for each in sorted(EVERYONE[at] for at in places)], words


def test_pages_follow_on_with_a_fixed_number_of_queries(world, api, django_assert_max_num_queries):
    load(world, a_list(*EVERYONE))
    address, numbers = f"{PARTIES}?limit=1", []
    while address:
        page = api.get(address).json()
        address = page["next"]
        numbers += [each["ipi_name_number"] for each in page["results"]]
    assert numbers == sorted(each.ipi_name_number for each in EVERYONE)
    for _ in range(4):
        load(world, a_list(*EVERYONE))
    for address in (PARTIES, LISTS):
        with django_assert_max_num_queries(3):
            api.get(address)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL plans by the table's size.")
@pytest.mark.parametrize("words", ["fennel", "ivy fennel", "458767400", "I-000000229-7"])
def test_no_search_walks_the_whole_list(world, words):
    load(world, a_list(*EVERYONE))
    with world.acting_as(Role.SOCIETY_VIEWER) as member:
        found = matching(parties_of(list_in_use(member.tenant_id)), words)
        plan = found.order_by("name_key", "pk").explain()
    assert "(party_list_id=? AND" in plan
    assert "(party_list_id=?)" not in plan
