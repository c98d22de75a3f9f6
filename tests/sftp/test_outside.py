"""Delivering to an outside recipient and collecting from it. Our own server plays its part."""

from datetime import timedelta
from ipaddress import ip_network

import asyncssh
import pytest
from django.urls import reverse
from django.utils import timezone

from cwrportal.sftp.files import Files
from cwrportal.web.host_keys import shown_host_keys
from ingest.answers.models import FileImport
from ingest.delivery import guard
from ingest.delivery.models import Notification
from ingest.pipeline.inline import run_until_idle
from ingest.sftp.models import Offer, OutsideServer, Parcel, SshKey
from ingest.sftp.sshkeys import new_private_key, public_half
from ingest.sftp.visiting import start_visits
from ingest.uploads.models import Submission
from tests.builders import a_file, a_work, an_ack
from tests.catalogue.works import a_typed_work, add_works, set_up
from tests.sending.steps import OUTSIDE, add, bytes_of, sent
from tests.sftp.steps import USER, Loop
from tests.world import Role
from works.audit.models import AuditEntry
from works.standings.models import Standing

pytestmark = pytest.mark.usefixtures("unscoped")


class Publisher:
    def __init__(self, world, port, version):
        self.world, self.api = world, world.api(Role.EDITOR)
        self.address = {"host": "127.0.0.1", "port": port, "username": USER}
        set_up(world)
        add_works(world, a_typed_work())
        add(world, version=version)

    def ask(self, method, route, data=None, status=200, of=OUTSIDE):
        url = reverse(f"api:{route}", args=[of] if of else [])
        answer = getattr(self.api, method)(url, data, content_type="application/json")
        assert answer.status_code == status, answer.content
        run_until_idle()
        return answer.content and answer.json()

    def connect(self):
        server = self.ask("put", "server", self.address)
        self.ask("post", "ssh_keys", {"public_key": server["public_key"]}, 201, of=None)
        self.ask("post", "confirm_host_key", {"fingerprint": shown_host_keys()[0]["fingerprint"]})

    def later(self, **time):
        start_visits(timezone.now() + timedelta(**time))
        run_until_idle()

    @property
    def log(self):
        return [each["text"] for each in self.ask("get", "server_log")["results"]]


def test_a_file_of_3_0_goes_with_its_marker_and_each_answer_is_collected_once(
    world, server, settings
):
    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    publisher = Publisher(world, server.port, "3.0")
    publisher.connect()
    export = sent(world, OUTSIDE)

    publisher.later()
    assert Submission.objects.get().name == export.name.replace(".SUB", "_SUB.zip")
    assert publisher.ask("get", "export_delivery", of=export.pk)["state"] == "delivered"
    publisher.later(minutes=59)
    assert not FileImport.objects.exists()
    publisher.later(minutes=61)
    publisher.later(minutes=122)

    replies = Submission.objects.get().replies.count()
    assert [line.split()[0] for line in publisher.log[: replies + 1]] == [
        *["Collected"] * replies,
        "Delivered",
    ]
    assert Offer.objects.exclude(picked_up_at=None).count() == replies
    assert Standing.objects.get(society_code=OUTSIDE).status == "SR"
    page = world.browser(Role.EDITOR).get(reverse("portal:export", args=[export.pk]))
    assert "It was delivered" in page.text


def test_nothing_goes_to_a_private_or_unconfirmed_host_and_failures_are_tried_again(
    world, server, settings, monkeypatch
):
    publisher = Publisher(world, server.port, "2.1")
    monkeypatch.setattr(guard, "resolve", lambda host, port: ["127.0.0.1"])
    publisher.address |= {"host": "sftp.example.org", "removes_collected": True}
    publisher.ask("put", "server", publisher.address | {"password": "tulip-tulip"})
    assert "not a public address" in publisher.log[0]
    stored = f"{list(OutsideServer.objects.values())}{list(AuditEntry.objects.values())}"
    assert "tulip" not in stored
    assert "PRIVATE KEY" not in stored
    moved = publisher.ask("put", "server", publisher.address | {"host": "other.example"}, 400)
    assert "password" in moved["error"]["fields"]

    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    publisher.ask("post", "visit_server", status=202)
    assert publisher.ask("get", "server")["state"] == "unconfirmed"
    publisher.ask("post", "confirm_host_key", {"fingerprint": "SHA256:another"}, 400)
    publisher.connect()
    pinned, export = OutsideServer.objects.get().host_key, sent(world, OUTSIDE)
    OutsideServer.objects.update(host_key=public_half(new_private_key()))
    SshKey.objects.update(last_used_at=None)
    publisher.later()
    assert "Nothing was sent to it" in publisher.log[0]
    assert SshKey.objects.get().last_used_at is None
    assert not Submission.objects.exists()

    OutsideServer.objects.update(host_key=pinned)
    rename = Files.rename

    async def full(self, old, new):
        raise asyncssh.SFTPFailure("The disk is full")

    async def cut_off(self, old, new):
        await rename(self, old, new)
        self.connection.abort()

    monkeypatch.setattr(Files, "rename", full)
    for seconds, failures in ((3700, 1), (50, 1), (70, 2), (110, 2)):
        publisher.later(seconds=seconds)
        assert publisher.ask("get", "server")["failures"] == failures
    assert "The disk is full" in publisher.log[0]
    assert (
        export.name in world.browser(Role.EDITOR).get(reverse("portal:server", args=[OUTSIDE])).text
    )
    monkeypatch.setattr(Files, "rename", cut_off)
    publisher.later(seconds=130)
    assert Parcel.objects.get().state == "waiting"
    monkeypatch.setattr(Files, "rename", full)  # It has the file, so it must not be sent it again.
    publisher.later(hours=1)

    assert Parcel.objects.get().state == "delivered"
    assert publisher.ask("get", "server")["state"] == "working"
    assert Standing.objects.get(society_code=OUTSIDE).status == "AS"
    assert Offer.objects.get().is_removed
    told = Notification.objects.filter(kind="delivery.failed").order_by("pk")
    assert [each.title.split()[-1] for each in told] == ["key", "failing"]


class TakesAPassword(asyncssh.SSHServer):
    def password_auth_supported(self):
        return True

    def validate_password(self, username, password):
        return password == "tulip-tulip"


@pytest.fixture
def ordinary_host(tmp_path):
    """The port of a server of plain files, and its folder."""
    root, run = tmp_path / "host", Loop()
    for folder in ("incoming", "outgoing/archive"):
        (root / folder).mkdir(parents=True)
    host = run(
        asyncssh.listen,
        "127.0.0.1",
        0,
        config=None,
        server_factory=TakesAPassword,
        server_host_keys=[asyncssh.import_private_key(new_private_key("ecdsa"))],
        sftp_factory=lambda channel: asyncssh.SFTPServer(channel, bytes(root)),
    )
    yield host.get_port(), root
    run(host.close)
    run.stop()


def test_nothing_is_overwritten_and_only_whole_answers_are_collected(
    world, ordinary_host, settings
):
    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    port, root = ordinary_host
    publisher = Publisher(world, port, "2.1")
    publisher.ask("put", "server", publisher.address | {"password": "tulip-tulip"})
    offered = publisher.ask("get", "server")["offered_fingerprint"]
    publisher.ask("post", "confirm_host_key", {"fingerprint": offered})
    export, ack = sent(world, OUTSIDE), a_file(an_ack())
    there = root / "incoming" / export.name
    there.write_text("Theirs")
    unmarked = f"CW240001{OUTSIDE}_BRS_V3-0-0_ACK1.zip"
    left = {"a.V21": ack[:-30], "b.V21.part": ack, "c.V21": a_file(a_work()), unmarked: ack}
    for name, data in left.items():
        (root / "outgoing" / name).write_bytes(data)

    publisher.later()
    assert "has another file called" in publisher.log[0]
    assert there.read_text() == "Theirs"
    assert not FileImport.objects.exists()
    there.unlink()
    (root / "outgoing" / "a.V21").write_bytes(ack)
    publisher.later(minutes=2)

    assert list(there.parent.iterdir()) == [there]
    assert there.read_bytes() == bytes_of(export)
    assert FileImport.objects.get().name == "a.V21"
    assert sorted(line.split()[1] for line in publisher.log if "Left" in line) == ["a.V21", "c.V21"]
