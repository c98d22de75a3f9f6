import pytest
from django.utils import timezone

from ingest.pipeline.inline import run_submissions
from ingest.review.models import EditFailure
from tests.api.bodies import post
from tests.builders import a_work, an_agreement
from tests.review.steps import NO_COMPOSER, lyrics, queue, registered, set_edits, told
from tests.world import Role

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def held(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    return world.send(lyrics("W1", "FIRST POEM"), lyrics("W2", "SECOND POEM"))


@pytest.fixture
def route(held):
    return f"edit-failures/{held.failures.get(number='W1').pk}/"


@pytest.fixture
def staff(world):
    return world.api(Role.REVIEWER)


def test_a_waiver_registers_the_work_once(held, route, staff):
    waived = post(staff, f"{route}waiver/", reason="A poem.").json()
    assert (waived["state"], waived["open"], waived["in_progress"]) == ("waived", False, True)
    run_submissions()
    later = staff.get(waived["url"]).json()
    assert (later["in_progress"], later["transaction_status"]) == (False, "AS")
    assert told(held) == {"W1": "AS"}
    again = post(staff, f"{route}waiver/", reason="A poem.")
    assert (again.status_code, again.json()["error"]["code"]) == (409, "conflict")


def test_a_waiver_until_a_day_covers_the_publishers_other_failures(route, staff):
    past = post(staff, f"{route}waiver/", reason="Poems.", until="2001-01-01")
    assert list(past.json()["error"]["fields"]) == ["until"]
    staff.post(f"/api/v1/{route}waiver/", {"reason": "Poems.", "until": timezone.localdate()})
    assert [state for *_, state in queue()] == ["waived", "waived"]


def test_a_superseded_failure_is_waived_once_and_registers_nothing(world, route, staff):
    world.send(a_work("W1", "MENDED"))
    assert [post(staff, f"{route}waiver/", reason="Late.").status_code for _ in "12"] == [200, 409]
    run_submissions()
    assert registered() == {"W1": "MENDED"}


def test_the_thread_names_staff_only_to_staff(world, held, route, staff):
    editor, reviewer = world.api(Role.EDITOR), world.member(Role.REVIEWER)
    held.failures.update(assignee=reviewer.user)
    assert post(staff, f"{route}question/", question="Whose music?").json()["state"] == "asked"
    assert post(editor, f"{route}reply/", text="Nobody's.").json()["state"] == "answered"
    assert post(staff, f"{route}check-again/").json()["open"]
    ours = post(staff, f"{route}rejection/", note="It needs music.").json()
    theirs = editor.get(ours["url"])

    assert (ours["assignee"], ours["thread"][0]["by"]) == (Role.REVIEWER.email, str(reviewer.user))
    assert [(each["kind"], each["text"], each["by"]) for each in theirs.json()["thread"]] == [
        ("ask", "Whose music?", reviewer.tenant.name),
        ("reply", "Nobody's.", str(world.member(Role.EDITOR).user)),
        ("check_again", "", reviewer.tenant.name),
        ("reject", "It needs music.", reviewer.tenant.name),
    ]
    assert theirs.json()["finding"]["edit"] == NO_COMPOSER
    assert Role.REVIEWER.email not in theirs.text + editor.get("/api/v1/edit-failures/").text
    assert post(editor, f"{route}reply/", text="But.").status_code == 409


@pytest.mark.parametrize(
    ("owner", "is_shown"), [(Role.EDITOR, True), (Role.OTHER_PUBLISHER, False)]
)
def test_a_publisher_sees_only_its_own_compared_agreement(world, route, staff, owner, is_shown):
    world.send(an_agreement("PRIVATE"), by=owner)
    EditFailure.objects.update(agreement=world.account(owner).agreements.get())
    assert "PRIVATE" in staff.get(f"/api/v1/{route}").text
    assert ("PRIVATE" in world.api(Role.EDITOR).get(f"/api/v1/{route}").text) == is_shown


def test_the_list_has_closed_ones_and_filters(world, held, route, staff, django_assert_num_queries):
    world.send(lyrics("N1", "RIVAL POEM"), by=Role.OTHER_PUBLISHER)
    post(staff, f"{route}waiver/", reason="A poem.")
    for query, numbers in [
        ({}, ["N1", "W2", "W1"]),
        ({"open": "true"}, ["N1", "W2"]),
        ({"open": "false"}, ["W1"]),
        ({"state": ["waived", "asked"]}, ["W1"]),
        ({"publisher": "NET", "edit": NO_COMPOSER.lower()}, ["N1"]),
        ({"upload": held.pk, "search": "second"}, ["W2"]),
        ({"priority": "true"}, []),
        ({"created_before": "2020-01-01"}, []),
    ]:
        with django_assert_num_queries(2):
            found = staff.get("/api/v1/edit-failures/", query).json()["results"]
        assert [each["submitter_number"] for each in found] == numbers, query


@pytest.mark.parametrize(
    "body",
    ["{}", "[]", "null", "{", "[" * 100_000, r'{"reason": "\u0000"}', r'{"reason": "\ud800"}'],
    ids=lambda body: body[:20],
)
def test_a_faulty_body_decides_nothing(route, staff, body):
    assert staff.post(f"/api/v1/{route}waiver/", body, "application/json").status_code == 400
    assert [state for *_, state in queue()] == ["open", "open"]


def test_a_huge_body_is_refused(route, staff, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert post(staff, f"{route}waiver/", reason="a" * 100).status_code == 413
