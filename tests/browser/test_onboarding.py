"""From an empty installation to a first ACK, with real processes and OpenSSH."""

import email
import email.policy
import re

import pytest
from playwright.sync_api import expect

from benchmarks.services import free_port, until
from benchmarks.site import a_site
from cwrportal.web.host_keys import shown_host_keys
from ingest.sftp.sshkeys import new_private_key, public_half
from tests.browser.test_people import submit
from tests.builders import SENDER, SENDER_IPI, a_file, a_work, checked
from tests.delivery.receiver import Receiver
from tests.sftp.steps import needs_openssh, openssh
from tests.world import PASSWORD, SOCIETY

OPERATOR, STAFF, PUBLISHER = (f"{each}@example.com" for each in ("operator", "staff", "publisher"))


def mail_to(site, address, holding="http://"):
    def look():
        for path in sorted(site.home.glob("mail/*.eml"), reverse=True):
            mail = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
            if address in mail["To"] and holding in mail.get_body(["plain"]).get_content():
                return mail
        return None

    return until(f"mail to {address}", look)


def link_in(mail):
    return re.search(r"http://\S+", mail.get_body(["plain"]).get_content())[0]


@pytest.fixture
def site():
    port = str(free_port())
    with a_site(CWRPORTAL_SFTP_PORT=port, CWRPORTAL_PRIVATE_TARGETS="127.0.0.1") as site:
        site.environment["CWRPORTAL_URL"] = site.url = f"http://127.0.0.1:{site.port}"
        site.start(workers=1)
        yield site


@pytest.fixture
def window(chromium, site):
    pages = []

    def new():
        pages.append(chromium.new_page(base_url=site.url))
        return pages[-1]

    yield new
    for page in pages:
        page.context.close()


@pytest.mark.browser
@pytest.mark.slow
@needs_openssh
def test_a_new_publisher_sends_by_sftp_and_hears_by_sftp_mail_and_webhook(
    site, window, settings, tmp_path
):
    operator = window()
    operator.goto(site.run("operator", OPERATOR).stdout.strip())
    submit(operator, "Set the password", password1=PASSWORD, password2=PASSWORD)
    submit(operator, "Sign in", login=OPERATOR, password=PASSWORD)
    submit(operator, "Host it and invite the admin", society=SOCIETY, email=STAFF)
    staff = window()
    staff.goto(link_in(mail_to(site, STAFF)))
    submit(staff, "Join", name="First Admin", password=PASSWORD)

    page = window()
    page.goto("/")
    page.get_by_role("link", name="Sign up as a publisher").click()
    submit(page, "Send me a link", email=PUBLISHER)
    page.goto(link_in(mail_to(site, PUBLISHER)))
    details = {"publisher": SENDER, "ipi_name_number": SENDER_IPI}
    submit(page, "Set it up", name="Publisher's Admin", password=PASSWORD, **details)
    submit(page, "Apply", sender_code="BRS")
    page.get_by_role("link", name="SFTP").click()
    key = new_private_key()
    submit(page, "Add the key", public_key=f"{public_half(key)} office")
    expect(page.get_by_text("once a society approves you")).to_be_visible()

    settings.SFTP_HOST_KEYS = site.home / "sftp"
    host = shown_host_keys()[0]
    expect(page.get_by_text(host["fingerprint"])).to_be_visible()
    port, user = site.environment["CWRPORTAL_SFTP_PORT"], f"BRS_{SOCIETY}"

    def sftp(command):
        access = {"key": key, "host_key": host["public_key"], "user": user}
        return openssh([command], folder=tmp_path, port=port, **access)

    assert "Permission denied" in sftp("ls").stderr
    staff.reload()
    staff.get_by_role("link", name="Publishers awaiting approval").first.click()
    staff.get_by_role("link", name=SENDER).click()
    staff.get_by_role("link", name="Approve").click()
    submit(staff, "Approve")
    page.reload()
    expect(page.get_by_text(f"sftp -P {port} {user}@127.0.0.1")).to_be_visible()

    name = f"CW240001{user}.V22"
    (tmp_path / name).write_bytes(a_file(a_work()))
    (tmp_path / "replies").mkdir()
    with Receiver() as receiver:
        page.get_by_role("link", name="Webhooks").click()
        submit(page, "Add the webhook", url=receiver.url)
        secret = page.locator(".people-secret").inner_text()

        assert sftp(f"put {name} incoming/").returncode == 0

        (call,) = until(
            "the webhook",
            lambda: [each for each in receiver.received if b"file.answered" in each.body],
        )
    assert sftp("get outgoing/* replies/").returncode == 0
    (ack,) = (tmp_path / "replies").iterdir()
    assert checked(ack.read_bytes()).outcome == "accepted"
    assert call.is_signed_with(secret)
    assert call.event["data"]["counts"] == {"AS": 1}
    assert call.event["data"]["reply"]["name"] == ack.name
    (attached,) = mail_to(site, PUBLISHER, holding=ack.name).iter_attachments()
    assert attached.get_payload(decode=True) == ack.read_bytes()
    page.goto("/files/")
    expect(page.get_by_role("link", name=name, exact=True)).to_be_visible()
    assert "Traceback" not in site.log
