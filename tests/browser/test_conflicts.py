"""A conflict from the rival files to the new ACKs, and the staff's screens for it."""

from playwright.sync_api import expect

from cwrportal.cli import main
from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.browser.test_portal import choose, let_it_run, see
from tests.builders import a_file, ipi_of
from tests.conflicts.desk import NAMES, A, B, C, Desk, claim_of
from tests.world import SOCIETY, Role


def answers_in(page, link, folder):
    """The statuses and EXCs of the ACK that the link downloads, which must pass `check`."""
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    assert main(["check", str(path)]) == 0
    lines = [line for line in path.read_text().splitlines() if line[:3] in ("ACK", "EXC")]
    return [line[157:159] if line[:3] == "ACK" else "EXC" for line in lines]


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def test_rival_files_and_evidence_end_in_a_split_and_new_acks(world, visit, tmp_path):
    desk, pages = Desk(world), {}
    for who, code, answers in ((A, "BRS", ["AS"]), (B, "NET", ["CO", "EXC"])):
        page = pages[who] = visit(who)
        data = a_file(claim_of(who), sender_name=NAMES[who], sender_ipi=ipi_of(NAMES[who]))
        choose(page, data, f"CW240001{code}_{SOCIETY}.V22")
        page.get_by_role("button", name="Send file").click()
        let_it_run(page)
        assert answers_in(page, "Download the ACK", tmp_path) == answers

    for who, page in pages.items():
        page.get_by_role("link", name="Conflicts").first.click()
        page.get_by_role("link", name="PAPER LANTERNS").click()
        see(page, "both claim")
        deed = {"name": f"{who}.txt", "mimeType": "text/plain", "buffer": b"Signed."}
        page.set_input_files("[name=file]", deed)
        press(page, "Attach evidence")

    staff = visit(Role.REVIEWER)
    staff.goto("/admin/conflicts/")
    staff.get_by_role("link", name="PAPER LANTERNS").click()
    for who in pages:
        with staff.expect_download() as download:
            staff.get_by_role("link", name=f"{who}.txt").first.click()
        assert download.value.path().read_bytes() == b"Signed."
    staff.get_by_label("Split with shares").check()
    staff.get_by_label(f"{NAMES[A]}, mechanical, World").fill("70")
    staff.get_by_label(f"{NAMES[B]}, mechanical, World").fill("30")
    staff.get_by_label("Reason").fill("Both deeds hold.")
    press(staff, "Preview the result")
    expect(staff.get_by_text("Claims 100% · 70% cut · 30% paid")).to_be_visible()
    assert desk.paid() == {}
    press(staff, "Confirm the ruling")
    staff.get_by_role("link", name="PAPER LANTERNS").click()
    see(staff, "The society ruled")
    assert desk.paid() == {A: 70, B: 30}

    run_until_idle()
    for page in pages.values():
        page.reload()
        expect(page.get_by_text("Both deeds hold.").first).to_be_visible()
        assert answers_in(page, "Download the new ACK", tmp_path) == ["AC"]


def test_the_case_screens_fit_a_phone_are_accessible_and_answer_to_keys(world, visit):
    desk = Desk(world)
    desk.rivals(A, B, C)
    first, second = desk.cases()
    page = visit(Role.SOCIETY_ADMIN, viewport={"width": 390, "height": 800})

    def look(*schemes):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url
        for scheme in schemes or ["dark"]:
            page.evaluate(
                "dark => document.documentElement.classList.toggle('dark', dark)", scheme == "dark"
            )
            page.wait_for_function("document.getAnimations().length === 0")
            assert axe_faults(page) == []

    page.emulate_media(color_scheme="dark")
    page.goto(f"/admin/conflicts/{first.pk}/")
    page.get_by_label("Reason").press_sequentially("np")
    expect(page.get_by_label("Reason")).to_have_value("np")
    page.get_by_label("Reason").clear()
    page.get_by_label("Reason").blur()
    with page.expect_navigation(url=f"**/{second.pk}/"):
        page.keyboard.press("n")
    page.get_by_label("Split with shares").check()
    look("light", "dark")

    page.get_by_label("Uphold").check()
    page.get_by_label("Reason").fill("It came last.")
    press(page, "Preview the result")
    look()
    press(page, "Confirm the ruling")
    assert page.url.endswith(f"/{first.pk}/")
    page.get_by_role("status").get_by_role("link").click()
    page.wait_for_url(f"**/{second.pk}/")
    look()
    with page.expect_navigation(url=f"**/{first.pk}/"):
        page.keyboard.press("p")
    page.get_by_role("link", name="Rule on every case between these two").click()
    page.get_by_label("Split equally").check()
    page.get_by_label("Reason").fill("Agreed.")
    press(page, "Count the cases")
    look()
    press(page, "Confirm for 1 case")
    assert desk.states() == ["rival_claim ruling"] * 2
