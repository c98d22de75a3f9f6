"""Our server in a thread of this process, and two clients for it."""

import asyncio
import shutil
import socket
import subprocess
import threading
from contextlib import contextmanager
from inspect import isawaitable

import asyncssh
import pytest
from django.utils import timezone

from cwrportal.sftp.server import serving
from cwrportal.web.host_keys import shown_host_keys
from ingest.sftp.keys import add_key
from ingest.sftp.sshkeys import new_private_key, public_half
from tests.world import SOCIETY, Role

USER = f"BRS_{SOCIETY}"
needs_openssh = pytest.mark.skipif(not shutil.which("sftp"), reason="OpenSSH is not installed")


class Loop:
    """Runs coroutines elsewhere, so that the test itself can use the database."""

    def __init__(self):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def __call__(self, function, *arguments, **options):
        async def called():
            result = function(*arguments, **options)
            return await result if isawaitable(result) else result

        return asyncio.run_coroutine_threadsafe(called(), self._loop).result(30)

    def stop(self):
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()


class Client:
    """Any method of asyncssh's SFTP client, made blocking."""

    def __init__(self, run, ssh):
        self.run, self.ssh, self.sftp = run, ssh, run(ssh.start_sftp_client)

    def __getattr__(self, name):
        return lambda *arguments, **options: self.run(
            getattr(self.sftp, name), *arguments, **options
        )

    def begin(self, path, data, offset=None, mode="wb"):
        file = self.open(path, mode)
        self.run(file.write, data, offset)
        return file

    def send(self, path, data=b"", **options):
        self.run(self.begin(path, data, **options).close)

    def fetch(self, path):
        file = self.open(path, "rb")
        data = self.run(file.read)
        self.run(file.close)
        return data

    def names(self, folder):
        return sorted(self.listdir(folder))


class Server:
    def __init__(self, run, port):
        self.run, self.port = run, port

    def connect(self, key, user=USER, **options):
        known = [asyncssh.import_public_key(each["public_key"]) for each in shown_host_keys()]
        ssh = self.run(
            asyncssh.connect,
            "127.0.0.1",
            self.port,
            username=user,
            client_keys=key and [asyncssh.import_private_key(key)],
            known_hosts=(known, [], []),
            config=None,
            agent_path=None,
            **options,
        )
        return Client(self.run, ssh)


@contextmanager
def our_server(settings):
    run, listener = Loop(), socket.create_server(("127.0.0.1", 0))
    settings.SFTP_PORT = listener.getsockname()[1]
    running = serving(listener)
    run(running.__aenter__)
    try:
        yield Server(run, settings.SFTP_PORT)
    finally:
        run(running.__aexit__, None, None, None)
        run.stop()


def a_key(world, role=Role.EDITOR):
    private = new_private_key()
    with world.acting_as(role) as member:
        add_key(public_key=public_half(private), by=member, at=timezone.now())
    return private


def openssh(commands, *, folder, port, key, host_key, user=USER):
    """Runs `sftp` in the folder, with nothing of this machine's settings."""
    (folder / "id").touch(0o600)
    (folder / "id").write_text(key)
    (folder / "known").write_text(f"[127.0.0.1]:{port} {host_key}\n")
    options = "IdentitiesOnly=yes IdentityAgent=none UserKnownHostsFile=known UpdateHostKeys=no"
    arguments = f"sftp -F none -i id -P {port} -b -".split() + [f"-o{o}" for o in options.split()]
    return subprocess.run(
        [*arguments, f"{user}@127.0.0.1"],
        input="\n".join(commands),
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=60,
    )
