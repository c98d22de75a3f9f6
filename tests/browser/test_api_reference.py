from playwright.sync_api import expect

from tests.world import Role


def test_a_route_is_tried_from_the_reference_with_nothing_from_outside(world, visit, live_server):
    page, requested = visit(Role.EDITOR), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto("/api/v1/reference/")

    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(world.tokens[Role.REVIEWER.email])
    page.locator(".modal-ux button.authorize").click()
    page.locator(".modal-ux .btn-done").click()
    page.get_by_placeholder("Filter by tag").fill("Token")  # Only the routes in sight are drawn.
    page.get_by_text("Who this token is").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()

    expect(page.locator(".live-responses-table")).to_contain_text(Role.REVIEWER.email)
    assert [url for url in requested if not url.startswith((live_server.url, "data:"))] == []
