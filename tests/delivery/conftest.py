import socket

import pytest

from ingest.delivery import guard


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
