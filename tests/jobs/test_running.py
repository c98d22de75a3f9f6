from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from django_scopes import get_scope

from ingest.jobs import running
from ingest.jobs.models import Job
from ingest.jobs.running import NotFinished, Refused, job, run_job, start_job, sweep_jobs
from ingest.pipeline.inline import run_until_idle
from tests.world import Role

pytestmark = pytest.mark.usefixtures("unscoped")


@job("test.count")
def count(turn, *, to):
    turn.remember(reached=turn.job.result.get("reached", 0) + 1, tenant=get_scope()["tenant"].code)
    if turn.job.result["reached"] < to:
        raise NotFinished


@job("test.refuse")
def refuse(turn):
    raise Refused("Row 3 has no title. Give it one.")


@job("test.break")
def break_halfway(turn):
    with transaction.atomic():
        turn.remember(is_written=True)
        raise ZeroDivisionError


@job("test.dawdle")
def dawdle(turn):
    Job.objects.update(free_at=timezone.now() + timedelta(hours=1))  # As another worker would.
    turn.remember(is_written=True)


def run(world, kind, **arguments):
    started = start_job(kind, label="Testing", by=world.member(Role.EDITOR), **arguments)
    run_until_idle()
    started.refresh_from_db()
    return started


def test_a_job_takes_as_many_turns_as_it_needs_and_ends_once(world):
    done = run(world, "test.count", to=running.MOST_ATTEMPTS + 2)
    run_job(done.pk)

    assert Job.objects.get().result == {"reached": running.MOST_ATTEMPTS + 2, "tenant": "BRS"}
    assert (done.state, done.progress) == ("done", 1)


def test_a_refusal_reaches_the_user(world):
    refused = run(world, "test.refuse")

    answer = world.api(Role.EDITOR).get(f"/api/v1/jobs/{refused.pk}/").json()

    assert (answer["state"], answer["problem"]) == ("refused", "Row 3 has no title. Give it one.")


def test_a_fault_is_tried_again_and_then_given_up(world, settings):
    settings.LEASE_SECONDS = 0

    failed = run(world, "test.break")

    assert (failed.state, failed.attempts, failed.result) == ("failed", running.MOST_ATTEMPTS, {})
    assert "ZeroDivisionError" in failed.fault


def test_a_worker_that_lost_its_lease_writes_nothing(world):
    overtaken = run(world, "test.dawdle")

    assert (overtaken.state, overtaken.result) == ("running", {})


def test_a_dropped_job_is_woken_again(world, django_capture_on_commit_callbacks):
    start_job("test.count", label="Testing", by=world.member(Role.EDITOR), to=1)

    with django_capture_on_commit_callbacks() as soon:
        sweep_jobs(timezone.now())
    with django_capture_on_commit_callbacks() as later:
        sweep_jobs(timezone.now() + timedelta(minutes=5))

    assert (len(soon), len(later)) == (0, 1)
