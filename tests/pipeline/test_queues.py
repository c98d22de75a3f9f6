"""Small work goes by the quick queue, and writes before bulk work does."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from celery import current_app
from django.db import connection
from django.utils import timezone

from cwrportal import right_of_way
from ingest.pipeline import following, reading, registering
from ingest.pipeline.steps import CHECK, READ_AHEAD, REGISTER, REPLY, SCAN
from ingest.uploads import models
from tests.builders import a_work
from tests.pipeline.outcomes import a_mixed_bag, answers, registry_size, some_works, statuses
from tests.world import OTHER_SOCIETY, RIVAL, Role
from works.tenants.models import User

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture
def serve(django_capture_on_commit_callbacks, settings, monkeypatch):
    """Does something, and then what one queue's worker would. Gives the tasks that it ran."""
    settings.CHUNK_TRANSACTIONS = 2
    monkeypatch.setattr(models, "SMALL_COUNT", 3)

    def run(queue, first=lambda: None):
        with django_capture_on_commit_callbacks(execute=True):
            first()
        ran = []
        while message := channel.basic_get(queue, no_ack=True):
            task = current_app.tasks[message.headers["task"]]
            with django_capture_on_commit_callbacks(execute=True):
                task.apply(kwargs=message.payload[1], routing_key=queue, throw=True)
            ran.append(task.name)
        return ran

    with current_app.connection_for_write() as broker:
        channel = broker.default_channel
        for queue in settings.CELERY_TASK_QUEUES:
            channel.queue_purge(queue)
        yield run


def test_the_quick_worker_alone_answers_a_small_file_and_leaves_a_large_one(world, serve):
    assert serve("quick", lambda: world.receive(*some_works(6))) == [SCAN]
    large = models.Submission.objects.get()
    current_app.tasks[CHECK].run(id=large.pk)  # So it has waited longest for its turn.

    ran = serve("quick", lambda: world.receive(a_work("N1"), by=Role.OTHER_PUBLISHER))

    assert ran == [SCAN, CHECK, REGISTER, REPLY, "ingest.run_job"]
    assert (statuses(large), statuses(models.Submission.objects.last())) == ([], ["AS"])
    serve("bulk")
    assert statuses(large) == ["AS"] * 6


def checked_through(submission):
    current_app.tasks[SCAN].run(id=submission.pk)
    submission.refresh_from_db()
    for _ in range(submission.chunk_count):
        current_app.tasks[CHECK].run(id=submission.pk)
    return submission


def register_for(submission):
    current_app.tasks[REGISTER].run(id=submission.account.society_id)


def test_chunks_read_before_the_one_before_is_registered_are_answered_alike(
    world, serve, monkeypatch
):
    in_turn, size = world.send(*a_mixed_bag()), registry_size()
    ahead = checked_through(world.receive(*a_mixed_bag(), to=OTHER_SOCIETY))
    early = {chunk.pk: reading.read_ahead(chunk) for chunk in ahead.chunks.order_by("index")}
    monkeypatch.setattr(registering, "read_ahead", lambda chunk: early[chunk.pk])

    ran = serve("bulk", lambda: register_for(ahead))

    ahead.refresh_from_db()
    assert ran[: ahead.chunk_count] == [READ_AHEAD] * (ahead.chunk_count - 1) + [REPLY]
    assert all(outcome.result_id for each in list(early.values())[1:] for outcome in each)
    assert (ahead.counts, answers(ahead)) == (in_turn.counts, answers(in_turn))
    assert registry_size() == {name: 2 * count for name, count in size.items()}


def test_a_worker_that_has_read_ahead_gives_the_turn_to_an_account_that_came_since(world, serve):
    large = checked_through(world.receive(*some_works(6)))
    register_for(large)
    small = checked_through(world.receive(a_work("N1"), by=Role.OTHER_PUBLISHER))

    ran = serve("bulk", lambda: current_app.tasks[READ_AHEAD].run(id=large.chunks.get(index=1).pk))

    assert ran[:2] == [REGISTER, READ_AHEAD]
    assert (statuses(large), statuses(small)) == (["AS"] * 6, ["AS"])
    assert small.results.get().society_number == "R000000003"


def test_a_worker_that_has_read_ahead_does_not_wait_long_for_a_stuck_one(
    world, settings, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(reading, "MOST_WAIT", 0.02)
    settings.CHUNK_TRANSACTIONS = 2
    sent = checked_through(world.receive(*some_works(4)))
    sent.chunks.filter(index=0).update(is_taken=True, free_at=timezone.now() + timedelta(hours=1))

    with django_capture_on_commit_callbacks() as messages:
        current_app.tasks[READ_AHEAD].run(id=sent.chunks.get(index=1).pk)

    assert (len(messages), statuses(sent)) == (1, [])


@pytest.mark.parametrize(("small", "is_passed_on"), [(1, False), (0, True)])
def test_many_later_answers_are_left_to_the_bulk_queue(
    world, serve, monkeypatch, small, is_passed_on
):
    monkeypatch.setattr(following, "SMALL_COUNT", small)
    first = world.send(a_work())
    world.receive(a_work("N1").with_publisher(RIVAL), by=Role.OTHER_PUBLISHER)
    rival = models.Submission.objects.last()
    serve("quick", lambda: current_app.tasks[SCAN].run(id=rival.pk))

    serve("quick", lambda: current_app.send_task("ingest.follow_up", queue="quick"))

    assert statuses(first) == ["AS" if is_passed_on else "CO"]
    assert ("ingest.follow_up" in serve("bulk")) == is_passed_on
    assert statuses(first) == ["CO"]


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL has many writers.")
def test_bulk_work_begins_no_write_while_small_work_is_under_way(
    django_db_setup, django_db_blocker, monkeypatch
):
    def write():
        with right_of_way.giving_way():
            User.objects.count()  # Reading never waits.
            order.append("bulk read")
            User.objects.filter(pk=0).update(name="")
            order.append("bulk write")
        connection.close()

    order = []
    monkeypatch.setattr(right_of_way, "MOST_WAIT", 60)
    monkeypatch.setattr(right_of_way, "GRACE", 1)
    with django_db_blocker.unblock(), ThreadPoolExecutor(1) as pool:
        with right_of_way.going_first():
            writing = pool.submit(write)
            while not (order or writing.done()):
                time.sleep(0.01)
            time.sleep(0.1)
            order.append("small")
        time.sleep(0.03)
        with right_of_way.going_first():
            order.append("its next step")
        writing.result()
        assert order == ["bulk read", "small", "its next step", "bulk write"]

        monkeypatch.setattr(right_of_way, "MOST_WAIT", 0.02)
        with right_of_way.going_first():
            pool.submit(write).result(timeout=30)  # It is never kept waiting for good.
