from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from ingest.delivery.tasks import deliver_and_wait
from tests.people.steps import NEWCOMER, decide, mailed_link
from tests.portal.pages import text_of
from tests.world import Role
from works.people.credentials import note_change
from works.people.models import Invitation, Letter

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def mend(settings, tmp_path):
    """No mail goes until this is called."""
    working = settings.EMAIL_BACKEND
    settings.EMAIL_BACKEND = "cwrportal.web.mail_files.MailFiles"
    settings.EMAIL_FILE_PATH = tmp_path / "taken"
    settings.EMAIL_FILE_PATH.touch()
    return lambda: setattr(settings, "EMAIL_BACKEND", working)


def after(**time):
    deliver_and_wait(timezone.now() + timedelta(**time))


def test_mail_outlasts_an_outage_and_only_what_still_holds_is_sent(world, mend, outbox):
    admin, account = world.browser(Role.PUBLISHER_ADMIN), world.account()
    for email in ("typo@example.com", NEWCOMER, NEWCOMER):
        page = admin.post("/settings/members/", {"email": email, "role": "viewer"}, follow=True)
        assert "It will be tried until it does" in text_of(page)
    typo = Invitation.objects.get(email="typo@example.com")
    admin.post(f"/settings/invitations/{typo.pk}/withdraw/")
    decide(world, account, "suspend", reason="Unpaid fees.")
    senders = "\n".join(f"{each.ipi_name_number} {each.name}" for each in account.senders.all())
    decide(world, account, "approve", sender_code="BRS", senders=senders)
    note_change(world.member(Role.EDITOR).user, "password changed", by=None)
    after(minutes=1)
    assert not any("/invitation/" in each.text for each in Letter.objects.all())

    mend()
    after(minutes=1)
    assert outbox == []  # Each waits longer than the last time.
    for minutes in (5, 60):
        after(minutes=minutes)
    assert sorted((each.to[0], each.subject.split()[-1]) for each in outbox) == sorted(
        [
            (NEWCOMER, "cwrportal"),
            (Role.PUBLISHER_ADMIN.email, "approved"),
            (Role.EDITOR.email, "changed"),
        ]
    )
    assert Client().get(mailed_link(NEWCOMER)).status_code == 200


def test_a_letter_is_given_up_after_a_week(world, mend, outbox):
    decide(world, world.account(), "suspend", reason="Unpaid fees.")
    assert Letter.objects.exists()
    mend()
    after(days=7)
    assert (outbox, Letter.objects.count()) == ([], 0)
