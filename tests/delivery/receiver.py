"""A tenant's program, on loopback."""

import hmac
import json
from base64 import b64decode, b64encode
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from typing import NamedTuple

TRICKLE = "trickle"


class Received(NamedTuple):
    path: str
    headers: dict
    body: bytes

    @property
    def event(self):
        return json.loads(self.body)

    def is_signed_with(self, secret):
        """As the API reference tells a receiver to check."""
        signed = f"{self.headers['Webhook-Id']}.{self.headers['Webhook-Timestamp']}.".encode()
        digest = hmac.digest(b64decode(secret.removeprefix("whsec_")), signed + self.body, "sha256")
        return f"v1,{b64encode(digest).decode()}" in self.headers["Webhook-Signature"].split()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append(Received(self.path, dict(self.headers), body))
        answer = self.server.answers.pop(0) if self.server.answers else self.server.usual_answer
        if answer == TRICKLE:
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
                while not self.server.released.wait(0.02):
                    self.wfile.write(b"z")
            return
        status, *location = answer if isinstance(answer, tuple) else (answer,)
        self.send_response(status)
        for each in location:
            self.send_header("Location", each)
        self.end_headers()

    def log_message(self, *_):
        pass


class Receiver(ThreadingHTTPServer):
    """`answers` come first: each a status, a status and a location, or TRICKLE."""

    def __init__(self, name="127.0.0.1", tls=None):
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"http://{name}:{self.server_port}/hook"
        self.received, self.answers, self.usual_answer, self.released = [], [], 204, Event()
        Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.released.set()
        self.shutdown()
        self.server_close()
