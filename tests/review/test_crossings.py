"""Decisions that meet something else on their way to the worker."""

import threading

import pytest
from django.db import connection
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.pipeline import releasing
from ingest.pipeline.inline import run_submissions
from ingest.replies import later
from ingest.review.decisions import ask, reject, reply, waive
from ingest.uploads.models import Submission
from tests.builders import a_work
from tests.pipeline.outcomes import a_revision, replies
from tests.review.steps import (
    NO_COMPOSER,
    decide,
    lyrics,
    messages,
    queue,
    registered,
    set_edits,
    told,
)
from tests.world import Role
from works.registration.services import withdraw_claim
from works.registry.models import Claim

pytestmark = pytest.mark.usefixtures("unscoped")


def test_every_question_is_sent_even_if_the_reply_comes_first(world):
    set_edits(world, **{NO_COMPOSER: "hold"}, PWRF014="hold")
    submission = world.send(lyrics())
    decide(world, ask, where={"edit": NO_COMPOSER}, run=False, question="Who?")
    decide(world, ask, where={"edit": "PWRF014"}, run=False, question="Which?")
    decide(world, reply, by=Role.EDITOR, text="Nobody.")
    assert {"FROM THE SOCIETY: WHO?", "FROM THE SOCIETY: WHICH?"} <= set(messages(submission))
    decide(world, reject, note="No.")
    assert messages(submission).count("FROM THE SOCIETY: NO.") == 1


def test_a_waiver_in_a_failed_file_registers_and_is_told_once_the_file_is_sent_again(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    submission = world.send(lyrics())
    submission.replies.all().delete()
    Submission.objects.update(state=Submission.State.FAILED)
    decide(world, waive, reason="A poem.")
    assert (list(registered()), replies(submission)) == (["W1"], [])
    again = world.send(lyrics())
    assert (told(again), again.counts) == ({"W1": "AS"}, {"AS": 1})


def test_a_waiver_does_not_bring_back_a_claim_withdrawn_a_moment_before(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    submission = world.send(a_work(), lyrics(title="SECOND", record_type="REV"))
    decide(world, waive, run=False, reason="A poem.")
    with world.acting_as(Role.EDITOR) as editor:
        withdraw_claim(claim=Claim.objects.get(), by=editor, at=timezone.now())
    releasing.release_some(submission)
    assert (Claim.objects.get().status, queue()[0][2]) == ("withdrawn", "superseded")


def test_a_standing_waiver_of_a_superseded_failure_is_only_noted(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    world.send(lyrics(), a_revision())
    action = decide(world, waive, reason="Late.", until=timezone.localdate())
    assert (action.total, action.until, world.account().waivers.count()) == (1, None, 0)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer.")
@pytest.mark.django_db(transaction=True)
def test_a_release_and_the_ack_of_an_earlier_decision_do_not_deadlock(world):
    set_edits(world, **{NO_COMPOSER: "hold"})
    submission = world.send(lyrics())
    decide(world, ask, run=False, question="Who?")
    releasing.release_some(submission)
    decide(world, waive, run=False, reason="A poem.")
    faults = []

    def release():
        try:
            with scopes_disabled():
                releasing.release_some(submission)
        except Exception as fault:
            faults.append(fault)
        finally:
            connection.close()

    other = threading.Thread(target=release)

    def let_the_other_in(execute, sql, *rest):
        if sql.startswith('UPDATE "ingest_submission"'):  # The results are locked by now.
            other.start()
            while other.is_alive() and not is_anyone_waiting():
                other.join(0.01)
        return execute(sql, *rest)

    with connection.execute_wrapper(let_the_other_in):
        later.name_later_reply(submission=submission, at=timezone.now())
    other.join()
    run_submissions()
    assert (faults, told(submission)) == ([], {"W1": "AS"})


def is_anyone_waiting():
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")
        return bool(cursor.fetchone())
