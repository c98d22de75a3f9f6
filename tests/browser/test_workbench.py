"""From an untidy spreadsheet to registered works, without seeing a CWR line."""

from playwright.sync_api import expect

from ingest.convert.reading import read_works
from ingest.pipeline.inline import run_until_idle
from tests.builders import ipi_of
from tests.world import Role
from works.domain.collection import collection_of
from works.domain.shares import Right
from works.domain.territories import countries_of
from works.domain.work import Work

SHEET = f"""Nos œuvres, printemps;;;;;;;
;;;;;;;
Title;Last name;First name;IPI;PRO;Role;Share;Controlled
Café Müller;Sörrel;Zoë;{int(ipi_of("SORREL"))};PRS;CA;66,67%;yes
;Tansy;André;{ipi_of("TANSY")};SACEM;C;33,33%;no
;;;;;;;
 Harbour Lights ;Sörrel;Zoë;{int(ipi_of("SORREL"))};PRS;CA;100%;yes
"""


def enter_agreement(page, number, parties, territory=None):
    """The form has been opened from the other party's page."""
    page.get_by_label("Your agreement number").fill(number)
    page.get_by_label("Start", exact=True).fill("2020-01-01")
    for prefix, fields in parties.items():
        for name, text in fields.items():
            page.fill(f"[name={prefix}-{name}]", text)
    if territory:
        page.get_by_label("Country or region").fill(territory)
    page.get_by_role("button", name="Save the agreement").click()
    expect(page.get_by_role("heading", name=f"Agreement {number}")).to_be_visible()


def shares(pr, mr):
    return {"pr_share": pr, "mr_share": mr, "sr_share": mr}


def societies(name):
    return dict.fromkeys(("pr_society", "mr_society", "sr_society"), name)


def test_a_spreadsheet_is_registered_at_a_hosted_society_and_filed_for_an_outside_one(world, visit):
    page = visit(Role.EDITOR)

    def follow(*names):
        for name in names:
            page.get_by_role("link", name=name, exact=True).first.click()

    def press(name):
        with page.expect_navigation():
            page.get_by_role("button", name=name).click()
        run_until_idle()

    follow("Catalogue", "Terms")
    for right, society in (
        ("Performing", "PRS"),
        ("Mechanical", "MCPS"),
        ("Synchronisation", "MCPS"),
    ):
        page.get_by_label(f"{right} society").fill(society)
    press("Save")
    follow("Import")
    page.set_input_files(
        "[name=file]",
        {"name": "works.csv", "mimeType": "text/csv", "buffer": SHEET.encode("cp1252")},
    )
    press("Check the sheet")
    press("Import 2 works")

    follow("Catalogue", "Writers", "Zoë Sörrel", "Enter an agreement")
    page.get_by_role("button", name="Add an acquirer").click()
    co_publisher = {"last_name": "Teasel Songs", "ipi_name_number": ipi_of("TEASEL SONGS")}
    both = {
        "acquirers-0": shares("25", "50"),
        "acquirers-1": co_publisher | shares("25", "50") | societies("PRS"),
    }
    enter_agreement(page, "CO1", both)
    follow("Catalogue", "Publishers", "Add a publisher")
    page.get_by_label("Name", exact=True).fill("Distel Verlag München")
    page.get_by_label("IPI name number").fill(ipi_of("DISTEL"))
    press("Add the publisher")
    follow("Enter an agreement")
    enter_agreement(
        page, "DE1", {"acquirers-0": shares("100", "100") | societies("GEMA")}, "Germany"
    )
    run_until_idle()

    follow("Catalogue")
    page.get_by_role("button", name="Send").click()
    follow("Add a society")
    page.get_by_label("Society", exact=True).select_option("074")
    press("Add the society")
    page.get_by_label("SIAE").check()
    page.get_by_label("APRA").check()
    press("Check the works")
    press("Send to 2 recipients")
    with page.expect_download() as download:
        page.get_by_role("region", name="SIAE").get_by_role("link", name="Download").click()

    follow("Status board")
    row = page.get_by_role("row", name="Café Müller")
    expect(row).to_contain_text("AS")
    expect(row).to_contain_text("Awaiting an answer")
    assert "0001BRS_074.V2" in download.value.suggested_filename
    with download.value.path().open("rb") as file:
        work = next(each.value for each in read_works(file) if isinstance(each.value, Work))
    assert work.titles == ["CAFE MUELLER", "Café Müller"]
    in_germany = {
        each.name: share
        for each in work.publishers
        for where, share in collection_of(each.territories)[Right.PR]
        if where & countries_of("0276")
    }
    assert in_germany == {"DISTEL VERLAG MUENCHEN": 1667}
    assert [each.pr_share for each in work.publishers if each.name == "TEASEL SONGS"] == [1666]
