from playwright.sync_api import expect

from tests.browser.accessibility import axe_faults
from tests.builders import a_work, an_agreement
from tests.review.steps import approve_by_hand
from tests.world import Role

GREEDY = a_work("W2", "GREEDY").set("SPU", pr_share=6000).set("SWR", pr_share=4000)
MIDDLE_OF_A_BAR = """(canvas, label) => {
  const chart = Chart.getChart(canvas);
  const series = chart.data.datasets.findIndex((each) => each.label === label);
  return chart.getDatasetMeta(series).data.at(-1).getCenterPoint();
}"""


def test_a_bar_leads_to_its_transactions(world, visit):
    world.send(a_work(), GREEDY)
    page = visit(Role.SOCIETY_VIEWER)
    canvas = page.locator("[data-chart=stacked] canvas")
    page.evaluate("document.fonts.ready")
    canvas.click(position=canvas.evaluate(MIDDLE_OF_A_BAR, "Rejected"))
    expect(page.get_by_role("link", name="GREEDY")).to_be_visible()
    expect(page.locator("#result_list tbody tr")).to_have_count(1)


def test_a_reviewer_decides_agreements_from_the_dashboard_on_a_phone(world, visit):
    approve_by_hand(world)
    world.send(an_agreement("FIRST"), an_agreement("SECOND"), GREEDY)
    page = visit(Role.REVIEWER, viewport={"width": 390, "height": 800}, color_scheme="dark")

    def look_and_press(role, name):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, page.url
        assert axe_faults(page) == []
        with page.expect_navigation():
            page.get_by_role("main").get_by_role(role, name=name).first.click()

    page.get_by_text("Show as a table").last.click()
    expect(page.get_by_role("columnheader", name="Rejected")).to_be_visible()
    look_and_press("link", "Agreements awaiting approval")
    page.get_by_label("Select FIRST").check()
    look_and_press("button", "Approve")
    look_and_press("button", "Approve 1 agreement")
    expect(page.get_by_text("1 agreement approved.")).to_be_visible()

    page.get_by_role("link", name="SECOND").click()
    page.get_by_label("Note to the publisher").fill("It is not signed.")
    look_and_press("button", "Refuse")
    expect(page.get_by_role("blockquote")).to_have_text("It is not signed.")
