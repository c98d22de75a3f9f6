"""Our SFTP server, through a real connection."""

import zipfile
from dataclasses import replace
from datetime import timedelta
from io import BytesIO

import asyncssh
import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from cwrportal.sftp import connection
from cwrportal.web.host_keys import shown_host_keys
from ingest.formats.cwr.versions import V30
from ingest.pipeline.inline import run_submissions
from ingest.replies.models import Reply
from ingest.sftp.models import FolderEntry, SshKey
from ingest.sftp.sshkeys import new_private_key
from ingest.sftp.tasks import clear_folders
from ingest.uploads.models import Submission
from tests.builders import a_file, a_work, checked, zipped
from tests.builders.iswc import a_submission, as_json
from tests.sftp.steps import USER, a_key, needs_openssh, openssh, our_server
from tests.world import OTHER_SOCIETY, SOCIETY, Role
from works.tenants.models import Account, Membership

pytestmark = pytest.mark.usefixtures("unscoped")
NAME = f"CW240001BRS_{SOCIETY}.V22"


def taken():
    return list(Submission.objects.order_by("pk").values_list("name", flat=True))


def test_files_go_in_and_replies_come_out(world, server):
    Account.objects.update(may_request_iswcs=True)
    key, data = a_key(world), a_file(a_work())
    client = server.connect(key)
    assert client.names("/") == ["incoming", "iswc", "outgoing"]

    client.send(f"incoming/{NAME}", data)
    client.send("iswc/incoming/B.json.filepart", as_json(a_submission()))
    assert client.stat(f"incoming/{NAME}").size == len(data)
    assert taken() == [NAME]
    client.rename("iswc/incoming/B.json.filepart", "iswc/incoming/B.json")
    stem = f"incoming/CW240003BRS_{SOCIETY}_V3-0-0_SUB"
    client.send(f"{stem}.zip", zipped(a_file(a_work(), version=V30)))
    assert taken() == [NAME, "B.json"]
    server.connect(key).send(f"{stem}.delivery.complete")
    assert [f"incoming/{name}" for name in client.names("incoming")] == [
        f"{stem}.delivery.complete",
        f"{stem}.pickup.complete",
    ]
    run_submissions()

    first, second, third = (each.replies.first() for each in Submission.objects.order_by("pk"))
    assert checked(client.fetch(f"outgoing/{first.name}")).outcome == "accepted"
    assert client.names("iswc/outgoing") == [second.name]
    assert b"acknowledgements" in client.fetch(f"iswc/outgoing/{second.name}")
    assert second.name not in client.names("outgoing")
    ack1 = "outgoing/" + third.name.replace(".", "_")
    inside = zipfile.ZipFile(BytesIO(client.fetch(f"{ack1}.zip"))).read(third.name)
    assert inside == default_storage.open(third.path).read()
    assert client.exists(f"{ack1}.delivery.complete")
    assert not client.exists(f"{ack1}.pickup.complete")
    client.send(f"{ack1}.pickup.complete")
    assert client.exists(f"{ack1}.pickup.complete")

    client.remove(f"outgoing/{first.name}")
    assert first.name not in client.names("outgoing")
    assert default_storage.exists(first.path)
    client.send(f"incoming/{NAME}", data)
    assert first.name in client.names("outgoing")
    assert len(taken()) == 3
    for other in (
        server.connect(key, f"brs_{OTHER_SOCIETY}"),
        server.connect(a_key(world, Role.OTHER_PUBLISHER), f"NET_{SOCIETY}"),
    ):
        assert other.names("outgoing") == other.names("incoming") == []
        assert not other.exists(f"outgoing/{first.name}")

    client.send("incoming/forgotten.part", data)
    for model in (Reply, FolderEntry):
        model.objects.update(created_at=timezone.now() - timedelta(days=91))
    clear_folders()
    assert client.names("incoming") == client.names("outgoing") == []
    assert [default_storage.listdir(f"sftp/{each}")[1] for each in ("waiting", "zips")] == [[], []]


def test_a_file_that_is_not_whole_is_never_taken(world, server, settings):
    key, data = a_key(world), a_file(a_work())
    for end in (lambda c: c.ssh.abort(), lambda c: c.sftp.exit()):
        dropped = server.connect(key)
        dropped.begin(f"incoming/{NAME}", data)  # Every byte, but it is not closed.
        server.run(end, dropped)
    with our_server(settings) as stopped:
        stopped.connect(key).begin(f"incoming/{NAME}", data)
    client = server.connect(key)

    def note(name=NAME):
        return client.fetch(f"outgoing/{name}.not-taken.txt").decode()

    client.send(f"incoming/{NAME}", data[:-30])  # As after Ctrl-C.
    assert "may have been cut short" in note()
    with pytest.raises(asyncssh.SFTPFailure, match="Part of it never came"):
        client.send("incoming/gap.V22", data[100:], offset=100)
    paid = b"0000000001HDR and so on\r\n"
    beside_another = zipped({"read me.txt": b"Hello", "paid.crd": paid})
    for name, statement in [("paid.txt", paid), ("paid.crd", paid), ("all.zip", beside_another)]:
        with pytest.raises(asyncssh.SFTPFailure, match="royalty statement"):
            client.send(f"incoming/{name}", statement)
    settings.LIMITS = replace(settings.LIMITS, file_size=len(data))
    large = client.begin("incoming/large.V22", data)
    for step in (lambda: large.write(b"\r\n"), large.close):
        with pytest.raises(asyncssh.SFTPFailure, match="larger than the limit"):
            server.run(step)
    assert "larger than the limit" in note("large.V22")
    client.send("incoming/one.part", data)
    with pytest.raises(asyncssh.SFTPFailure, match="may wait in incoming"):
        client.send("incoming/two.part", data)
    assert taken() == []
    assert b"gap.V22 was not taken" in world.browser(Role.EDITOR).get("/settings/sftp/").content

    client.send(f"incoming/{NAME}", data[-30:], mode="ab")
    assert Submission.objects.get().upload.size == len(data)
    assert not client.exists(f"outgoing/{NAME}.not-taken.txt")
    client.send("incoming/short.V22", data[:-30])
    client.send("incoming/short.V22.delivery.complete")
    assert taken() == [NAME, "short.V22"]


def test_a_key_gives_its_own_folders_and_nothing_else(world, server, settings, monkeypatch):
    key, refused = a_key(world), asyncssh.PermissionDenied
    for wrong in ((new_private_key(), USER), (key, f"NET_{SOCIETY}"), (key, "root")):
        with pytest.raises(refused):
            server.connect(*wrong)
    with pytest.raises(refused):
        server.connect(None, password="only-for-these-tests")
    client, viewer = server.connect(key), server.connect(a_key(world, Role.PUBLISHER_VIEWER))
    secret = str(settings.SFTP_HOST_KEYS / "host_ed25519_key")
    assert (settings.SFTP_HOST_KEYS / "host_ed25519_key").stat().st_mode & 0o077 == 0

    assert client.names("incoming/../../..") == ["incoming", "outgoing"]
    for attempt in (
        lambda: client.fetch(secret),
        lambda: client.fetch(f"incoming/../..{secret}"),
        lambda: client.symlink(secret, "incoming/link"),
        lambda: client.link(secret, "incoming/link"),
        lambda: client.readlink(secret),
        lambda: client.mkdir("incoming/folder"),
        lambda: client.send("outgoing/forged.V22"),
        lambda: client.send("iswc/incoming/a.json"),
        lambda: client.send("incoming/a\0b.V22"),
        lambda: client.send(b"incoming/\xff.V22"),
        lambda: client.send(f"incoming/{'a' * 300}.V22"),
        lambda: viewer.send(f"incoming/{NAME}"),
    ):
        with pytest.raises(asyncssh.SFTPError) as refusal:
            attempt()
        assert "fault of ours" not in refusal.value.reason
    for attempt in (
        lambda: client.ssh.create_process(),
        lambda: client.ssh.run("true"),
        lambda: client.ssh.open_connection("127.0.0.1", server.port),
        lambda: client.ssh.start_server(lambda *_: None, "127.0.0.1", 0),
    ):
        with pytest.raises((asyncssh.ChannelOpenError, asyncssh.ChannelListenError)):
            server.run(attempt)

    monkeypatch.setattr(connection, "WATCH_SECONDS", 0.01)
    idle = server.connect(a_key(world, Role.PUBLISHER_ADMIN))
    Membership.objects.filter(pk=world.member(Role.PUBLISHER_ADMIN).pk).delete()
    server.run(idle.ssh.wait_closed)
    begun = client.begin(f"incoming/{NAME}", a_file(a_work()))
    SshKey.objects.filter(membership=world.member(Role.EDITOR)).delete()
    with pytest.raises((asyncssh.Error, OSError)):
        server.run(begun.close)
    assert viewer.names("outgoing") == []
    Account.objects.update(standing=Account.Standing.SUSPENDED)
    with pytest.raises((asyncssh.Error, OSError)):
        viewer.names("outgoing")
    assert taken() == []


@pytest.mark.slow
@needs_openssh
def test_openssh_sends_resumes_and_collects(world, server, tmp_path):
    data = a_file(*(a_work() for _ in range(3)))
    (tmp_path / NAME).write_bytes(data)
    (tmp_path / "half").write_bytes(data[:900])
    (tmp_path / "other").write_bytes(a_file(a_work()))
    access = {"key": a_key(world), "host_key": shown_host_keys()[0]["public_key"]}

    def sftp(*commands):
        done = openssh(commands, folder=tmp_path, port=server.port, **access)
        assert done.returncode == 0, done.stderr
        return done

    assert "cut short" in sftp(f"put half incoming/{NAME}").stderr
    assert "Files go in /incoming" in sftp("-put other outgoing/").stderr
    assert taken() == []
    sftp("cd incoming", f"reput {NAME}", "put -pf other .b.tmp", "rename .b.tmp B.V22")
    assert taken() == [NAME, "B.V22"]
    run_submissions()
    listing = sftp("ls -l outgoing", "get -r outgoing got", "rm outgoing/*").stdout

    for reply in Reply.objects.all():
        assert reply.name in listing
        assert (tmp_path / "got" / reply.name).read_bytes() == default_storage.open(
            reply.path
        ).read()
    assert len(list((tmp_path / "got").iterdir())) == 2
    assert "V22" not in sftp("ls outgoing").stdout
