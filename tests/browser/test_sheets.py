from playwright.sync_api import expect

from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.catalogue.works import a_typed_work, add_works
from tests.sheets.imports import catalogue
from tests.world import Role

SHEET = """Our works;;;;;;
Stück;Last name;First name;PRO;Role;Share;Controlled;Length;ISWC
Café Müller;Sorrel;Ada;PRS;CA;0,5;yes;03:30:00
;Tansy;Zoë;GEMA;CA;0,5;no
Harbour Lights;Sorrel;Ada;PRS;C;1;yes;04:05:00
Tide Poem;Sorrel;Ada;Nowhere;CA;0,6;yes;;T-123
"""


def test_an_editor_names_columns_answers_questions_imports_and_undoes(world, visit):
    add_works(world, a_typed_work("Harbour Lights"))
    page = visit(Role.EDITOR, viewport={"width": 390, "height": 800})

    def look():
        assert axe_faults(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    def press(name, then):
        page.get_by_role("button", name=name).click()
        expect(page.get_by_role("progressbar", name="Progress")).to_be_visible()
        run_until_idle()
        expect(page.get_by_role("heading", name=then)).to_be_visible()

    page.goto("/catalogue/imports/")
    file = {"name": "works.csv", "mimeType": "text/csv", "buffer": SHEET.encode("cp1252")}
    page.set_input_files("[name=file]", file)
    press("Check the sheet", then="What is in each column?")
    page.get_by_label("What column A").select_option(label="Title")
    look()
    press("Continue", then="can be read in more than one way")
    page.get_by_label("As fractions of one: 50%").check()
    page.get_by_label("Yes, these are minutes: 3 min 30 s").check()
    look()
    press("Continue", then="2 works are ready to import")
    expect(page.get_by_role("listitem").last).to_contain_text("D6 · PRO")
    look()
    with page.expect_download() as marked:
        page.get_by_role("link", name="Sheet with errors marked").click()
    assert marked.value.suggested_filename == "works with errors marked.xlsx"

    press("Import 2 works", then="2 works were imported")
    assert catalogue(world)["Harbour Lights"].duration == 245
    page.get_by_text("Undo this import").click()
    press("Undo the import", then="The import is undone")
    assert list(catalogue(world)) == ["Harbour Lights"]

    page.get_by_role("link", name="Go to the catalogue").click()
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as export:
        page.get_by_role("button", name="CSV").click()
    assert "Harbour Lights" in export.value.path().read_text()
