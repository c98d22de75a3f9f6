"""A client for the API. It talks to one host, and follows no redirect, so the token stays there."""

import http.client
import json
import secrets
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from email.utils import parsedate_to_datetime
from typing import IO, Any
from urllib.parse import urlsplit

BLOCK = 1 << 18
TRIES = 6
LONGEST_WAIT = 3600
_BUSY = (429, 502, 503, 504)
_PATIENCE = 300  # Seconds. The site hashes and stores a large file before it answers.

Body = Callable[[], Iterable[bytes]]


class Refused(Exception):
    """The user can mend it."""


class Unavailable(Exception):
    """The site is out of reach, or at fault. A later try may work."""


def seconds_in(retry_after: str, otherwise: float) -> float:
    """The header has a number of seconds, or a date."""
    with suppress(ValueError, OverflowError):
        if retry_after.strip().isdecimal():
            return int(retry_after)
        return max(parsedate_to_datetime(retry_after).timestamp() - time.time(), 0)
    return otherwise


class Client:
    def __init__(self, url: str, token: str, wait: Callable[[float, str], None]) -> None:
        """`wait` is given the seconds to pause for, and why."""
        try:
            site = urlsplit(url)
            self.host, self.port = site.hostname or "", site.port
            self.host.encode("idna")
        except ValueError:
            self.host = ""
        if not self.host or site.scheme not in ("http", "https") or len(url.split()) > 1:
            raise Refused(f"{url!r} is no address of a site. Write it as https://cwr.example.org.")
        if not (token.isascii() and token.isprintable()):
            raise Refused("The token has characters that no token has. Copy it again.")
        self.url, self.is_secure = url, site.scheme == "https"
        self._token, self._wait = token, wait
        self._has_answered = False  # Until it has, silence more likely means a wrong address.

    def get(self, url: str) -> Any:
        with self._answer("GET", url) as answer:
            return self._json(answer)

    def download(self, url: str, out: IO[bytes]) -> None:
        with self._answer("GET", url) as answer:
            while block := self._read(answer, BLOCK):
                out.write(block)

    def upload(self, url: str, fields: dict[str, str], name: str, size: int, file: Body) -> Any:
        """`file` is called again for each try: the same bytes are the same upload."""
        boundary = secrets.token_hex(16)
        part = f"--{boundary}\r\nContent-Disposition: form-data; name="
        plain = "".join(each if each.isprintable() and each not in '"\\' else "_" for each in name)
        head = "".join(f'{part}"{key}"\r\n\r\n{value}\r\n' for key, value in fields.items())
        opening = f'{head}{part}"file"; filename="{plain}"\r\n\r\n'.encode(errors="replace")
        ending = f"\r\n--{boundary}--\r\n".encode()
        headers = {
            "Content-Type": f"multipart/form-data; boundary={boundary}",
            "Content-Length": str(len(opening) + size + len(ending)),
        }

        def body() -> Iterator[bytes]:
            yield opening
            yield from file()
            yield ending

        with self._answer("POST", url, headers, body) as answer:
            return self._json(answer), answer.status == 202

    @contextmanager
    def _answer(
        self, method: str, url: str, headers: dict[str, str] | None = None, body: Body | None = None
    ) -> Iterator[http.client.HTTPResponse]:
        path = "/" + urlsplit(url).path.lstrip("/")  # Whatever host an answer named.
        headers = (headers or {}) | {"Authorization": f"Bearer {self._token}"}
        kind = http.client.HTTPSConnection if self.is_secure else http.client.HTTPConnection
        port = self.port or kind.default_port
        for tried in range(1, TRIES + 1):
            pause: float = 2 ** (tried - 1)
            with closing(kind(self.host, port, timeout=_PATIENCE)) as connection:
                try:
                    connection.connect()
                    with suppress(ConnectionError):  # A refusal may come before all is sent.
                        connection.request(method, path, body() if body else None, headers)
                    answer = connection.getresponse()
                except (OSError, http.client.HTTPException) as error:
                    why = f"Cannot reach {self.url}: {getattr(error, 'strerror', '') or error}."
                    if not self._has_answered:
                        raise Unavailable(f"{why} Check --url, and that the site is up.") from None
                else:
                    self._has_answered = True
                    if answer.status < 300:
                        yield answer
                        return
                    why = self._problem(answer)
                    if answer.status not in _BUSY:
                        raise (Unavailable if answer.status >= 500 else Refused)(why)
                    pause = seconds_in(answer.headers.get("Retry-After", ""), pause)
            if tried == TRIES or pause > LONGEST_WAIT:
                raise Unavailable(f"{why} Run the same command again later.")
            self._wait(pause, why)

    def _read(self, answer: http.client.HTTPResponse, size: int) -> bytes:
        try:
            return answer.read(size)
        except (OSError, http.client.HTTPException):
            raise Unavailable("The connection broke. Run the same command again.") from None

    def _json(self, answer: http.client.HTTPResponse) -> Any:
        try:
            return json.loads(self._read(answer, 1 << 25))
        except (ValueError, RecursionError):
            raise Refused(f"{self.url} does not answer as cwrportal does. Check --url.") from None

    def _problem(self, answer: http.client.HTTPResponse) -> str:
        if answer.status < 400:
            place = answer.headers.get("Location", "another address")
            return f"{self.url} redirects to {place}. If you trust that site, give it as --url."
        with suppress(Refused, Unavailable, KeyError, TypeError, AttributeError):
            error = self._json(answer)["error"]
            faults = [each for found in error["fields"].values() for each in found]
            return " ".join(faults) or str(error["message"])
        return f"{self.url} answered {answer.status} {answer.reason}."
