import re

from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.catalogue.works import a_typed_work, a_writer, add_works
from tests.iswc.agency import open_agency
from tests.world import Role


def test_works_get_their_iswcs_and_staff_see_them_in_the_reports(world, visit):
    open_agency(world)
    nameless = a_typed_work("Nameless", a_writer("Rue", ipi_name_number=""))
    add_works(world, a_typed_work("Harbour Lights"), a_typed_work("Salt Road"), nameless)
    page = visit(Role.EDITOR, viewport={"width": 390, "height": 800})

    def look_and_press(role, name):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url
        assert axe_faults(page) == []
        with page.expect_navigation():
            page.get_by_role("main").get_by_role(role, name=name).first.click()

    page.goto("/iswcs/")
    expect(page.get_by_role("row", name="Nameless")).to_contain_text("has no IPI name number")
    look_and_press("button", "Get ISWCs")
    expect(page.get_by_label("File format")).to_be_hidden()
    look_and_press("button", "Ask")
    run_until_idle()
    expect(page.get_by_role("heading", name="2 of 3 works have their ISWCs")).to_be_visible()
    look_and_press("link", "Salt Road")
    expect(page.get_by_role("main")).to_contain_text("T-900.000.001-1")

    page = visit(Role.SOCIETY_VIEWER)
    page.get_by_role("link", name="ISWC reports").click()
    expect(page.locator("[data-chart] canvas")).to_have_count(4)
    page.get_by_role("button", name="ISWCs in which the society has an interest").click()
    expect(page).to_have_url(re.compile("/sheets/"))
    run_until_idle()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the spreadsheet").click()
    assert download.value.suggested_filename.endswith(".xlsx")
    page.locator(".staff-crumb").click()
    page.get_by_role("link", name="2 allocated").click()
    expect(page.get_by_role("row", name="Salt Road")).to_contain_text("T-900.000.001-1")
