import socket
from ipaddress import ip_network

import pytest

from ingest.delivery import guard
from tests.delivery.receiver import Receiver


@pytest.fixture(autouse=True)
def names(monkeypatch):
    """The resolver's answers, by name. Numbers are read as the system reads them, with no look-up."""
    answers = {}

    def resolve(host, port):
        if host in answers:
            return answers[host]() if callable(answers[host]) else answers[host]
        found = socket.getaddrinfo(host, port, flags=socket.AI_NUMERICHOST)
        return [each[4][0] for each in found]

    monkeypatch.setattr(guard, "resolve", resolve)
    return answers


@pytest.fixture(autouse=True)
def listening(monkeypatch):
    """The servers that the test has started. Were the guard broken, nothing else is dialled."""
    ours, really_open = set(), guard._open

    def open_ours(address, port, seconds):
        if (address, port) not in ours:
            pytest.fail(f"Would have connected to {address} port {port}.")
        return really_open(address, port, seconds)

    monkeypatch.setattr(guard, "_open", open_ours)
    return ours


@pytest.fixture
def receiver(listening, names, settings):
    """At hooks.test, which is loopback and which the operator allows."""
    settings.PRIVATE_TARGETS = [ip_network("127.0.0.1")]
    names["hooks.test"] = ["127.0.0.1"]
    with Receiver("hooks.test") as server:
        listening.add(server.server_address)
        yield server
