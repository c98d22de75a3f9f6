"""A small OpenID Connect provider on loopback."""

import hashlib
import json
import time
from base64 import urlsafe_b64encode
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl

import jwt

CLIENT, SECRET = "portal", "a-secret-only-for-these-tests-of-ours"


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.person, self.challenge, self.audience = {}, "", CLIENT


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = self.server.url
        if self.path == "/userinfo":
            self._answer(self.server.person)
        else:
            ends = {
                f"{each}_endpoint": f"{url}/{each}"
                for each in ("authorization", "token", "userinfo")
            }
            self._answer(ends | {"issuer": url, "jwks_uri": f"{url}/keys"})

    def do_POST(self):
        asked = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = urlsafe_b64encode(hashlib.sha256(asked["code_verifier"].encode()).digest())
        given = asked["code"], asked["client_secret"], proof.decode().rstrip("=")
        if given != ("granted", SECRET, self.server.challenge):
            return self._answer({"error": "invalid_grant"}, 400)
        claims = {"iss": self.server.url, "aud": self.server.audience, "exp": int(time.time()) + 60}
        token = jwt.encode(self.server.person | claims, SECRET, "HS256")
        return self._answer({"access_token": "access", "id_token": token})

    def _answer(self, body, status=200):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *args):
        pass
