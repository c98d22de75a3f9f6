from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.builders import SENDER
from tests.catalogue.works import a_deal, a_typed_work, a_writer, add_agreements, add_works
from tests.world import Role


def test_an_editor_adds_a_society_sees_its_findings_and_sends_what_passes(world, visit):
    add_agreements(world, a_deal("A1", "OG", ("Sorrel", 50, 0, 0), (SENDER, 50, 100, 100)))
    add_works(world, a_typed_work("Été"), a_typed_work("Tide Poem", a_writer(designation="A")))
    page = visit(Role.EDITOR, viewport={"width": 390, "height": 800})

    def look():
        assert axe_faults(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page.goto("/sending/")
    page.get_by_role("link", name="Send new and changed works").click()
    page.get_by_role("link", name="Add a society").click()
    page.get_by_label("Society", exact=True).select_option("074")
    page.get_by_label("Number of the next file").fill("37")
    page.get_by_role("button", name="Add the society").click()
    page.get_by_label("SIAE").check()
    page.get_by_label("APRA").check()
    page.get_by_role("button", name="Check the works").click()
    run_until_idle()

    siae = page.get_by_role("region", name="SIAE")
    expect(siae).to_contain_text("1 new work, 1 agreement can go")
    expect(siae.get_by_role("listitem").first).to_contain_text("must be a composer")
    assert "/edit/?recipient=074" in siae.get_by_role("link", name="Tide Poem").get_attribute(
        "href"
    )
    look()
    page.get_by_role("button", name="Send to 2 recipients").click()
    expect(siae).to_contain_text("Writing the file")
    run_until_idle()

    expect(page.get_by_role("link", name="See its answer")).to_be_visible()
    with page.expect_download() as download:
        siae.get_by_role("link", name="Download").click()
    assert "0037BRS_074" in download.value.suggested_filename
    siae.get_by_role("link", name="See every work").click()
    look()
