import pytest
from django.test import Client

from cwrportal.api.throttling import count_request
from tests.builders import a_work
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.tenants.models import User

ME = "/api/v1/me/"


def test_a_token_says_who_it_is_and_where_it_can_send(world):
    me, staff = (world.api(role).get(ME).json() for role in (Role.EDITOR, Role.REVIEWER))
    assert (me["email"], me["role"], me["may_upload"]) == (Role.EDITOR.email, "editor", True)
    assert {each["society"]["code"] for each in me["accounts"]} == {SOCIETY, OTHER_SOCIETY}
    assert (staff["tenant"]["kind"], staff["may_upload"], staff["accounts"]) == (
        "society",
        False,
        [],
    )


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer cwr_wrong", "Basic YTpi", "Bearer é\0"])
def test_anything_but_a_valid_token_gets_401(db, header):
    refused = Client().get(ME, headers={"Authorization": header})
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_ends_with_its_user(world):
    User.objects.filter(email=Role.EDITOR.email).update(is_active=False)
    assert world.api(Role.EDITOR).get(ME).status_code == 401


def test_a_session_neither_admits_nor_widens_a_token(world):
    url, signed_in = f"/api/v1/uploads/{world.send(a_work()).pk}/", world.browser(Role.EDITOR)
    rival = {"Authorization": f"Bearer {world.tokens[Role.OTHER_PUBLISHER.email]}"}
    assert signed_in.get(url).status_code == 401
    assert signed_in.get(url, headers=rival).status_code == 404


def test_each_token_is_throttled_on_its_own(world, settings):
    settings.API_REQUESTS_A_MINUTE = 2
    answers = [world.api(Role.EDITOR).get(ME) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1].json()["error"]["code"] == "throttled"
    assert 1 <= int(answers[-1]["Retry-After"]) <= 60
    assert world.api(Role.PUBLISHER_ADMIN).get(ME).status_code == 200


def test_a_throttled_token_waits_for_the_end_of_its_minute(settings, world):
    settings.API_REQUESTS_A_MINUTE = 2
    waits = [count_request(1, now) for now in (1000, 1010, 1020, 1059, 1060, 1061, 1062)]
    assert waits == [0, 0, 40, 1, 0, 0, 58]
