from django.utils import timezone
from django_scopes import scopes_disabled
from playwright.sync_api import expect

from ingest.pipeline.inline import run_submissions
from ingest.pipeline.leases import MOST_ATTEMPTS
from ingest.verifying.models import Verification
from tests.browser.accessibility import axe_faults
from tests.operating.test_monitoring import alive, failing
from tests.world import Role
from works.people.hosting import make_operator


def test_an_operator_finds_a_failed_upload_and_starts_it_again(visit, world, monkeypatch):
    with scopes_disabled():
        upload = failing(world, monkeypatch, MOST_ATTEMPTS)
    alive("worker1@example", ["quick", "bulk"])
    counts = {"Files": [1200, 0], "Claims": [35000, 2]}
    Verification.objects.create(
        number=1, finished_at=timezone.now(), counts=counts, problem_count=2
    )
    make_operator(email=Role.SOCIETY_VIEWER.email)
    page = visit(Role.SOCIETY_VIEWER)
    page.goto("/operator/")
    page.get_by_role("link", name="Health").click()
    expect(page.get_by_text("Start cwrportal schedule.")).to_be_visible()
    assert axe_faults(page) == []
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 390, "height": 800})
    assert axe_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page.get_by_role("button", name=f"Try again: upload {upload.pk}").click()

    expect(page.get_by_text("goes on from where it stopped")).to_be_visible()
    run_submissions()
    page.reload()
    expect(page.get_by_text("1 done; 0 failed")).to_be_visible()
