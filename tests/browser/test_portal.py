"""The publisher's portal, used as a person would."""

import re
from dataclasses import replace
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from ingest.review.decisions import ask, waive
from tests.browser.accessibility import COLOURS, axe_faults
from tests.builders import a_file, a_work, an_agreement
from tests.portal.pages import a_rejected_work
from tests.review.steps import NO_COMPOSER, decide, lyrics, set_edits
from tests.world import SOCIETY, Role

MIXED = a_file(a_work(), a_rejected_work())
NAME = f"CW240001BRS_{SOCIETY}.V22"
END_TRANSITIONS = (
    "document.getAnimations().forEach(each => each.transitionProperty && each.finish())"
)


def choose(page, data=MIXED, name=NAME):
    page.set_input_files("[name=file]", {"name": name, "mimeType": "text/plain", "buffer": data})


def see(page, heading):
    expect(page.get_by_role("heading", name=heading)).to_be_visible(timeout=15_000)


def let_it_run(page):
    see(page, "Waiting to start")
    run_until_idle()


@pytest.mark.parametrize("scripts", [True, False], ids=["with scripts", "without scripts"])
def test_a_file_goes_in_and_its_ack_comes_out(visit, scripts):
    page = visit(Role.EDITOR, java_script_enabled=scripts)
    choose(page)
    page.get_by_role("button", name="Send file").click()
    let_it_run(page)
    see(page, "1 of 2 transactions registered")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the ACK").click()
    assert download.value.path().read_bytes().count(b"\r\nACK") == 2


def test_a_checked_file_is_then_sent_for_real(visit):
    page = visit(Role.EDITOR)
    choose(page)
    page.get_by_role("switch", name="Check only").check()
    page.get_by_role("button", name="Check file").click()
    let_it_run(page)
    see(page, "1 of 2 transactions would be accepted")
    page.get_by_role("button", name="Send it for real").click()
    let_it_run(page)
    see(page, "1 of 2 transactions registered")


def test_a_dropped_file_is_kept_while_its_society_is_chosen(visit):
    page = visit(Role.EDITOR)
    dropped = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'a.txt')); return d }",
        MIXED.decode(),
    )
    page.dispatch_event(".drop", "drop", {"dataTransfer": dropped})
    page.get_by_role("button", name="Send file").click()
    expect(page.get_by_role("alert")).to_contain_text("The file's name gives no society")
    page.get_by_role("checkbox", name=f"({SOCIETY})").check()
    page.get_by_role("button", name="Send file").click()
    see(page, "a.txt")


def test_a_file_past_the_limit_is_refused_before_it_is_uploaded(visit, settings):
    settings.LIMITS = replace(settings.LIMITS, file_size=1024)
    page = visit(Role.EDITOR)
    choose(page)
    expect(page.get_by_role("alert")).to_contain_text("larger than the limit of 1 KiB")


def test_a_file_is_checked_by_keyboard_alone(visit):
    page = visit(Role.EDITOR)
    press = page.keyboard.press
    press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    press("Enter")
    for link in page.locator(".first-steps a").all():
        press("Tab")
        expect(link).to_be_focused()
    press("Tab")
    expect(page.locator(".drop")).to_have_css("outline-style", "solid")
    with page.expect_file_chooser() as chooser:
        press("Space")
    chooser.value.set_files({"name": NAME, "mimeType": "text/plain", "buffer": MIXED})
    for key in ("Tab", "Tab", "Tab", "Space", "Tab", "Enter"):
        press(key)
    let_it_run(page)
    see(page, "would be accepted")


def test_escape_closes_the_menu(visit):
    page = visit(Role.EDITOR)
    page.locator(".menu summary").press("Enter")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Sign out")).to_be_hidden()


def every_screen(page, world):
    """Opens each in turn, filled with long values, and gives its address."""
    long = a_work("W" * 14, "W" * 60).with_writer("M" * 45).add("ALT", title="OTHER")
    world.send(long)
    mixed = world.send(a_work("W2", iswc="T1231231234"), long, a_rejected_work(), name="W" * 90)
    set_edits(world, **{NO_COMPOSER: "hold"})
    soon = date.today() + timedelta(days=30)
    held = world.send(
        lyrics("L1", "W" * 60), lyrics("L2"), an_agreement("A" * 14, end_date=f"{soon:%Y%m%d}")
    )
    decide(world, waive, where={"number": "L2"}, reason="M" * 200)
    question = decide(world, ask, question="M" * 200)
    with world.acting_as(Role.EDITOR):
        failure, agreement = question.links.get().failure, world.account().agreements.get()
    others = [
        held,
        world.send(b"not CWR"),
        world.send(MIXED, check_only=True),
        world.receive(MIXED),
    ]
    work = world.browser(Role.EDITOR).get("/works/").context["page"].rows[-1]
    for url in (
        *("/", "/files/", "/works/", "/works/?q=nothing", f"/works/{work.pk}/"),
        *("/fix/", "/fix/decided/", f"/fix/causes/{failure.account_id}/{NO_COMPOSER}/"),
        *(f"/fix/{failure.pk}/", f"/files/{held.pk}/transactions/{failure.result.position + 1}/"),
        *("/agreements/", f"/agreements/{agreement.pk}/", "/agreements/new/"),
        *(f"/files/{each.pk}/" for each in (mixed, *others)),
        *(f"/files/{mixed.pk}/transactions/3/", "/account/password/", "/nowhere/"),
    ):
        page.goto(url)
        yield url
    page.goto("/agreements/new/")
    page.get_by_role("button", name="Save the agreement").click()
    expect(page.get_by_role("alert")).to_be_visible()
    yield "an agreement with errors"
    page.context.clear_cookies()
    page.goto("/")
    yield "signing in"


def test_long_values_fit_a_small_phone_and_files_are_accessible_in_every_state(visit, world):
    visit.expects("/nowhere/")
    page, faults = visit(Role.EDITOR), []
    desktop = page.viewport_size
    for url in every_screen(page, world):
        has_its_own_look = url == "an agreement with errors" or re.fullmatch(r"/files/\d+/", url)
        for scheme, tags in (("dark", COLOURS), ("light", None)) if has_its_own_look else ():
            page.emulate_media(color_scheme=scheme)
            page.evaluate(END_TRANSITIONS)
            faults += [(url, scheme, fault) for fault in axe_faults(page, tags)]
        page.set_viewport_size({"width": 340, "height": 700})
        if page.evaluate("document.documentElement.scrollWidth") > 340:
            faults.append((url, "It scrolls sideways."))
        page.set_viewport_size(desktop)
    assert faults == []
