from playwright.sync_api import expect

from cwrportal.web.sign_in import link_to_set_password
from ingest.pipeline.inline import run_until_idle
from tests.browser.accessibility import axe_faults
from tests.builders import SENDER_IPI, ipi_of
from tests.people.steps import NEWCOMER, code_for, mailed_link
from tests.world import PASSWORD, SOCIETY, Role
from works.people.hosting import make_operator


def submit(page, button, **fields):
    for name, value in fields.items():
        page.fill(f"[name={name}]", value)
    with page.expect_navigation():
        page.get_by_role("button", name=button, exact=True).click()


def test_a_publisher_joins_and_a_society_is_hosted_with_no_shell(visit, settings, live_server):
    settings.SITE_URL = live_server.url
    staff = visit(Role.SOCIETY_ADMIN)
    page = staff.context.browser.new_page(base_url=live_server.url, color_scheme="dark")
    page.goto(link_to_set_password(make_operator(email="op@example.com")))
    submit(page, "Set the password", password1=PASSWORD, password2=PASSWORD)
    submit(page, "Sign in", login="op@example.com", password=PASSWORD)
    submit(page, "Host it and invite the admin", society="052", email="first@example.com")
    page.goto(mailed_link("first@example.com"))
    submit(page, "Join", name="First Admin", password=PASSWORD)
    expect(page.get_by_text("You have joined PRS as admin.")).to_be_visible()
    page.goto("/account/")
    page.get_by_role("link", name="Set it up").click()
    submit(page, "Confirm", password=PASSWORD)
    submit(page, "Switch it on", code=code_for(page.locator(".people-secret").inner_text()))
    expect(page.locator(".people-codes li")).to_have_count(10)

    page.context.clear_cookies()
    page.emulate_media(color_scheme="light")
    page.goto("/")
    page.get_by_role("link", name="Sign up as a publisher").click()
    submit(page, "Send me a link", email=NEWCOMER)
    page.goto(mailed_link(NEWCOMER))
    details = {"publisher": "Hazel Music", "ipi_name_number": SENDER_IPI}
    submit(page, "Set it up", name="Hazel", password=PASSWORD, **details)
    page.get_by_label("Society", exact=True).select_option(index=1)
    submit(page, "Apply", sender_code="HAZ", message="We are new.")

    staff.reload()
    staff.get_by_role("link", name="Publishers awaiting approval").first.click()
    staff.get_by_role("link", name="Hazel Music").click()
    staff.get_by_role("link", name="Approve").click()
    staff.get_by_label("Test mode").check()
    submit(staff, "Approve")
    expect(staff.get_by_text("Take the number out")).to_be_visible()
    assert axe_faults(staff) == []
    submit(staff, "Approve", senders=f"{ipi_of('Hazel Music')} Hazel Music")
    staff.get_by_role("link", name="Members").click()
    submit(staff, "Send the invitation", email="clerk@example.com")
    staff.get_by_role("link", name="Export all data").click()
    submit(staff, "Start an export")
    run_until_idle()
    with staff.expect_download() as download:
        staff.get_by_role("link", name="Download", exact=True).click()
    assert download.value.suggested_filename.startswith(f"cwrportal-{SOCIETY}-")

    page.reload()
    expect(page.get_by_text("nothing is registered")).to_be_visible()
    page.get_by_role("link", name="API tokens").click()
    submit(page, "Make the token", name="Nightly upload")
    expect(page.locator(".people-secret")).to_contain_text("cwr_")
    page.get_by_role("link", name="Audit log").click()
    expect(page.get_by_text("API token: Nightly upload")).to_be_visible()
    page.get_by_role("link", name="Members").click()
    page.context.close()
