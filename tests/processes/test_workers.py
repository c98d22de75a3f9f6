"""One installation, with real workers. Each test sends the same file to a society of its own."""

import os
import shutil
import signal
import sqlite3
from contextlib import closing

import psycopg
import pytest
from redis import Redis

from benchmarks import catalogue
from benchmarks.services import is_listening, until
from benchmarks.site import a_site
from tests.builders import checked

pytestmark = [pytest.mark.processes, pytest.mark.slow]
WORKS = 400
UNDISTURBED, *OTHERS = SOCIETIES = ["008", "061", "074", "086"]  # The catalogue passes their edits.


@pytest.fixture(scope="module")
def installation():
    with a_site(CWRPORTAL_CHUNK_TRANSACTIONS="20", CWRPORTAL_LEASE_SECONDS="1.5") as site:
        site.provision(SOCIETIES)
        site.file = site.home / "catalogue.V22"
        catalogue.main(["--works", str(WORKS), str(site.file)])
        yield site


@pytest.fixture
def site(installation, undisturbed):
    if not installation.server:
        installation.start()
    return installation


@pytest.fixture(scope="module")
def undisturbed(installation):
    installation.start()
    return outcome(installation, installation.upload(installation.file, UNDISTURBED))


def query(site, sql):
    url, file = site.environment.get("DATABASE_URL"), site.home / "cwrportal.sqlite3"
    with closing(psycopg.connect(url) if url else sqlite3.connect(file, timeout=60)) as database:
        return database.execute(sql).fetchone()


def outcome(site, upload):
    """The ACK without its dates and sender, and the rows that the upload left."""
    ack = site.reply_to(upload)
    assert checked(ack).findings == []
    lines = [x[:149] + x[157:] if x[:3] == b"ACK" else x for x in ack.splitlines()[1:]]
    rows = query(
        site,
        f"""SELECT
            (SELECT count(*) FROM works_work WHERE society_id = s.sent_to_id),
            (SELECT count(*) FROM works_claimevent e JOIN works_claim c ON c.id = e.claim_id
                WHERE c.account_id = s.account_id),
            (SELECT count(*) FROM ingest_transactionresult WHERE submission_id = s.id),
            (SELECT count(*) FROM ingest_reply WHERE submission_id = s.id),
            (SELECT count(*) FROM works_workversion) - (SELECT count(*) FROM works_claimevent)
        FROM ingest_submission s WHERE id = {upload}""",
    )
    return lines, rows


def workers(site):
    return [pid for pid, kind in site.processes().items() if kind == "worker"]


def tell(pids, number):
    for pid in pids:
        os.kill(pid, number)


def frozen_mid_file(site, society):
    """Uploads, and stops the workers while one has a chunk to register and others are done."""
    pids = until("the workers", lambda: len(found := workers(site)) == 3 and found)
    upload = site.upload(site.file, society)
    state = f"""SELECT chunks_registered, chunk_count, (SELECT count(*) FROM ingest_chunk
        WHERE submission_id = s.id AND step = 2 AND is_taken)
        FROM ingest_submission s WHERE id = {upload}"""

    def is_mid_file():
        done, total, taken = query(site, state)
        assert not 0 < total == done, "The file was finished before it could be disturbed."
        return done and taken

    def freeze():
        if not is_mid_file():
            return False
        tell(pids, signal.SIGSTOP)
        if not (caught := is_mid_file()):
            tell(pids, signal.SIGCONT)
        return caught

    until("a worker to be mid-file", freeze, pause=0.005)
    return upload, pids


def empty_the_broker(site):
    """How many messages that lost."""
    if url := site.environment.get("REDIS_URL"):
        with Redis.from_url(url) as redis:
            return redis.pipeline().llen("bulk").flushdb().execute()[0]
    messages = list((site.home / "broker").glob("*.msg"))
    shutil.rmtree(site.home / "broker", ignore_errors=True)
    return len(messages)


def test_a_file_goes_through_real_workers(undisturbed):
    lines, rows = undisturbed

    assert [line[149:151] for line in lines if line[:3] == b"ACK"] == [b"AS"] * WORKS
    assert rows == (WORKS, WORKS, WORKS, 1, 0)


def test_killing_the_workers_mid_file_loses_and_doubles_nothing(site, undisturbed):
    upload, pids = frozen_mid_file(site, OTHERS[0])

    tell(pids, signal.SIGKILL)

    assert outcome(site, upload) == undisturbed
    assert set(workers(site)).isdisjoint(pids)
    assert "ended with code -9; starting it again" in site.log


def test_emptying_the_broker_under_stalled_workers_loses_and_doubles_nothing(site, undisturbed):
    upload, pids = frozen_mid_file(site, OTHERS[1])
    now = "now()" if site.environment.get("DATABASE_URL") else "strftime('%Y-%m-%d %H:%M:%f')"
    leased = f"SELECT count(*) FROM ingest_chunk WHERE free_at > {now}"
    until("the leases to run out", lambda: query(site, leased) == (0,))

    until("a message to lose", lambda: empty_the_broker(site))
    tell(pids, signal.SIGCONT)

    assert outcome(site, upload) == undisturbed


def test_a_crash_that_empties_the_broker_loses_and_doubles_nothing(site, undisturbed):
    upload, _ = frozen_mid_file(site, OTHERS[2])
    site.kill()

    empty_the_broker(site)  # Only the sweeper can now find the file.
    site.start()

    assert outcome(site, upload) == undisturbed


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
