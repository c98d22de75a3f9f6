from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.royalties.books import JULY, furnish
from tests.world import Role


def test_a_statement_is_loaded_matched_and_reconciled(world, visit):
    furnish(world)
    page = visit(Role.EDITOR)
    page.get_by_role("link", name="Royalties").click()
    page.set_input_files(
        "[name=file]", {"name": "july.txt", "mimeType": "text/plain", "buffer": JULY}
    )
    page.get_by_role("button", name="Load the statement").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_until_idle()
    expect(page.locator(".due dd")).to_have_text("180.9998")
    expect(page.locator(".total td")).to_have_text("180.9998")

    page.get_by_role("link", name="Match them").click()
    page.get_by_role("button", name="That is it").click()
    expect(page.get_by_text("counts for “Paper Compass”")).to_be_visible()
    page.get_by_role("link", name="Not registered, or rejected 2").click()
    expect(page.locator("tbody th a")).to_have_text(["Kiln Song", "Paper Compass"])
    expect(page.get_by_role("link", name="Send it")).to_have_count(2)
    assert axe_faults(page) == []
