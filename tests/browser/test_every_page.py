"""No page has a serious accessibility fault, logs an error or scrolls sideways on a phone.

The pages are the routes of tests/access, with the rows that it makes for them. So a new route is
swept as soon as it is in that table, and fails here until it is.
"""

from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import Error

from cwrportal.web.sign_in import link_to_set_password
from ingest.review.configuring import change_settings
from ingest.review.decisions import waive
from ingest.verifying.models import Verification
from tests.access.asking import ACCESS, ROUTES, TABLES
from tests.access.scene import Guest, Scene
from tests.answers.steps import import_works
from tests.browser.sweeping import Sweep
from tests.builders import a_file, a_work, an_agreement
from tests.builders.iswc import a_submission
from tests.iswc.agency import ask, open_agency
from tests.people.steps import sign_in, switch_on_totp
from tests.review.steps import decide, lyrics
from tests.world import Role

ROLES = [Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN, Role.ANONYMOUS, *Role]
# Only a user in the midst of something gets these, so a test of their own leads there.
SECOND_STEP = [name for name in ROUTES if name.startswith("mfa_") and name != "mfa_index"]
LEFT_OUT = {*SECOND_STEP, "open_notification", "openid_connect_callback"}  # The two only redirect.
_IS_EMPTY = "Boolean(document.querySelector('.empty, .staff-empty'))"


@pytest.fixture
def sweep(visit):
    return Sweep(visit)


def furnished_scene():
    scene = Scene()
    for table in TABLES:
        if hasattr(table, "furnish"):
            table.furnish(scene)
    fill_the_other_lists(scene.world)
    return scene


def fill_the_other_lists(world):
    """Those that no route of tests/access needs a row of."""
    import_works(world, a_file(a_work("MOVED", "MOVED IN")))
    world.send(lyrics("WAIVED", "SPOKEN WORD"))
    decide(world, waive, where={"number": "WAIVED"}, reason="It is a poem.")
    open_agency(world)
    ask(world, a_submission("ASKED", "SALT ROAD"))
    with world.acting_as(Role.SOCIETY_ADMIN) as admin:
        change_settings(approves_agreements_at_once=True, home_territories=[], by=admin)
    citing = a_work("LAPSED", "TIN HARBOUR").set("PWR", submitter_agreement_number="ENDED")
    world.send(an_agreement("ENDED"), citing)
    world.send(an_agreement("ENDED", end_date=f"{timezone.localdate() - timedelta(1):%Y%m%d}"))
    counts = {"files": [1200, 0], "claims": [35000, 2]}
    Verification.objects.create(
        number=1, finished_at=timezone.now(), counts=counts, problem_count=2
    )


def reader_of(name):
    rule = ACCESS[name].get
    if name.startswith("operator:"):
        return Guest.OPERATOR
    statuses = rule.status if isinstance(rule.status, dict) else dict.fromkeys(Role, rule.status)
    return next(role for role in ROLES if role in rule.admits and statuses[role] == 200)


def names_in(area):
    for name in ROUTES:
        assert name in ACCESS, f"Add {name} to tests/access/routes, so that it can be opened."
        is_here = name.startswith("portal:") == (area == "portal")
        is_data = name.startswith("api:") and not name.startswith("api:reference")
        if is_here and ACCESS[name].get and not is_data and name not in LEFT_OUT:
            yield name


@pytest.mark.parametrize("area", ["portal", "admin and the rest"])
def test_every_route_that_gives_a_page(area, sweep):
    scene, seen = furnished_scene(), 0
    for name in names_in(area):
        route, client = ACCESS[name], scene.client(reader_of(name), for_api=False)
        query = route.get.data(scene) if route.get.data else None
        url = reverse(name, args=route.arguments(scene), query=query)
        try:
            response = sweep.open(client, url)
        except Error as error:
            if "Download is starting" in error.message:
                continue
            raise
        assert (response.status, response.url.endswith(url)) == (200, True), name
        if sweep.page.evaluate("Boolean(document.doctype)"):  # Or it is data, or part of a page.
            assert not sweep.page.evaluate(_IS_EMPTY), f"Give {name} some rows to show."
            sweep.note()
            seen += 1
    sweep.finish()
    assert seen > 50


def test_the_pages_of_the_second_step_and_of_a_mailed_link(world, sweep):
    client, shown = sign_in(Role.EDITOR.email), set()

    def look(client, name):
        assert sweep.look(client, url := reverse(name)).url.endswith(url)
        shown.add(name)

    look(client, "mfa_activate_totp")
    switch_on_totp(client)
    look(sign_in(Role.EDITOR.email), "mfa_authenticate")
    for name in ("mfa_index", *(each for each in SECOND_STEP if each not in shown)):
        look(client, name)
    link = link_to_set_password(world.member(Role.REVIEWER).user)
    sweep.look(Client(), link[link.index("/account/") :])
    sweep.look(Client(), link[link.index("/account/") : -2] + "/")  # Cut short, it is refused.
    sweep.finish()


@pytest.mark.parametrize("role", [Role.EDITOR, Role.REVIEWER])
def test_the_sweep_finds_what_it_looks_for(role, world, visit, sweep):
    visit.expects("Planted")
    sweep.look(world.browser(role), "/")  # What passes here must not excuse what follows.
    sweep.page.evaluate("""() => {
        const part = document.querySelector("h1").appendChild(document.createElement("div"));
        part.innerHTML = "<p>Black in the dark too</p><button></button>";
        part.style.cssText = "color: black; background: var(--cwr-sunken); width: 500px";
        document.body.style.minWidth = "500px";
        console.error("Planted");
    }""")
    sweep.note()

    assert {each.partition(" ")[2].partition(": <")[0] for each in sweep.faults} == {
        "light, on a desktop: button-name",
        "dark, on a phone: button-name",
        "dark, on a phone: color-contrast",
        "dark, on a phone: It scrolls sideways.",
    }
    assert [each.split()[0] for each in visit.errors] == ["Planted"]


def test_the_error_pages_are_ours(world, visit, sweep, settings):
    visit.expects(*(f"status of {status}" for status in (400, 403, 404, 429, 500, 503)))
    page, editor = sweep.page, world.browser(Role.EDITOR)

    def ours(response):
        assert page.title().endswith("· cwrportal")
        return response.status, page.locator("h1").inner_text()

    assert ours(sweep.look(editor, "/nowhere/")) == (404, "Page not found")
    assert ours(sweep.look(editor, "/admin/")) == (403, "You cannot do that here")
    assert ours(sweep.look(world.browser(Role.REVIEWER), "/admin/nowhere/"))[0] == 404

    page.goto("/account/preferences/")
    page.context.clear_cookies(name="csrftoken")
    with page.expect_navigation() as sent:
        page.get_by_role("button", name="Save").click()
    sweep.note()
    assert ours(sent.value) == (403, "That form has expired")

    too_many = "&".join(["a=1"] * (settings.DATA_UPLOAD_MAX_NUMBER_FIELDS + 1))
    assert ours(sweep.look(editor, f"/files/?{too_many}")) == (400, "That request cannot be used")

    reply = world.send(b"not CWR")
    settings.MEDIA_ROOT /= "lost"
    fault = sweep.look(editor, reverse("portal:file_as_sent", args=[reply.pk]))
    assert ours(fault) == (500, "Something went wrong on our side")

    settings.ROOT_URLCONF = "tests.browser.outages"
    assert ours(sweep.look(editor, "/without-storage/")) == (503, "Not available just now")
    assert ours(sweep.look(editor, "/too-often/")) == (429, "Too many attempts")
    sweep.finish()
