"""From a new publisher's home page to a society's reasons, on a phone."""

from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.answers.steps import ISWC, OTHER_ISWC, ack, from_a_society, isw
from tests.browser.accessibility import axe_faults
from tests.builders import a_file, a_work
from tests.world import Role


def test_a_publisher_moves_in_imports_an_answer_and_learns_why(world, visit):
    page = visit(Role.EDITOR, viewport={"width": 390, "height": 800})

    def look():
        assert axe_faults(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    def choose(data):
        file = {"name": "file.V22", "mimeType": "text/plain", "buffer": data}
        page.set_input_files("[name=file]", file)

    def imported():
        with page.expect_navigation():
            page.get_by_role("button", name="Import").click()
        run_until_idle()
        expect(page.get_by_role("heading", name="read")).to_be_visible()

    look()
    page.get_by_role("link", name="CWR file", exact=True).click()
    choose(a_file(a_work(iswc=ISWC), a_work("W2", "TIN HARBOUR")))
    imported()

    page.goto("/board/")
    page.get_by_role("link", name="Import an answer").click()
    refusal = ack("W2", "RJ").add("MSG", message_text="Writer not on our list")
    choose(from_a_society(ack("W1"), refusal, isw("W1", OTHER_ISWC), sender_type="AA").as_bytes())
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_role("alert")).to_contain_text("which society")
    page.get_by_label("From").select_option("035")
    imported()
    look()

    page.get_by_role("link", name="Decide on the ISWCs").click()
    page.get_by_role("button", name="Take it").click()
    expect(page.get_by_role("status")).to_contain_text("now has T-900.000.001")
    page.goto("/")
    page.get_by_role("link", name="1 work rejected").click()
    expect(page.get_by_role("row")).to_contain_text(["Writer not on our list"])
    page.get_by_role("link", name="Rejected RJ").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("TIN HARBOUR at GEMA")
