import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.builders import a_file, a_work
from tests.world import SOCIETY, Role


def trial_of(page, route):
    (section := page.locator(f"#{route}")).get_by_text("Try it").click()
    return section


def test_a_file_is_sent_and_its_ack_saved_from_the_reference(world, visit):
    page = visit(Role.ANONYMOUS)
    page.goto("/api/v1/reference/")
    page.get_by_role("link", name="POST uploads/ Send a file").click()

    sending = trial_of(page, "create_upload")
    sending.get_by_label("Your token").fill(world.tokens[Role.EDITOR.email])
    file = {"name": "new.V22", "mimeType": "text/plain", "buffer": a_file(a_work())}
    sending.get_by_label("file", exact=True).set_input_files(file)
    sending.get_by_label("to", exact=True).fill(SOCIETY)
    sending.get_by_role("button", name="Send").click()
    expect(sending.get_by_role("status")).to_contain_text('"state": "queued"')

    run_until_idle()
    (reply,) = world.api(Role.EDITOR).get("/api/v1/replies/").json()["results"]
    fetching = trial_of(page, "download_reply")
    fetching.get_by_role("button", name="Send").click()
    expect(fetching.get_by_role("status")).to_contain_text("in place of each part in braces")
    fetching.get_by_label("Address").fill(f"replies/{reply['id']}/file/")
    fetching.get_by_role("button", name="Send").click()
    with page.expect_download() as saved:
        fetching.get_by_text("Save the file").click()
    assert saved.value.suggested_filename == reply["name"]
    assert saved.value.path().read_bytes().startswith(b"HDR")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_a_topic_is_accessible_and_fits(visit, scheme, width):
    page = visit(Role.ANONYMOUS, color_scheme=scheme, viewport={"width": width, "height": 800})
    page.goto("/api/v1/reference/token/")
    trial_of(page, "get_me")

    assert [each["id"] for each in Axe().run(page).response["violations"]] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
