"""The commands that Compose runs, each as a process of its own, and a move to another database."""

import json
import os
import re
import subprocess
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from io import BytesIO
from pathlib import Path

import pytest

from benchmarks import catalogue
from benchmarks.services import is_listening, until
from benchmarks.site import COMMAND, Site, a_site
from cwrportal.backups.archive import HEAD, members, writing

pytestmark = [
    pytest.mark.processes,
    pytest.mark.slow,
    pytest.mark.skipif(not os.environ.get("DATABASE_URL"), reason="It needs PostgreSQL."),
]
COMPOSE = (Path(__file__).parents[2] / "compose.yaml").read_text()
COMMANDS = {
    (words := re.findall(r"[\w.-]+", found))[0]: words
    for found in re.findall(r"command: \[(.*)\]", COMPOSE)
}
SETTINGS = {"CWRPORTAL_LOG_FORMAT": "json", "CWRPORTAL_LOG_LEVEL": "info"}
SETTINGS |= {"CWRPORTAL_METRICS_TOKEN": "for-this-test", "CWRPORTAL_CHUNK_TRANSACTIONS": "10"}


@contextmanager
def running(site, name, *more):
    with (site.home / f"{name}.log").open("ab") as log:
        command = [COMMAND, *COMMANDS[name], *more]
        process = subprocess.Popen(command, env=site.environment, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        assert process.wait(30) == 0


def get(site, path):
    connection = HTTPConnection("127.0.0.1", site.port, timeout=60)
    connection.request("GET", path, headers={"Authorization": "Bearer for-this-test"})
    return connection.getresponse().read().decode()


def metric(site, pattern):
    found = re.findall(rf"^cwrportal_{pattern} (\S+)$", get(site, "/metrics"), re.MULTILINE)
    return sum(map(float, found))


def done(run):
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_the_parts_run_apart_and_a_backup_taken_meanwhile_goes_on_elsewhere(tmp_path):
    """From SQLite to PostgreSQL, and back."""
    file, backup = tmp_path / "catalogue.V22", tmp_path / "backup.tar"
    catalogue.main(["--works", "150", str(file)])
    with a_site(DATABASE_URL="", **SETTINGS) as site, ExitStack() as parts:
        assert "cwrportal migrate" in site.run("schedule").stderr
        done(site.run(*COMMANDS["migrate"]))
        site.provision(["008", "061"])
        parts.enter_context(running(site, "web", "--host", "127.0.0.1", "--port", str(site.port)))
        until("the site", lambda: is_listening(site.port))
        first = site.upload(file, "008")
        assert json.loads(get(site, "/readyz"))["workers"] == "down"
        assert metric(site, "queue_messages.*") == 1
        assert metric(site, "queue_oldest_seconds.*") > 0
        parts.enter_context(running(site, "worker", "--workers", "1"))
        parts.enter_context(running(site, "schedule"))
        ack = site.reply_to(first)
        until("readiness", lambda: json.loads(get(site, "/readyz"))["status"] == "ok")
        for _ in range(20):  # Two processes answer them.
            site.call("/api/v1/me/")
        assert metric(site, 'request_seconds_count{route="api:me"}') == 20
        assert metric(site, "transactions.*") == 150
        second = site.upload(file, "061")
        done(site.run("backup", backup))
        assert "exists" in site.run("backup", backup).stderr
        counts = until("the second", lambda: finished(site, second))
        lines = (site.home / "worker.log").read_text().splitlines()
        assert {
            "upload": first,
            "tenant": "publisher:" + catalogue.sender_of(1)[0],
        }.items() <= next(each for each in map(json.loads, lines) if "upload" in each).items()
        token, key = site.token, (site.home / "secret-key").read_text()

    with a_site(CWRPORTAL_LEASE_SECONDS="1.5") as moved:
        restored = moved.run("restore", backup)
        assert (done(restored)[:8], restored.stderr) == ("Restored", "")
        assert (moved.home / "secret-key").read_text() == key
        moved.token = token
        moved.start(workers=1)
        assert moved.reply_to(first) == ack
        assert until("the second", lambda: finished(moved, second)) == counts
        catalogue.main(["--works", "160", str(file)])
        third = moved.upload(file, "008")  # It takes a new id in every table that it writes.
        assert (third, until("the third", lambda: finished(moved, third))["DU"]) == (
            second + 1,
            150,
        )
        done(moved.run("backup", tmp_path / "back.tar"))

    back = Site(tmp_path / "back", {"DATABASE_URL": "", "REDIS_URL": ""})
    done(back.run("migrate"))  # Further than the backup.
    done(back.run("restore", as_if_older(tmp_path / "back.tar")))
    done(back.run("verify"))  # Which also wants every migration applied.


def as_if_older(path):
    """From before the migration that makes the table of sessions."""
    with (older := path.with_suffix(".older")).open("wb") as out, writing(out) as archive:
        for member in members(path):
            if member.name == HEAD:
                head = json.loads(member.read())
                head["migrations"].remove(["sessions", "0001_initial"])
                del head["columns"]["django_session"]
                archive.add_json(HEAD, head)
            else:
                archive.add(member.name, BytesIO(member.read()))
    return older


def finished(site, upload):
    found = json.loads(site.call(f"/api/v1/uploads/{upload}/"))
    return found["state"] == "done" and found["counts"]
