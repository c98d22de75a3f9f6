import socket

import pytest

from tests.access.asking import furnished_scene


@pytest.fixture(scope="module")
def scene(django_db_setup, django_db_blocker, tmp_path_factory):
    with furnished_scene(django_db_blocker, tmp_path_factory.mktemp("files")) as scene:
        yield scene


@pytest.fixture
def _no_network(monkeypatch):
    """A made-up address in a form or a body must lead nowhere."""

    def refuse(*_, **__):
        raise socket.gaierror(socket.EAI_NONAME, "This test has no network.")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
