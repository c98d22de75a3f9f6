import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.answers.receiving import receive_answers
from ingest.delivery.tasks import deliver_and_wait
from ingest.formats.cwr.versions import V21, V22, V30
from ingest.replies.services import TEST_MARK
from ingest.sftp.access import Visitor
from ingest.sftp.models import Area
from ingest.sftp.outgoing import Outgoing
from tests.builders import a_file, a_work, checked, zipped
from tests.portal.pages import text_of
from tests.world import Role
from works.tenants.errors import Invalid
from works.tenants.models import Account

pytestmark = pytest.mark.usefixtures("unscoped")


def bring_in(world, data):
    with world.acting_as(Role.EDITOR) as member:
        return receive_answers(file=ContentFile(data, "ack"), by=member, at=timezone.now())


def bytes_of(reply):
    with default_storage.open(reply.path) as file:
        return file.read()


@pytest.mark.parametrize("version", [V21, V22, V30])
def test_the_ack_of_a_test_says_so_and_cannot_be_imported(world, version, outbox, settings):
    settings.SFTP_PORT = 2222
    Account.objects.update(is_test=True)
    sent = world.send(a_file(a_work(), version=version))
    reply = sent.replies.first()
    ack = bytes_of(reply)
    assert (TEST_MARK.encode() in ack, checked(ack).outcome) == (version is not V21, "accepted")
    for data in (ack, zipped(ack), ack.replace(b"\r\n", b"\n")):
        with pytest.raises(Invalid, match="sent in test mode"):
            bring_in(world, data)

    assert "nothing was registered" in text_of(world.browser(Role.EDITOR).get(f"/files/{sent.pk}/"))
    assert "Test mode" in text_of(world.browser(Role.EDITOR).get("/settings/sftp/"))
    deliver_and_wait()
    said = " ".join(outbox[-1].body.split())
    assert "nothing was registered: YES" in said
    assert "you may delete it: NO" in said
    folder = Outgoing(Visitor(world.member(Role.EDITOR), world.account()), Area.CWR, timezone.now())
    note = next(each.name for each in folder.files() if each.name.endswith(".test-mode.txt"))
    folder.remove(note)  # It goes only with its reply.
    assert b"Nothing was registered" in folder.find(note).open().read()

    Account.objects.update(is_test=False)
    real = bytes_of(world.send(a_file(a_work(), version=version)).replies.first())
    assert TEST_MARK.encode() not in real
    assert bring_in(world, real)[1]
