"""The work editor, used as a person would."""

from playwright.sync_api import expect

from tests.browser.accessibility import axe_faults
from tests.builders import SENDER
from tests.catalogue.works import a_deal, a_typed_work, add_agreements, add_works
from tests.world import Role


def type_in_turn(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def writer(page, number):
    return page.get_by_role("group", name=f"Writer {number}")


def test_a_co_written_work_takes_six_actions_or_fewer_besides_typing(visit, world):
    add_works(world, a_typed_work("An Earlier Song"))
    terms = a_deal(
        "DE1", "PG", (SENDER, 0, 0, 0), ("Linde Verlag", 100, 100, 100), territories=["0276"]
    )
    add_agreements(world, terms)
    page, actions = visit(Role.EDITOR), []

    def click(target):
        actions.append(target)
        target.click()

    page.goto("/catalogue/")
    click(page.get_by_role("link", name="Enter a work"))
    expect(page.get_by_label("Title", exact=True)).to_be_focused()
    page.keyboard.type("Été à Göteborg")
    click(writer(page, 1).get_by_label("First names"))
    page.keyboard.type("sorr")
    expect(page.get_by_role("option", name="Ada Sorrel")).to_be_visible()
    click(page.get_by_role("option", name="Ada Sorrel"))
    click(page.get_by_role("button", name="Add a writer"))
    type_in_turn(page, "Íñigo", "Müller")
    click(writer(page, 2).get_by_label("Controlled by us"))

    expect(writer(page, 2)).to_contain_text("Saving adds this writer")
    expect(writer(page, 1).get_by_label("Share %")).to_have_value("50")
    shares = page.get_by_role("region", name="Shares")
    expect(shares.get_by_role("row", name="Linde Verlag 25% 50% 50%")).to_be_visible()
    assert axe_faults(page) == []
    click(page.get_by_role("button", name="Save", exact=True))
    expect(page.get_by_role("heading", name="Été à Göteborg")).to_be_visible()
    expect(page.get_by_role("row", name="Íñigo Müller")).to_contain_text("Not controlled")
    assert len(actions) <= 6


def test_faults_show_as_one_types_and_the_chains_can_be_overridden_on_a_phone(visit, world):
    (added,) = add_works(world, a_typed_work())
    page = visit(Role.EDITOR, viewport={"width": 390, "height": 800}, color_scheme="dark")
    page.goto(f"/catalogue/{added.id}/edit/")
    page.get_by_role("button", name="Add a writer").click()
    type_in_turn(page, "Ben", "Tansy", "", "20", "123")
    ipi = writer(page, 2).get_by_label("IPI name number")
    expect(page.get_by_text("Total 120% · 20% over")).to_be_visible()
    expect(ipi).to_have_attribute("aria-invalid", "true")
    expect(writer(page, 2)).to_contain_text("check digits")
    expect(ipi).to_be_focused()

    page.get_by_role("button", name="Remove writer 2").click()
    page.get_by_role("button", name="Undo").click()
    ipi.fill("")
    page.get_by_role("button", name="Split evenly").click()
    expect(page.get_by_text("Ready to save")).to_be_visible()
    page.get_by_role("button", name="Override by hand").click()
    publisher = page.get_by_role("group", name="Publisher 1")
    publisher.get_by_role("button", name="Add a territory").click()
    added_territory = publisher.get_by_role("group", name="Territory 2")
    added_territory.get_by_label("Country or region").fill("France")
    added_territory.get_by_label("Collects").select_option(label="Not in")
    expect(page.get_by_role("region", name="Shares")).to_contain_text("World except France")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert axe_faults(page) == []
    added_territory.get_by_label("Country or region").press("Control+Enter")
    expect(page.get_by_text("Chains of title as stated")).to_be_visible()
