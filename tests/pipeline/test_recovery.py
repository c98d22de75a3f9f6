"""Steps run by hand, in the orders and as often as workers might run them."""

from datetime import timedelta
from pathlib import Path

import pytest
from celery import current_app
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

from ingest.pipeline.checking import OUR_FAULT
from ingest.pipeline.inline import run_until_idle
from ingest.pipeline.leases import MOST_ATTEMPTS, Lease
from ingest.pipeline.recovery import steps_due, sweep
from ingest.pipeline.steps import CHECK, REGISTER, REPLY, SCAN, Step
from ingest.replies.models import Reply
from ingest.uploads.models import Submission
from tests.builders import a_work
from tests.pipeline.outcomes import (
    a_mixed_bag,
    a_revision,
    ack_bytes,
    answers,
    registry_size,
    replies,
    some_works,
    statuses,
)
from tests.world import OTHER_SOCIETY, Role
from works.registry.models import Claim

pytestmark = pytest.mark.usefixtures("unscoped")


@pytest.fixture(autouse=True)
def small_chunks(settings):
    settings.CHUNK_TRANSACTIONS = 2


def run(task, submission):
    target = submission.account.society_id if task == REGISTER else submission.pk
    current_app.tasks[task].run(id=target)
    submission.refresh_from_db()


def made_ready_to_register(submission):
    run(SCAN, submission)
    for _ in range(submission.chunk_count):
        run(CHECK, submission)
    assert submission.chunks_checked == submission.chunk_count
    return submission


def lose(path):
    """Takes a stored file away, as a faulty disk would, and returns the way to put it back."""
    file = Path(default_storage.path(path))
    data = file.read_bytes()
    file.unlink()
    return lambda: file.write_bytes(data)


def test_every_task_may_run_twice_and_out_of_turn(world):
    once = world.send(*a_mixed_bag())
    size = registry_size()
    twice = world.receive(*a_mixed_bag(), to=OTHER_SOCIETY)

    for _ in range(once.chunk_count + 2):
        for task in (REPLY, REGISTER, CHECK, SCAN):
            run(task, twice)
            run(task, twice)

    assert (twice.counts, answers(twice), len(replies(twice))) == (once.counts, answers(once), 1)
    assert registry_size() == {name: 2 * count for name, count in size.items()}


@pytest.mark.parametrize("contested", [SCAN, CHECK, REGISTER, REPLY])
def test_a_slow_worker_whose_step_another_has_done_changes_nothing(
    world, settings, caplog, contested
):
    settings.LEASE_SECONDS = 0
    alone = world.send(*a_mixed_bag())
    size = registry_size()
    sent, overtaken = world.receive(*a_mixed_bag(), to=OTHER_SOCIETY), []

    def overtake_once_leased(execute, sql, *rest):
        result = execute(sql, *rest)
        if sql.startswith("UPDATE") and "is_taken" in sql and not overtaken:
            overtaken.append(sent.progress)
            run(contested, sent)
            assert sent.progress > overtaken[0]
        return result

    while (task := steps_due(sent)[0].task) != contested:
        run(task, sent)
    with connection.execute_wrapper(overtake_once_leased):
        run(contested, sent)
    run_until_idle()

    sent.refresh_from_db()
    assert overtaken
    assert caplog.text == ""
    assert sent.chunks_checked == sent.chunk_count
    assert (sent.counts, answers(sent), len(replies(sent))) == (alone.counts, answers(alone), 1)
    assert registry_size() == {name: 2 * count for name, count in size.items()}


def test_a_reply_written_again_is_the_same_file(world):
    sent = world.send(a_work())
    first = replies(sent), ack_bytes(sent)
    Submission.objects.update(state="running")  # As if the worker had died before its commit.
    Reply.objects.update(size=None)

    run(REPLY, sent)

    assert (replies(sent), ack_bytes(sent)) == first


def test_progress_only_grows(world):
    sent, seen = world.receive(*some_works(6)), []

    while not sent.is_finished:
        seen.append(sent.progress)
        run(steps_due(sent)[0].task, sent)

    assert len(seen) == 8
    assert seen == sorted(set(seen))
    assert seen[-1] < sent.progress == 1


def test_an_accounts_files_take_effect_in_order_of_receipt(world):
    first = world.receive(a_work())
    second = made_ready_to_register(world.receive(a_revision(title="PAPER BOATS")))

    run(REGISTER, second)
    assert not Claim.objects.exists()
    run_until_idle()

    assert statuses(first) == statuses(second) == ["AS"]
    assert Claim.objects.get().version.title == "PAPER BOATS"


def test_accounts_take_turns(world):
    large = made_ready_to_register(world.receive(*some_works(8)))
    small = made_ready_to_register(world.receive(*some_works(4, "N"), by=Role.OTHER_PUBLISHER))

    for _ in range(6):
        run(REGISTER, large)

    order = Claim.objects.order_by("pk").values_list("submitter_work_number", flat=True)
    assert "".join(number[0] for number in order) == "WWNNWWNNWWWW"
    assert statuses(small) == ["AS"] * 4


def test_one_chunk_registers_at_a_time_in_a_society(world):
    first = made_ready_to_register(world.receive(a_work()))
    rivals = made_ready_to_register(world.receive(a_work(), by=Role.OTHER_PUBLISHER))
    elsewhere = made_ready_to_register(world.receive(a_work(), to=OTHER_SOCIETY))
    assert Lease(first.chunks.get(), first).take()

    run(REGISTER, rivals)
    run(REGISTER, elsewhere)

    assert (rivals.chunks_registered, elsewhere.chunks_registered) == (0, 1)


def test_a_huge_file_keeps_only_a_few_messages_waiting(world, settings):
    huge = world.receive(*some_works(20))

    run(SCAN, huge)

    assert [each.task for each in steps_due(huge)] == [CHECK] * settings.PARALLEL_CHECKS + [
        REGISTER
    ]


@pytest.mark.parametrize("lost", ["upload", "chunk"])
def test_a_failed_file_does_not_block_the_next_and_goes_on_when_sent_again(world, settings, lost):
    settings.LEASE_SECONDS = 0
    failing = world.receive(*some_works(4))
    if lost == "chunk":
        made_ready_to_register(failing)
    restore = lose(f"chunks/{failing.pk}/1.json.gz" if lost == "chunk" else failing.upload.path)
    following = world.receive(a_work("NEXT"))

    for _ in range(MOST_ATTEMPTS):
        run_until_idle()

    failing.refresh_from_db()
    assert failing.state == "failed"
    assert "FileNotFoundError" in failing.fault
    assert statuses(following) == ["AS"]
    restore()
    again = world.send(*some_works(4))
    assert (again, again.state, again.counts) == (failing, "done", {"AS": 4})
    assert Claim.objects.count() == 5


def test_a_step_that_kills_its_worker_every_time_fails_the_file(world):
    sent = world.receive(a_work())
    Submission.objects.update(attempts=MOST_ATTEMPTS, is_taken=True)

    run(SCAN, sent)

    assert sent.state == "failed"


def test_a_fault_of_ours_holds_one_transaction_and_lets_the_rest_go_on(world):
    sent = made_ready_to_register(world.receive(*some_works(2)))
    sent.chunks.update(verdicts={0: OUR_FAULT})

    run_until_idle()

    assert [line[149:151] for line in answers(sent) if line[:3] == "ACK"] == ["RA", "AS"]
    assert Claim.objects.get().submitter_work_number == "W1"


def test_a_dead_workers_chunk_waits_for_its_lease_to_run_out(world):
    sent = made_ready_to_register(world.receive(a_work()))
    assert Lease(sent.chunks.get(), sent).take()

    run_until_idle()
    assert statuses(sent) == []
    sent.chunks.update(free_at=timezone.now())
    run_until_idle()

    assert statuses(sent) == ["AS"]


def test_the_sweeper_wakes_only_what_has_gone_quiet(world, settings):
    world.send(a_work())
    waiting = world.receive(a_work("W2"))
    later = waiting.stirred_at + timedelta(seconds=settings.LEASE_SECONDS)

    assert sweep(at=waiting.stirred_at) == []
    assert sweep(at=later) == [Step(SCAN, waiting.pk, is_small=True)]
    assert sweep(at=later) == []


def test_the_sweeper_alone_takes_a_file_to_its_end(world):
    sent, at = world.receive(*some_works(5)), timezone.now()

    while steps := sweep(at=(at := at + timedelta(hours=1))):
        for step in steps:
            run(step.task, sent)

    assert (sent.state, sent.counts) == ("done", {"AS": 5})
