"""A PostgreSQL cluster and a Redis that are the drill's own, so that it may stop them."""

import os
import pwd
import shutil
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psycopg

from benchmarks.services import free_port, is_listening, until


class Server:
    def __init__(self, port: int, url: str, command: list[str], **options: Any) -> None:
        self.port, self.url, self._command, self._options = port, url, command, options

    def start(self) -> None:
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._process = subprocess.Popen(self._command, **quiet, **self._options)
        until(self._command[0], lambda: self._process.poll() is not None or self._is_ready(), 60)
        assert self._process.poll() is None, f"{self._command[0]} did not start."

    def _is_ready(self) -> bool:
        return is_listening(self.port)

    def stop(self, how: signal.Signals) -> None:
        self._process.send_signal(how)
        self._process.wait()

    @contextmanager
    def running(self, ended_by: signal.Signals) -> Iterator["Server"]:
        try:
            self.start()
            yield self
        finally:
            self.stop(ended_by)


class _PostgreSQL(Server):
    def _is_ready(self) -> bool:
        try:
            psycopg.connect(self.url).close()
        except psycopg.OperationalError:
            return False
        return True


def _program(name: str) -> str:
    """Debian keeps the server's programs off the path."""
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default="")
    if not found:
        raise SystemExit(f"The drill needs PostgreSQL's {name}. Install it, or add it to PATH.")
    return str(found)


@contextmanager
def own_postgresql() -> Iterator[Server]:
    with TemporaryDirectory(prefix="cwrportal-drill-") as folder:
        options: dict[str, Any] = {"cwd": folder}
        if not os.geteuid():  # It refuses to run as root.
            user = pwd.getpwnam("nobody")
            os.chown(folder, user.pw_uid, user.pw_gid)
            options |= {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}
        making = "--auth trust --username drill --encoding UTF8 --no-locale --no-sync".split()
        subprocess.run(
            [_program("initdb"), *making, folder], check=True, stdout=subprocess.DEVNULL, **options
        )
        port = free_port()
        # -F is no fsync, which matters only if the machine itself stops.
        command = [_program("postgres"), "-D", folder, "-F", "-k", ""]
        command += ["-h", "127.0.0.1", "-p", str(port)]
        url = f"postgres://drill@127.0.0.1:{port}/postgres"
        with _PostgreSQL(port, url, command, **options).running(signal.SIGQUIT) as server:
            yield server


@contextmanager
def own_redis() -> Iterator[Server]:
    port = free_port()
    with TemporaryDirectory(prefix="cwrportal-drill-") as folder:
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        made = Server(port, f"redis://127.0.0.1:{port}/0", command, cwd=folder)
        with made.running(signal.SIGKILL) as server:
            yield server
