from dataclasses import replace

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from ingest.pipeline.receiving import Refused, TooLarge, receive
from ingest.uploads.models import Submission, Upload
from tests.builders import a_file, a_work, ipi_of
from tests.pipeline.outcomes import ack_lines, is_registry_empty, registry_size, replies, statuses
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.audit.models import AuditEntry
from works.tenants.models import Account, Sender

pytestmark = pytest.mark.usefixtures("unscoped")


def received(world, name, to=""):
    with world.acting_as(Role.EDITOR) as member:
        file = ContentFile(a_file(a_work()), name)
        (receipt,) = receive(file=file, to=to, by=member, at=timezone.now())
        return receipt


def test_the_bytes_are_kept_as_sent_and_the_sending_is_logged(world):
    queued = world.receive(a_work())

    with default_storage.open(queued.upload.path) as file:
        assert file.read() == a_file(a_work())
    assert (queued.state, queued.progress) == ("queued", 0)
    assert AuditEntry.objects.get(action="file sent").by.email == Role.EDITOR.email


def test_the_same_bytes_to_the_same_society_are_one_submission(world):
    first = world.send(a_work())
    before = registry_size()

    again = world.send(a_work(), name="another name.V22")

    assert (again, again.run, statuses(again), len(replies(again))) == (first, 1, ["AS"], 1)
    assert registry_size() == before


def test_the_same_bytes_to_another_society_are_stored_once(world):
    assert world.send(a_work()) != world.send(a_work(), to=OTHER_SOCIETY)
    assert Upload.objects.count() == 1


def test_the_same_bytes_from_another_publisher_are_refused_for_their_sender(world):
    first = world.send(a_work())
    before = registry_size()

    copy = world.send(a_file(a_work()), by=Role.OTHER_PUBLISHER)

    assert copy.upload != first.upload
    assert (copy.is_rejected, statuses(copy)) == (True, ["RJ"])
    assert registry_size() == before


def test_a_file_refused_for_its_sender_runs_again_once_the_sender_is_known(world):
    header = {"sender_name": "BRAMBLE TWO", "sender_ipi": ipi_of("BRAMBLE TWO")}
    refused = world.send(a_work(), **header)
    assert statuses(refused) == ["RJ"]
    assert is_registry_empty()
    Sender.objects.create(
        account=world.account(), ipi_name_number=header["sender_ipi"], name="BRAMBLE TWO"
    )

    assert refused.stands_rejected
    assert not world.receive(a_work(), **header).stands_rejected
    again = world.send(a_work(), **header)

    assert (again, again.counts, again.is_rejected) == (refused, {"AS": 1}, False)
    assert len({reply.name for reply in replies(again)}) == 2
    assert [line[157:159] for line in ack_lines(again) if line[:3] == "ACK"] == ["AS"]
    assert world.send(a_work(), **header).run == 2


@pytest.mark.parametrize("standing", ["pending", "suspended"])
def test_an_account_registers_nothing_until_it_is_approved(world, standing):
    Account.objects.update(standing=standing)
    assert statuses(world.send(a_work())) == ["RJ"]

    Account.objects.update(standing="approved")
    assert statuses(world.send(a_work())) == ["AS"]


def test_a_file_rejected_for_another_reason_does_not_run_again(world):
    world.send(b"Dear society,\n")

    assert world.send(b"Dear society,\n").run == 1


@pytest.mark.parametrize(
    ("name", "to", "code"),
    [
        ("CW240001BRS_061.V22", "", OTHER_SOCIETY),
        ("CW240001BRS_061.V22", "8", SOCIETY),
        ("works.txt", "apra", SOCIETY),
    ],
)
def test_the_society_is_the_one_chosen_or_else_the_one_in_the_name(world, name, to, code):
    assert received(world, name, to).submission.sent_to.code == code


@pytest.mark.parametrize(
    ("name", "to", "cause"),
    [
        ("works.txt", "", "name gives no society"),
        ("works.txt", "052", "no account with"),
        ("works.txt", "NOBODY", "is not a society"),
    ],
)
def test_a_file_for_no_society_of_ours_is_refused_with_the_choices(world, name, to, cause):
    with pytest.raises(Refused, match=f"{cause}.*Choose one of yours: .*{SOCIETY}"):
        received(world, name, to)
    assert not Submission.objects.exists()


def test_a_file_past_the_limit_is_refused_by_name_of_the_limit(world, settings):
    settings.LIMITS = replace(settings.LIMITS, file_size=100)

    with pytest.raises(TooLarge, match="100 bytes"):
        world.receive(a_work())


def test_a_name_loses_its_folders_and_control_characters(world):
    assert received(world, "C:\\out\\a\0b\n.V22", SOCIETY).submission.name == "ab.V22"
