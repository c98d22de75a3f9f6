from django.core.files.uploadedfile import SimpleUploadedFile

from tests.builders import a_file, a_work
from tests.world import OTHER_SOCIETY, SOCIETY, Role


def send(world, to, **fields):
    file = SimpleUploadedFile("works.V22", a_file(a_work()))
    return world.api(Role.EDITOR).post("/api/v1/uploads/", {"file": file, "to": to} | fields)


def others(upload):
    return [each["society"]["code"] for each in upload["other_uploads"]]


def test_the_answer_is_the_first_upload_and_is_new_if_any_is(world):
    first = send(world, SOCIETY).json()
    both, again = send(world, f"{SOCIETY},{OTHER_SOCIETY}"), send(world, "000")
    assert (both.status_code, again.status_code, both.json()["id"]) == (202, 200, first["id"])
    assert (others(first), others(both.json())) == ([], [OTHER_SOCIETY])
    abroad = world.api(Role.EDITOR).get(both.json()["other_uploads"][0]["url"])
    assert others(abroad.json()) == [SOCIETY]
    assert others(world.api(Role.REVIEWER).get(first["url"]).json()) == []


def test_a_check_links_only_to_those_asked_for_with_it(world):
    send(world, "000")
    checks = [send(world, f"{SOCIETY},{OTHER_SOCIETY}", check_only=True).json() for _ in "12"]
    assert [others(each) for each in checks] == [[OTHER_SOCIETY], [OTHER_SOCIETY]]
