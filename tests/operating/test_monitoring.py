import json
import logging
import time
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from cwrportal.monitoring import heartbeats, logs
from cwrportal.monitoring.queues import queue_names
from ingest.jobs.models import Job
from ingest.jobs.running import MOST_ATTEMPTS, job, run_job, start_job
from ingest.pipeline import registering
from ingest.pipeline.inline import run_submissions
from ingest.uploads.models import Chunk, Submission
from ingest.verifying.models import Verification
from tests.builders import a_work
from tests.world import Role
from works.audit.models import AuditEntry
from works.people.hosting import make_operator

pytestmark = pytest.mark.usefixtures("unscoped")
SECRET = "ZEBRAFINCH"
TOKEN = {"Authorization": "Bearer for-these-tests"}
broken = []


@job("test.fragile")
def fragile(turn):
    if broken:
        raise KeyError(SECRET)


@pytest.fixture
def site(world, settings, tmp_path):
    settings.HOME, settings.METRICS_TOKEN = tmp_path, "for-these-tests"
    (tmp_path / "broker").mkdir()
    return Client(headers={"Host": "192.0.2.1"})  # As a load balancer names it.


@pytest.fixture
def operator(site):
    (client := Client()).force_login(make_operator(email="op@example.com"))
    return client


@pytest.fixture
def logged(caplog):
    caplog.handler.setFormatter(logs.formatter("json"))
    for name in ("cwrportal", "ingest"):
        caplog.set_level(logging.INFO, name)
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def alive(name, queues=()):
    heart = heartbeats.Heart()
    heart.process = heartbeats.Process(name, name, tuple(queues))
    heart.beat()
    heart.beat()
    return heart


def metrics(site):
    families = text_string_to_metric_families(site.get("/metrics", headers=TOKEN).text)
    return {
        (each.name.removeprefix("cwrportal_"), *each.labels.values()): each.value
        for family in families
        for each in family.samples
    }


def failing(world, monkeypatch, times):
    """An upload whose registering has raised so often."""

    def fail(*_):
        raise ZeroDivisionError(f"No luck with\n{SECRET}")

    with monkeypatch.context() as patch:
        patch.setattr(registering, "save_results", fail)
        upload = world.receive(a_work(f"W{times}", SECRET), name=f"{SECRET}.V22")
        for _ in range(times):
            Chunk.objects.update(free_at=timezone.now())
            run_submissions()
    return upload


def state_of(row):
    row.refresh_from_db()
    return row.state


def test_it_is_ready_only_with_a_broker_a_worker_for_each_queue_and_a_schedule(site, settings):
    def down():
        answer = site.get("/readyz")
        parts = [name for name, state in answer.json().items() if state == "down"]
        assert answer.status_code == (503 if parts else 200)
        return parts

    assert down() == ["workers", "schedule"]
    alive("schedule"), alive("partly", [*queue_names()[1:], "another"])
    assert down() == ["workers"]
    worker = alive("worker", queue_names())
    assert (down(), len(heartbeats.live_processes())) == ([], 3)
    worker.stop()
    assert down() == ["workers"]
    (settings.HOME / "broker").rmdir()
    assert "broker" in down()
    assert site.get("/healthz").status_code == 200
    found = metrics(site)
    assert (found["up", "broker"], found["uploads", "done"]) == (0, 0)


def test_metrics_need_their_own_token(site, world, settings):
    for token in ("", "Bearer ", "Bearer é", f"Bearer {world.tokens[Role.EDITOR.email]}"):
        assert site.get("/metrics", headers={"Authorization": token}).status_code == 401
    settings.METRICS_TOKEN = ""
    assert site.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


def test_metrics_count_queues_uploads_transactions_and_requests(site, world, settings):
    world.send(a_work("W1"), a_work("W2", "OTHER"), a_work("W3", iswc="T0000000001", title=""))
    world.send(a_work("W4", "ONLY CHECKED"), check_only=True)
    world.receive(a_work("W5"))
    queue = queue_names()[0]
    for age in (5, 60):
        (settings.HOME / "broker" / f"{time.time_ns() - age * 10**9}_a.{queue}.msg").touch()
    for role in (Role.EDITOR, Role.EDITOR, Role.ANONYMOUS):
        world.api(role).get("/api/v1/me/")

    found = metrics(site)

    assert (found["queue_messages", queue], found["queue_oldest_seconds", queue] >= 60) == (2, True)
    assert (found["uploads", "done"], found["uploads", "queued"]) == (2, 1)
    assert (found["transactions", "AS"], found["transactions", "RJ"]) == (2, 1)
    assert (found["responses_total", "2xx"], found["responses_total", "4xx"]) == (2, 1)
    assert found["request_seconds_count", "api:me"] == 3
    assert found["request_seconds_sum", "api:me"] > 0


def test_the_log_names_the_request_the_tenant_the_upload_and_the_job(world, logged, monkeypatch):
    api = world.api(Role.EDITOR)
    kept = api.get("/api/v1/me/", headers={"X-Request-ID": "from-the-proxy"})
    made = Client().get("/account/invitation/a-secret/", headers={"X-Request-ID": "x y=z" * 3})
    upload = failing(world, monkeypatch, 1)
    run_job((started := start_job("test.fragile", label="", by=world.member(Role.EDITOR))).pk)

    first, second, received, fault, ended = logged()

    assert (first["request_id"], first["tenant"]) == (kept["X-Request-ID"], "publisher:BRS")
    assert (first["request_id"], first["route"], first["status"]) == (
        "from-the-proxy",
        "api:me",
        200,
    )
    assert (second["request_id"], len(made["X-Request-ID"])) == (made["X-Request-ID"], 32)
    assert "tenant" not in second
    assert "a-secret" not in str(second)
    assert received["upload"] == fault["upload"] == upload.pk
    assert (fault["tenant"], fault["society"], fault["level"]) == ("publisher:BRS", "008", "error")
    assert "ZeroDivisionError" in fault["exception"]
    assert (ended["job"], ended["tenant"], "upload" in ended) == (
        started.pk,
        "publisher:BRS",
        False,
    )


def test_a_users_text_forges_no_line_of_the_log():
    record = logging.makeLogRecord(
        {"msg": "For %s", "args": ("a\n2026 error\x1b",), "levelname": "INFO"}
    )

    assert logs.formatter("text").format(record).endswith("For a\\n2026 error\\x1b")


def test_the_operator_sees_and_retries_what_is_stuck_or_failed_and_no_work(
    operator, world, monkeypatch
):
    def retry(row):
        kind = "jobs" if isinstance(row, Job) else "uploads"
        page = operator.post(f"/operator/health/{kind}/{row.pk}/retry/", follow=True).text
        run_submissions()
        return page

    failed = failing(world, monkeypatch, MOST_ATTEMPTS)
    monkeypatch.setitem(globals(), "broken", [True])
    chore = start_job("test.fragile", label=SECRET, by=world.member(Role.EDITOR))
    for _ in range(MOST_ATTEMPTS + 1):
        Job.objects.update(free_at=timezone.now())
        run_job(chore.pk)
    problems = [{"check": "claims", "subject": SECRET, "text": SECRET}]
    counts = {"claims": [1234, 1], "files": [56, 0]}
    found = {"counts": counts, "problem_count": 1, "problems": problems}
    Verification.objects.create(number=1, finished_at=timezone.now(), **found)

    page = operator.get("/operator/health/").text

    assert (state_of(failed), state_of(chore), page.count(">Failed<")) == ("failed", "failed", 2)
    for shown in ("ZeroDivisionError", "KeyError", "ingest.pipeline.registering:", "1,234"):
        assert shown in page
    assert 'cwr-good">None<' in page
    assert f"upload={failed.pk}" in page
    assert SECRET not in page
    broken.clear()
    retry(failed), retry(chore), run_job(chore.pk)
    assert (state_of(failed), failed.counts, state_of(chore)) == ("done", {"AS": 1}, "done")
    assert "is done by now" in retry(failed)
    assert "has ended by now" in retry(chore)
    assert AuditEntry.objects.filter(action="tried again by the operator").count() == 2
    stuck = failing(world, monkeypatch, 1)
    assert ">Failing<" in operator.get("/operator/health/").text
    assert state_of(stuck) == "running"
    retry(stuck)
    assert state_of(stuck) == "done"
    assert operator.post(f"/operator/health/jobs/{10**30}/retry/").status_code == 404


def test_a_retry_does_not_put_old_work_on_top_of_new(operator, world, monkeypatch):
    failed = failing(world, monkeypatch, MOST_ATTEMPTS)
    world.send(a_work(f"W{MOST_ATTEMPTS}", "AS IT IS NOW"))
    old, _ = (
        Job.objects.create(tenant=failed.account.publisher, state=s) for s in ("failed", "done")
    )

    for kind, row in (("uploads", failed), ("jobs", old)):
        page = operator.post(f"/operator/health/{kind}/{row.pk}/retry/", follow=True).text

        assert ("could undo" in page, state_of(row)) == (True, "failed")


def test_the_operators_page_costs_the_same_for_any_number(
    operator, world, django_assert_num_queries
):
    for number in range(3):
        world.receive(a_work(f"W{number}"))
        Job.objects.create(tenant=world.member(Role.EDITOR).tenant, state="failed")
    Submission.objects.update(received_at=timezone.now() - timedelta(hours=1))

    with django_assert_num_queries(12):
        assert operator.get("/operator/health/").text.count(">Slow<") == 3
