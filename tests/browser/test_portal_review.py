"""Agreements and "What to fix", used as a person would."""

from playwright.sync_api import expect

from ingest.review.decisions import ask
from tests.review.steps import NO_COMPOSER, decide, lyrics, queue, set_edits
from tests.world import SOCIETY, Role


def test_an_agreement_is_entered_and_mended_without_scripts(visit):
    page = visit(Role.EDITOR, java_script_enabled=False)
    page.get_by_role("link", name="Agreements").click()
    page.get_by_role("link", name="Enter an agreement").click()
    page.get_by_label("File it with").select_option(SOCIETY)
    page.get_by_label("Your agreement number").fill("TYPED1")
    page.get_by_label("Type").select_option(label="Writer to publisher, whole catalogue")
    page.get_by_label("Start", exact=True).fill("2020-01-01")
    assignor, acquirer = (page.get_by_role("group", name=each) for each in ("Assignor", "Acquirer"))
    assignor.get_by_label("Last name").fill("Sorrel")
    for party, number, share in ((assignor, "W77", "50"), (acquirer, "P77", "40")):
        party.get_by_label("Your number for them").fill(number)
        party.get_by_label("Performing share").fill(share)
        party.get_by_label("Performing society").fill("PRS")
    page.get_by_role("button", name="Add a territory").click()
    added = page.get_by_role("group", name="Territory 2")
    expect(added.get_by_label("Country or region")).to_be_focused()
    added.get_by_label("Include or exclude").select_option("E")
    added.get_by_label("Country or region").fill("Germany")
    added.get_by_label("Country or region").press("Enter")

    expect(page.get_by_role("alert")).to_contain_text("performing shares total 90%")
    acquirer.get_by_label("Performing share").fill("50")
    page.get_by_role("button", name="Save the agreement").click()
    expect(page.get_by_role("status")).to_contain_text("A000001")
    expect(page.get_by_text("World except Germany")).to_be_visible()


def test_a_question_on_the_home_page_leads_to_a_reply(visit, world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    world.send(lyrics())
    decide(world, ask, question="Who wrote the music?")
    page = visit(Role.EDITOR)
    page.get_by_role("link", name="Who wrote the music?").click()
    page.get_by_label("Your reply").fill("Nobody: it is a poem.")
    page.get_by_role("button", name="Send reply").click()
    expect(page.get_by_role("status")).to_contain_text("Your reply has gone")
    assert queue() == [("W1", NO_COMPOSER, "answered")]
