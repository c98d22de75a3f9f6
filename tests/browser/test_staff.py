from playwright.sync_api import expect

from tests.builders import a_work
from tests.world import Role

GREEDY = a_work("W2", "GREEDY").set("SPU", pr_share=6000).set("SWR", pr_share=4000)


def test_the_menu_and_the_colours_work_by_keyboard(visit):
    page = visit(Role.REVIEWER, viewport={"width": 390, "height": 600})
    page.goto("/admin/tokens/")
    page.get_by_role("button", name="Open the menu").press("Enter")
    expect(page.get_by_role("button", name="Close the menu")).to_be_focused()
    expect(page.get_by_role("link", name="API tokens", exact=True)).to_be_in_viewport()

    page.locator(".staff-account summary").press("Enter")
    page.get_by_role("button", name="Dark").press("Enter")
    expect(page.get_by_role("button", pressed=True)).to_have_text("Dark")
    expect(page.locator("html")).to_have_class("dark")


def test_a_clerk_goes_from_a_file_to_a_finding_and_a_work(world, visit, live_server):
    world.send(a_work(), GREEDY, name="spring.V22")
    page, requested = visit(Role.REVIEWER), []
    page.on("request", lambda request: requested.append(request.url))

    page.get_by_role("link", name="All files").click()
    page.get_by_label("Outcome").select_option(label="Not all registered")
    page.get_by_role("button", name="Show").click()
    page.get_by_role("link", name="spring.V22").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Acknowledgement").click()
    assert download.value.path().read_bytes().startswith(b"HDRSO")

    page.get_by_role("link", name="1 Rejected").click()
    page.get_by_role("link", name="GREEDY").click()
    expect(page.get_by_text("NWRT004")).to_be_visible()

    page.get_by_label("Find a work, publisher or file").fill("lanterns")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="PAPER LANTERNS").click()
    expect(page.get_by_text("Chain of title 1")).to_be_visible()

    page.locator(".staff-account summary").click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.locator("[name=password]")).to_be_visible()
    assert [url for url in requested if not url.startswith(live_server.url)] == []


def test_the_menu_leads_to_each_list_on_a_phone(world, visit):
    world.send(a_work(), GREEDY)
    page = visit(Role.REVIEWER, viewport={"width": 390, "height": 800}, color_scheme="dark")

    def look():
        expect(page.get_by_role("heading", level=1)).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url

    look()
    for name in ("Files", "Transactions", "Works", "Publishers", "Audit log"):
        page.get_by_role("button", name="Open the menu").click()
        with page.expect_navigation():
            page.get_by_role("navigation", name="Society admin").get_by_role(
                "link", name=name
            ).click()
        look()
        if name != "Audit log":
            with page.expect_navigation():
                page.locator("#result_list a").first.click()
            look()
