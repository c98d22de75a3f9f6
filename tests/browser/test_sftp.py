from concurrent.futures import ThreadPoolExecutor
from ipaddress import ip_network

from django.db import connection
from playwright.sync_api import expect

from cwrportal.web.host_keys import shown_host_keys
from ingest.pipeline.inline import run_until_idle
from ingest.sftp.sshkeys import new_private_key
from tests.browser.accessibility import axe_faults
from tests.browser.test_people import submit
from tests.catalogue.works import a_typed_work, add_works, set_up
from tests.sending.steps import OUTSIDE, add, sent
from tests.sftp.steps import USER, our_server
from tests.world import Role


def look_at(page):
    assert axe_faults(page) == []
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.set_viewport_size({"width": 1280, "height": 800})


def work():
    """In a thread, since Playwright has this one's event loop."""
    with ThreadPoolExecutor(1) as thread:
        thread.submit(run_until_idle).result()
        thread.submit(lambda: connection.close()).result()


def test_an_editor_sets_up_a_recipients_server_and_delivers_a_file(visit, world, settings):
    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    set_up(world)
    add_works(world, a_typed_work())
    add(world)
    export = sent(world, OUTSIDE)
    page = visit(Role.EDITOR)
    visit.expects("status of 422")
    with our_server(settings) as server:
        page.goto("/sending/recipients/")
        page.get_by_role("link", name="Set up SFTP").click()
        address = {"host": "127.0.0.1", "port": str(server.port), "username": USER}
        submit(page, "Save and fetch its host key", **address)
        work()
        expect(page.get_by_text("Is this the right host?")).to_be_visible()
        fingerprint, public_key = page.locator(".people-secret").all_inner_texts()
        assert fingerprint == shown_host_keys()[0]["fingerprint"]
        look_at(page)
        submit(page, "They match: trust this key")
        work()
        expect(page.get_by_text("The host refused the sign-in")).to_be_visible()

        page.goto("/settings/sftp/")
        submit(page, "Add the key", public_key=new_private_key())
        expect(page.get_by_text("This is a private key")).to_be_visible()
        assert "PRIVATE KEY" not in page.content()
        submit(page, "Add the key", public_key=public_key, name="Night job")
        page.goto(f"/sending/exports/{export.pk}/")
        submit(page, "Deliver by SFTP")
        work()
        expect(page.get_by_text(f"Delivered {export.name}")).to_be_visible()
