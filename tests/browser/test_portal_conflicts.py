"""A publisher's cases, used as a person would."""

from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.conflicts.desk import A, B, Desk, claim_of

PHONE = 340


def faults_of(page):
    is_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return axe_faults(page) + ["It scrolls sideways."] * is_wide


def test_a_publisher_responds_attaches_concedes_and_withdraws(visit, world, settings):
    settings.MAX_EVIDENCE_SIZE = 1024
    desk = Desk(world)
    for who in (A, B):
        desk.send(
            who, claim_of(who, title="W" * 60), claim_of(who, "TANSY", number="W2", title="ODE")
        )
    page = visit(A, viewport={"width": PHONE, "height": 700})

    def follow(name):
        with page.expect_navigation():
            page.get_by_role("link", name=name).first.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE, name

    assert faults_of(page) == []
    follow("All cases")
    page.get_by_role("link", name="W" * 60).click()
    page.get_by_label("Your response").fill("M" * 200)
    page.get_by_role("button", name="Send response").click()
    expect(page.get_by_role("status")).to_contain_text("Your response has gone")
    chooser = page.get_by_label("Evidence file")
    file = {"name": "deal.pdf", "mimeType": "application/pdf"}
    chooser.set_input_files(file | {"buffer": b"x" * 1025})
    assert "over the limit" in chooser.evaluate("input => input.validationMessage")
    chooser.set_input_files(file | {"buffer": b"signed"})
    page.get_by_role("button", name="Attach evidence").click()
    expect(page.get_by_role("link", name="deal.pdf")).to_be_visible()
    assert faults_of(page) == []

    follow("Concede…")
    page.emulate_media(color_scheme="dark")
    follow("Concede them all")
    page.get_by_role("button", name="Concede 2 cases").click()
    expect(page.get_by_role("status")).to_contain_text("You have conceded 2 cases")
    run_until_idle()
    page.get_by_role("link", name="Closed").click()
    follow("ODE")
    assert faults_of(page) == []
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the new ACK").click()
    assert b"RC\r\n" in download.value.path().read_bytes()

    follow("W2")
    follow("Withdraw the claim")
    page.get_by_role("button", name="Withdraw the claim").click()
    expect(page.get_by_role("status")).to_contain_text("Your claim W2 is withdrawn")
