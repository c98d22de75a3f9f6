from playwright.sync_api import expect

from tests.browser.accessibility import axe_faults
from tests.conflicts.desk import A, B, claim_of
from tests.world import RIVAL, Role


def test_a_reviewer_merges_a_pair_and_transfers_a_claim_on_a_phone(world, visit):
    world.send(claim_of(A, title="HARBOUR LIGHTS"))
    world.send(claim_of(B, title="HARBOR LIGHTS"), by=B)
    page = visit(Role.REVIEWER, viewport={"width": 390, "height": 800}, color_scheme="dark")

    def press(role, name):
        with page.expect_navigation():
            page.get_by_role("main").get_by_role(role, name=name).first.click()

    def look_and_press(role, name):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url
        assert axe_faults(page) == []
        press(role, name)

    press("link", "Possible duplicates")
    press("link", "HARBOR LIGHTS")
    expect(page.locator("mark").first).to_have_text("HARBOR LIGHTS")
    expect(page.get_by_text("A conflict will open.")).to_be_visible()
    look_and_press("button", "Merge them")

    page.get_by_role("link", name="R000000001").click()
    page.get_by_label("Country").select_option(label="France")
    press("button", "Show")
    expect(page.get_by_text("100% held").first).to_be_visible()
    press("link", "Undo the merge")
    press("button", "Undo the merge")
    expect(page.get_by_text("is undone.")).to_be_visible()

    page.goto(f"/admin/works/?publisher={world.account().pk}")
    page.get_by_label("Select HARBOUR LIGHTS").check()
    press("button", "Transfer")
    page.get_by_label("To", exact=True).select_option(label=RIVAL)
    page.get_by_label("Reason").fill("Sold.")
    look_and_press("button", "Continue")
    look_and_press("button", "Transfer 1 claim")
    expect(page.get_by_text("1 claim transferred to")).to_be_visible()
