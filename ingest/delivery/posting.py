"""One HTTP request to an address that a tenant typed, within one time limit."""

import socket
import ssl
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException, HTTPResponse
from threading import Timer
from typing import NamedTuple
from urllib.parse import quote, urljoin, urlsplit

from ingest.delivery import guard

LONGEST_URL, MOST_REDIRECTS = 2000, 3
_PORTS = {"http": 80, "https": 443}


class Target(NamedTuple):
    is_secure: bool
    host: str
    port: int
    path: str


class Outcome(NamedTuple):
    status: int | None
    problem: str  # Blank if it was delivered. It never repeats what the receiver sent.


def target_of(url: str) -> Target | None:
    """None unless it is a plain http or https address."""
    if len(url) > LONGEST_URL or not url.isprintable() or " " in url or "\\" in url:
        return None
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        return None
    if parts.scheme not in _PORTS or not host or "@" in parts.netloc or port == 0:
        return None
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    escaped = quote(path, safe="/%?&=:@!$'()*+,;[]")
    return Target(parts.scheme == "https", host, port or _PORTS[parts.scheme], escaped)


def post(url: str, body: bytes, headers: dict[str, str], *, seconds: float) -> Outcome:
    """Only 307 and 308 are followed: the other redirects turn a POST into a GET."""
    until, was_secure, status = time.monotonic() + seconds, False, None
    for _ in range(MOST_REDIRECTS + 1):
        if not (target := target_of(url)) or (was_secure and not target.is_secure):
            return Outcome(status, "It redirects to an address that is not valid, or not https.")
        try:
            status, location = _request(target, body, headers, until)
            url, was_secure = urljoin(url, location), target.is_secure
        except (OSError, HTTPException, ValueError) as error:
            return Outcome(status, _in_words(error, seconds if time.monotonic() >= until else 0))
        if 200 <= status < 300:
            return Outcome(status, "")
        if status not in (307, 308) or not location:
            cure = (
                "Give the address that it leads to." if location else "Only 2xx counts as received."
            )
            return Outcome(status, f"It answered {status}. {cure}")
    return Outcome(status, f"It redirects more than {MOST_REDIRECTS} times.")


def _in_words(error: Exception, seconds_spent: float) -> str:
    if isinstance(error, guard.Unreachable):
        return str(error)
    if seconds_spent:
        return f"It did not answer within {seconds_spent:g} seconds."
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"Its certificate is not trusted: {error.verify_message}"
    if isinstance(error, ssl.SSLError):
        return "No secure connection could be made."
    if isinstance(error, OSError):
        return f"The connection failed: {error.strerror or 'it was closed with no answer'}."
    return "Its answer is not valid HTTP."


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()


@contextmanager
def _cut_off(line: socket.socket, until: float) -> Iterator[None]:
    """A socket's own timeout starts again with every byte, so a trickle would never trip it."""
    with line.dup() as handle:

        def cut() -> None:
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        line.settimeout(max(until - time.monotonic(), 0.001))
        timer = Timer(until - time.monotonic(), cut)
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()


def _request(target: Target, body: bytes, headers: dict[str, str], until: float) -> tuple[int, str]:
    """The status and any Location. The answer's body is never read."""
    line = guard.connect(target.host, target.port, timeout=until - time.monotonic())
    connection = HTTPConnection(target.host, target.port)
    connection.default_port = 443 if target.is_secure else 80  # For the Host header.
    connection.auto_open = 0  # It must never look the name up for itself.
    with line, _cut_off(line, until):
        wire = _tls().wrap_socket(line, server_hostname=target.host) if target.is_secure else line
        with wire:
            connection.sock = wire
            connection.request("POST", target.path, body, headers | {"Connection": "close"})
            with HTTPResponse(wire, method="POST") as answer:
                answer.begin()
                if time.monotonic() >= until:  # Cut off, its headers would seem to have ended.
                    raise TimeoutError
                return answer.status, answer.getheader("Location", "")
