"""Viewing and converting a file, as a person would."""

from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.browser.test_portal import choose, see
from tests.builders import a_file, a_work, checked
from tests.pure.specimens import a_full_work
from tests.world import Role


def looks_right(page):
    assert axe_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_file_is_read_record_by_record_and_then_converted_on_a_phone(visit):
    page = visit(Role.EDITOR, viewport={"width": 390, "height": 800})
    page.goto("/convert/")
    choose(page, a_file(a_full_work(), a_work("W2", "LOW TIDE").set("SPT", tis_code="9999")))
    page.get_by_role("button", name="View file").click()
    see(page, "Reading CW")
    run_until_idle()

    page.get_by_role("link", name="LOW TIDE").click()
    page.locator(".record summary").nth(2).click()
    expect(page.get_by_role("row", name="TIS code 9999")).to_be_visible()
    looks_right(page)

    page.locator(".up").click()
    page.get_by_text("Convert this file").click()
    page.get_by_label("CWR 3.0", exact=True).check()
    looks_right(page)
    page.get_by_role("button", name="Convert", exact=True).click()
    see(page, "Converting CW")
    run_until_idle()

    see(page, "Lost")
    looks_right(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the CWR 3.0 file").click()
    assert checked(download.value.path().read_bytes()).version == "3.0"
