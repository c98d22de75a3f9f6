from ipaddress import ip_network

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import axe_faults
from tests.conflicts.desk import Desk
from tests.delivery.receiver import Receiver
from tests.delivery.steps import after
from tests.world import Role


def look_at(page):
    assert axe_faults(page) == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.set_viewport_size({"width": 1280, "height": 800})


@pytest.mark.parametrize("role", [Role.PUBLISHER_ADMIN, Role.SOCIETY_ADMIN])
def test_an_admin_reads_the_news_chooses_mail_and_sets_up_a_webhook(visit, world, settings, role):
    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    desk = Desk(world)
    desk.rivals()
    desk.announced()
    page = visit(role)
    page.get_by_role("link", name="Notifications").click()
    page.get_by_role("button", name="Mark all as read").click()
    expect(page.locator(".news-unread")).to_have_count(0)

    page.get_by_role("link", name="Choose your mail").click()
    never = page.get_by_role("radiogroup", name="Conflict opened").get_by_label("Never")
    never.check()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Your choices are saved.")).to_be_visible()
    expect(never).to_be_checked()

    with Receiver() as receiver:
        receiver.answers = [503]
        page.get_by_role("link", name="Webhooks").click()
        page.get_by_label("Address").fill(receiver.url)
        page.get_by_role("button", name="Add the webhook").click()
        secret = page.locator(".people-secret").inner_text()
        page.get_by_role("link", name="Go on to the webhook").click()
        page.get_by_role("button", name="Send a test").click()
        expect(page.get_by_text("Waiting", exact=True)).to_be_visible()
        after(seconds=0)
        page.get_by_text("1 attempt, and the body").click()  # The log refreshes itself.
        page.get_by_text("Send only some kinds").click()
        look_at(page)
        page.get_by_role("button", name="Replay: A test").click()
        expect(page.get_by_text("It will be sent again.")).to_be_visible()
        after(minutes=1)
        assert [each.is_signed_with(secret) for each in receiver.received] == [True, True]
