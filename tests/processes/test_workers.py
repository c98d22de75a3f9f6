"""Starting and stopping a real installation. `python -m benchmarks.drill` does it harm."""

import os
import signal

import pytest

from benchmarks.services import is_listening
from benchmarks.site import a_site

pytestmark = [pytest.mark.processes, pytest.mark.slow]


@pytest.fixture(scope="module")
def site():
    with a_site() as site:
        site.start()
        yield site


def test_a_port_in_use_is_named(site):
    second = site.run("serve", "--port", site.port)

    assert second.returncode == 1
    assert second.stderr == (
        f"cwrportal serve: cannot listen on 127.0.0.1 port {site.port}: Address already in use. "
        "Choose another with --host or --port.\n"
    )


def test_ctrl_c_stops_everything(site):
    assert set(site.processes().values()) == {"serve", "web", "worker", "schedule"}
    before = len(site.log)

    os.killpg(site.server.pid, signal.SIGINT)  # As a terminal does.

    assert site.server.wait(60) == 0
    assert site.processes() == {}
    assert not is_listening(site.port)
    assert "Traceback" not in site.log[before:]
    site.kill()
