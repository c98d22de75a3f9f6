"""A real installation on loopback, in a scratch folder. The tests of processes use it too."""

import json
import os
import signal
import subprocess
import sys
import uuid
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from copy import copy
from functools import partial
from http.client import HTTPConnection
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import urlsplit

from benchmarks.catalogue import sender_of
from benchmarks.services import free_port, is_listening, scratch_services, until

COMMAND = Path(sys.executable).with_name("cwrportal")
EMAIL = "sender@example.com"
_KINDS = {"gunicorn": "web", "--pool": "worker", " beat": "schedule"}
_SIGN_IN = """
import sys, django
django.setup()
from django.conf import settings
from django.test import Client
from works.tenants.models import User
(client := Client()).force_login(User.objects.get(email=sys.argv[1]))
print(f"{settings.SESSION_COOKIE_NAME}={client.session.session_key}")
"""


class SiteFailed(AssertionError):
    """It answered with a server error."""


class Redirected(AssertionError):
    pass


class Site:
    def __init__(self, home: Path, settings: dict[str, str]) -> None:
        self.home, self.port, self.token = home, free_port(), ""
        self.server: subprocess.Popen[bytes] | None = None
        self._tokens: list[str] = []
        self._sessions: dict[str, str] = {}
        ours = {"CWRPORTAL_HOME": str(home), "DJANGO_SETTINGS_MODULE": "cwrportal.settings"}
        self.environment = os.environ | ours | settings

    def run(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        command = [str(each) for each in (COMMAND, *arguments)]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=120
        )

    def provision(
        self, societies: list[str], senders: int = 1, iswc_block: list[int] | None = None
    ) -> None:
        """The senders of the catalogues with seeds from 1 get an account with each."""
        everyone = [sender_of(seed + 1) for seed in range(senders)]
        emails = [EMAIL, *(f"sender{seed + 1}@example.com" for seed in range(1, senders))]
        plan = {
            "societies": [{"code": each} for each in societies],
            "publishers": [
                {"code": code, "name": name, "ipi_name_number": ipi, "societies": societies}
                for code, name, ipi in everyone
            ],
            "users": [
                {"email": email, "publisher": sender.code, "role": "admin"}
                for email, sender in zip(emails, everyone, strict=True)
            ],
        }
        if iswc_block:  # The first society's.
            plan["societies"][0]["iswc_block"], plan["publishers"][0]["iswc"] = iswc_block, True
        (self.home / "plan.json").write_text(json.dumps(plan))
        made = self.run("provision", self.home / "plan.json")
        assert made.returncode == 0, made.stderr
        self._tokens = [json.loads(made.stdout)["tokens"][each] for each in emails]
        self.token = self._tokens[0]

    def as_sender(self, seed: int) -> "Site":
        """The same site, for requests with another's token."""
        other = copy(self)
        other.token = self._tokens[seed - 1]
        return other

    def launch(self, *arguments: str) -> "subprocess.Popen[bytes]":
        """A command that stays, in a process group of its own."""
        with (self.home / "serve.log").open("ab") as log:
            self.server = subprocess.Popen(
                [COMMAND, *arguments],
                env=self.environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        return self.server

    def start(self, workers: int = 2) -> None:
        server = self.launch("serve", "--port", str(self.port), "--workers", str(workers))
        until("the site", lambda: server.poll() is not None or is_listening(self.port))
        assert server.poll() is None, self.log
        self.call("/healthz")

    @property
    def log(self) -> str:
        return (self.home / "serve.log").read_text()

    def processes(self) -> dict[int, str]:
        """The kind of each live process that `serve` started, by its id."""
        listing = subprocess.check_output(["ps", "-A", "-ww", "-o", "pid=,pgid=,stat=,args="])
        rows = (line.split(None, 3) for line in listing.decode(errors="replace").splitlines())
        return {
            int(pid): next((kind for sign, kind in _KINDS.items() if sign in command), "serve")
            for pid, group, state, command in rows
            if self.server and int(group) == self.server.pid and not state.startswith("Z")
        }

    def kill(self) -> None:
        if self.server:
            with suppress(ProcessLookupError):
                os.killpg(self.server.pid, signal.SIGKILL)
            self.server.wait()
            until("the port to close", lambda: not is_listening(self.port))
            self.server = None

    def call(
        self, path: str, body: Iterable[bytes] | None = None, method: str = "", **headers: str
    ) -> bytes:
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        headers["Authorization"] = f"Bearer {self.token}"
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=300)) as connection:
            connection.request(method or ("POST" if body else "GET"), path, body, headers)
            response = connection.getresponse()
            content = response.read()
        if 300 <= response.status < 400:
            raise Redirected(path)
        if response.status >= 400:
            kind = SiteFailed if response.status >= 500 else AssertionError
            raise kind(f"{path} gave {response.status}: {content[:300]!r}")
        return content

    def await_workers(self) -> None:
        """So that a clock does not count their start."""

        def is_ready() -> bool:
            with suppress(SiteFailed):
                return self.call("/readyz") is not None
            return False

        until("the workers", is_ready, pause=0.5)

    def send_json(self, route: str, body: Any, method: str = "POST") -> Any:
        data = json.dumps(body).encode()
        headers = {"Content_Type": "application/json", "Content_Length": str(len(data))}
        return json.loads(self.call(route, [data], method, **headers))

    def send_file(self, route: str, path: Path, **fields: str) -> Any:
        mark = uuid.uuid4().hex
        part = f"--{mark}\r\nContent-Disposition: form-data; name="
        others = "".join(f'{part}"{name}"\r\n\r\n{text}\r\n' for name, text in fields.items())
        head = f'{others}{part}"file"; filename="{path.name}"\r\n\r\n'.encode()
        tail = f"\r\n--{mark}--\r\n".encode()
        with path.open("rb") as file:
            answer = self.call(
                route,
                chain([head], iter(partial(file.read, 1 << 20), b""), [tail]),
                Content_Type=f"multipart/form-data; boundary={mark}",
                Content_Length=str(len(head) + path.stat().st_size + len(tail)),
            )
        return json.loads(answer)

    def upload(self, path: Path, to: str) -> int:
        return int(self.send_file("/api/v1/uploads/", path, to=to)["id"])

    def open_page(self, path: str, email: str = EMAIL) -> bytes:
        """As a user who is signed in."""
        if email not in self._sessions:
            command = [sys.executable, "-c", _SIGN_IN, email]
            key = subprocess.check_output(command, env=self.environment, text=True)
            self._sessions[email] = key.strip()
        return self.call(path, Cookie=self._sessions[email])

    def reply_to(self, upload: int, patience: float = 90, pause: float = 0.2) -> bytes:
        """Waits for the first ACK."""

        def replies() -> Any:
            found = json.loads(self.call(f"/api/v1/uploads/{upload}/"))
            assert found["state"] != "failed", self.log
            return found["replies"]

        first = until(f"upload {upload}", replies, patience, pause)[0]
        return self.call(urlsplit(first["url"]).path)


@contextmanager
def a_site(**settings: str) -> Iterator[Site]:
    """Not yet started. On PostgreSQL and Redis of its own if DATABASE_URL and REDIS_URL are set."""
    with TemporaryDirectory(prefix="cwrportal-site-") as home, scratch_services() as services:
        site = Site(Path(home), services | settings)
        try:
            yield site
        except Exception as error:
            if (site.home / "serve.log").exists():
                error.add_note(f"The end of the site's log:\n{site.log[-4000:]}")
            raise
        finally:
            site.kill()
