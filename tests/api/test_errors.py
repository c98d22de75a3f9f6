import shutil

import pytest

from tests.builders import a_work
from tests.world import Role

JSON, BROKEN_FORM = "application/json", "multipart/form-data; boundary="


def problem(response):
    assert list(response.json()) == ["error"]
    error = response.json()["error"]
    assert list(error) == ["code", "message", "fields"]
    return response.status_code, error["code"], error["message"]


@pytest.mark.parametrize(
    ("role", "method", "route", "kind", "status", "code", "words"),
    [
        (Role.ANONYMOUS, "GET", "nowhere/", JSON, 401, "not_authenticated", "Bearer TOKEN"),
        (Role.ANONYMOUS, "GET", "", JSON, 401, "not_authenticated", "/api/v1/reference/"),
        (Role.EDITOR, "GET", "uploads/?state=done,failed", JSON, 400, "invalid", "Repeat it"),
        (Role.PUBLISHER_VIEWER, "POST", "uploads/", JSON, 403, "forbidden", "admins and editors"),
        (Role.EDITOR, "POST", "nowhere/", JSON, 404, "not_found", "/api/v1/reference/"),
        (Role.EDITOR, "POST", "uploads", JSON, 404, "not_found", "Use /api/v1/uploads/"),
        (Role.EDITOR, "GET", "works/%00%0A/", JSON, 404, "not_found", "no such route"),
        (Role.EDITOR, "GET", f"works/{'9' * 30}/", JSON, 404, "not_found", "has that id"),
        (Role.EDITOR, "DELETE", "uploads/", JSON, 405, "method_not_allowed", "GET, POST"),
        (Role.ANONYMOUS, "POST", "openapi.json", JSON, 405, "method_not_allowed", "GET"),
        (Role.ANONYMOUS, "POST", "reference/", JSON, 405, "method_not_allowed", "GET"),
        (Role.EDITOR, "POST", "uploads/", JSON, 415, "unsupported_media_type", "multipart"),
        (Role.EDITOR, "POST", "uploads/", BROKEN_FORM, 400, "invalid", "boundary"),
    ],
)
def test_every_refusal_has_one_shape(world, role, method, route, kind, status, code, words):
    answer = problem(world.api(role).generic(method, f"/api/v1/{route}", "{}", kind))
    assert answer[:2] == (status, code)
    assert words in answer[2]


def test_a_body_in_chunks_is_asked_for_its_length(world):
    chunked = {"Transfer-Encoding": "chunked"}
    refused = world.api(Role.EDITOR).generic("POST", "/api/v1/uploads/", headers=chunked)
    assert problem(refused)[:2] == (411, "length_required")


def test_a_fault_of_ours_has_that_shape_too_and_is_logged(world, settings, caplog):
    submission = world.send(a_work())
    shutil.rmtree(settings.MEDIA_ROOT)
    failed = world.api(Role.EDITOR).get(f"/api/v1/uploads/{submission.pk}/file/")
    assert problem(failed)[:2] == (500, "server_error")
    assert str(settings.MEDIA_ROOT) not in failed.text
    assert "FileNotFoundError" in caplog.text
