from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.browser.test_portal import choose, let_it_run, see
from tests.builders import a_file, a_work
from tests.review.steps import NO_COMPOSER, lyrics, set_edits
from tests.world import Role


def test_a_held_work_is_waived_and_its_publisher_downloads_the_later_ack(world, visit):
    set_edits(world, **{NO_COMPOSER: "hold"})
    publisher = visit(Role.EDITOR)
    choose(publisher, a_file(a_work("W0", "A TUNE"), lyrics()))
    publisher.get_by_role("button", name="Send file").click()
    let_it_run(publisher)
    see(publisher, "1 of 2 transactions registered")

    staff = visit(Role.REVIEWER)
    staff.goto("/admin/review/")
    expect(staff.get_by_role("button", name="Waive")).to_be_disabled()
    staff.get_by_role("checkbox", name="PAPER LANTERNS").check()
    staff.get_by_role("button", name="Waive").click()
    expect(staff.get_by_label("Question")).to_be_hidden()
    staff.get_by_label("Reason").fill("A poem has no composer.")
    staff.get_by_role("button", name="Confirm for 1 failure").click()
    see(staff, "0 of 1 done")
    run_until_idle()
    expect(staff.get_by_text("Its transactions now")).to_contain_text("1 Registered")

    publisher.reload()
    with publisher.expect_download() as download:
        publisher.get_by_role("link", name="Download the latest ACK").click()
    lines = download.value.path().read_text().splitlines()
    answers = [(line[109:129].strip(), line[157:159]) for line in lines if line[:3] == "ACK"]
    assert answers == [("W1", "AS")]


def test_the_review_and_edit_screens_fit_a_phone_and_are_accessible(world, visit):
    set_edits(world, **{NO_COMPOSER: "hold"})
    world.send(lyrics(), lyrics("W2", "TEA"))
    page = visit(Role.SOCIETY_ADMIN, viewport={"width": 390, "height": 800}, color_scheme="dark")

    def look():
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url
        assert axe_faults(page) == []

    def go(role, name):
        with page.expect_navigation():
            page.get_by_role(role, name=name).first.click()
        if role == "button":  # test_every_page.py has seen what a link leads to.
            look()

    page.goto("/admin/review/")
    go("link", "PAPER LANTERNS")
    go("link", "All of this edit")
    go("button", "Decide all 2")
    page.get_by_role("radio", name="Waive").check()
    page.get_by_label("Reason").fill("Poems.")
    page.get_by_label("Keep waiving until").fill("2999-01-01")
    go("button", "Confirm for 2 failures")
    go("link", "1 Jan 2999")
    page.get_by_label("This page").check()
    go("button", "Revoke")

    page.goto("/admin/edits/")
    go("link", "Add an edit")
    page.get_by_label("Field", exact=True).select_option("NWR.iswc")
    go("button", "Preview")
    see(page, "2 of 2 recent transactions would have been affected")

    page.goto("/admin/settings/")
    page.get_by_label("Find a territory").first.fill("icel")
    expect(page.get_by_label("Ireland").first).to_be_hidden()
    page.get_by_label("Iceland").first.check()
    go("button", "Save")
    expect(page.locator("[name=home_territories]").first).to_be_checked()
