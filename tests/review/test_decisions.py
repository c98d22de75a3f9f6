import threading
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from ingest.pipeline import releasing
from ingest.pipeline.following import follow_up
from ingest.pipeline.inline import run_submissions
from ingest.replies.later import name_later_reply
from ingest.replies.models import Reply
from ingest.review import decisions
from ingest.review.decisions import ask, check_again, reject, reply, waive
from ingest.review.models import EditFailure, StandingWaiver
from ingest.review.queue import actions_on, by_cause, open_failures, remaining
from tests.builders import a_work
from tests.pipeline.outcomes import ack_lines, registry_size, replies, statuses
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
from works.audit.models import AuditEntry
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed


@pytest.fixture(autouse=True)
def _holding(world):
    set_edits(world, **{NO_COMPOSER: "hold"})


def test_a_waiver_registers_the_work_and_a_later_ack_says_so(world, unscoped):
    submission = world.send(a_work("W0", "A TUNE"), lyrics())
    decide(world, waive, reason="A poem.")
    submission.refresh_from_db()
    assert told(submission) == {"W1": "AS"}
    (answer,) = (line for line in ack_lines(submission) if line.startswith("ACK"))
    assert (answer[38:46], answer[129:149].strip()) == ("00000001", "R000000002")
    assert [each.name[4:] for each in replies(submission)] == ["0001008_BRS.V22", "0002008_BRS.V22"]
    assert (statuses(submission), submission.counts) == (["AS", "AS"], {"AS": 2})
    assert queue() == [("W1", NO_COMPOSER, "waived")]
    assert AuditEntry.objects.get(action="edit failure: waived").reason == "A poem."


def test_a_rejection_carries_the_whole_note(world):
    submission = world.send(lyrics())
    decide(
        world, reject, note="Name the composer,\r\nplease. " + "Très important. " * 20 + "The end."
    )
    assert told(submission) == {"W1": "RJ"}
    note = " ".join(messages(submission)[1:])
    assert note.startswith("FROM THE SOCIETY: NAME THE COMPOSER,")
    assert note.endswith("TRES IMPORTANT. THE END.")
    assert registered() == {}


def test_a_question_reaches_the_publisher_who_can_reply(world):
    submission = world.send(lyrics())
    decide(world, ask, question="Who wrote the music?")
    assert told(submission) == {"W1": "RA"}
    assert messages(submission)[-1] == "FROM THE SOCIETY: WHO WROTE THE MUSIC?"
    decide(world, reply, by=Role.EDITOR, text="Nobody.")
    assert queue() == [("W1", NO_COMPOSER, "answered")]
    with world.acting_as(Role.PUBLISHER_VIEWER):
        assert [a.text for a in actions_on(EditFailure.objects.all())] == [
            "Who wrote the music?",
            "Nobody.",
        ]
    with world.acting_as(Role.OTHER_PUBLISHER):
        assert not actions_on(EditFailure.objects.all())


def test_checking_again_answers_only_when_something_changed(world):
    submission = world.send(lyrics())
    decide(world, check_again)
    assert (len(replies(submission)), queue()[0][2]) == (1, "open")
    set_edits(world, **{NO_COMPOSER: "reject"})
    decide(world, check_again)
    assert told(submission) == {"W1": "RJ"}
    set_edits(world, **{NO_COMPOSER: "off"})
    decide(world, check_again)
    assert (told(submission), queue()[0][2]) == ({"W1": "AS"}, "cleared")


class TestWithTwoFailures:
    @pytest.fixture
    def submission(self, world):
        set_edits(world, PWRF014="reject")
        return world.send(lyrics())

    def test_each_must_be_waived(self, world, submission):
        assert told(submission) == {"W1": "RJ"}
        decide(world, waive, where={"edit": "PWRF014"}, reason="On paper.")
        assert (told(submission), registered()) == ({"W1": "RA"}, {})
        decide(world, waive, reason="A poem.")
        assert told(submission) == {"W1": "AS"}

    def test_rejecting_one_closes_both(self, world, submission):
        decide(world, reject, where={"edit": NO_COMPOSER}, note="No.")
        assert [state for *_, state in queue()] == ["rejected", "rejected"]


class TestALaterVersion:
    def test_is_never_replaced_by_a_waiver(self, world):
        world.send(a_work(title="FIRST"))
        held = world.send(lyrics(title="SECOND", record_type="REV"))
        world.send(a_work(title="THIRD", record_type="REV"))
        assert queue() == [("W1", NO_COMPOSER, "superseded")]
        decide(world, waive, reason="Too late.")
        assert (registered(), len(replies(held))) == ({"W1": "THIRD"}, 1)
        with pytest.raises(AlreadyDecided):
            decide(world, waive, reason="And again.")

    def test_wins_over_a_waiver_that_no_worker_has_taken_up(self, world):
        world.send(lyrics(title="FIRST"))
        decide(world, waive, run=False, reason="A poem.")
        world.send(a_work(title="SECOND"))
        assert (registered(), queue()[0][2]) == ({"W1": "SECOND"}, "superseded")

    def test_takes_the_earlier_ones_place_in_the_queue(self, world):
        world.send(lyrics(title="FIRST"))
        world.send(lyrics(title="SECOND"))
        decide(world, waive, reason="A poem.")
        assert registered() == {"W1": "SECOND"}

    def test_from_another_publisher_changes_nothing(self, world):
        world.send(lyrics())
        world.send(a_work(title="UNRELATED"), by=Role.OTHER_PUBLISHER)
        assert queue() == [("W1", NO_COMPOSER, "open")]


class TestAStandingWaiver:
    @pytest.fixture(autouse=True)
    def _given(self, world):
        world.send(lyrics("W1", "ONE"), lyrics("W2", "TWO"))
        world.send(lyrics("N1", "THEIRS"), by=Role.OTHER_PUBLISHER)
        decide(world, waive, where={"number": "W1"}, reason="Poets.", until=timezone.localdate())

    def test_covers_that_publishers_queue_and_next_files(self, world):
        assert statuses(world.send(lyrics("W3", "THREE"))) == ["AS"]
        assert statuses(world.send(lyrics("N2", "THEIRS TOO"), by=Role.OTHER_PUBLISHER)) == ["RA"]
        assert sorted(registered()) == ["W1", "W2", "W3"]

    def test_ends_after_its_day(self, world, unscoped):
        StandingWaiver.objects.update(until=timezone.localdate() - timedelta(days=1))
        assert statuses(world.send(lyrics("W3", "THREE"))) == ["RA"]

    def test_can_be_revoked(self, world):
        with world.acting_as(Role.REVIEWER) as reviewer:
            decisions.revoke_waiver(
                waiver=StandingWaiver.objects.get(), by=reviewer, at=timezone.now()
            )
        assert statuses(world.send(lyrics("W3", "THREE"))) == ["RA"]


@pytest.mark.parametrize(
    ("role", "refusal"),
    [
        (Role.SOCIETY_VIEWER, NotAllowed),
        (Role.PUBLISHER_ADMIN, NotAllowed),
        (Role.OTHER_SOCIETY, AlreadyDecided),
    ],
)
def test_only_this_societys_deciders_decide(world, role, refusal):
    world.send(lyrics())
    with pytest.raises(refusal):
        decide(world, waive, by=role, reason="Mine.")
    assert queue() == [("W1", NO_COMPOSER, "open")]


@pytest.mark.parametrize(
    "words",
    [
        {"reason": " "},
        {"reason": "x" * 2001},
        {"reason": "x", "until": timezone.localdate() - timedelta(2)},
    ],
)
def test_a_waiver_needs_a_reason_and_a_day_to_come(world, words):
    world.send(lyrics())
    with pytest.raises(Invalid):
        decide(world, waive, **words)


def test_a_large_decision_shows_its_progress_and_is_gathered_into_one_ack(
    world, settings, monkeypatch, unscoped
):
    settings.CHUNK_TRANSACTIONS = 4
    monkeypatch.setattr(releasing, "AT_A_TIME", 3)
    submission = world.send(*(lyrics(f"W{n}", f"VERSE {n}") for n in range(10)))
    action = decide(world, waive, run=False, reason="Poems.")
    releasing.release_some(submission)
    assert (action.total, remaining(action)) == (10, 7)
    run_submissions()
    assert (remaining(action), told(submission)) == (0, {f"W{n}": "AS" for n in range(10)})
    before = registry_size()
    run_submissions()
    assert (registry_size(), len(replies(submission))) == (before, 2)


def test_a_later_ack_that_a_dead_worker_named_is_still_written(world, settings, unscoped):
    submission = world.send(lyrics())
    decide(world, waive, run=False, reason="A poem.")
    releasing.release_some(submission)
    name_later_reply(
        submission=submission, at=timezone.now() - timedelta(seconds=settings.LEASE_SECONDS + 1)
    )
    assert len(replies(submission)) == 1
    follow_up(seconds=0)
    assert (told(submission), Reply.objects.count()) == ({"W1": "AS"}, 2)


def test_the_queue_puts_priority_works_first_and_counts_by_edit(world):
    world.send(lyrics("W1", "ONE"), lyrics("W2", "TWO", priority_flag="Y"))
    world.send(lyrics("N1", "THEIRS"), by=Role.OTHER_PUBLISHER)
    with world.acting_as(Role.SOCIETY_VIEWER):
        assert [each.number for each in open_failures()] == ["W2", "W1", "N1"]
        (cause,) = by_cause(open_failures())
    assert (cause.example.edit, cause.failures, cause.publishers) == (NO_COMPOSER, 3, 2)


@pytest.mark.django_db(transaction=True)
def test_two_reviewers_at_once_cannot_both_win(world):
    world.send(lyrics())
    together, outcomes = threading.Barrier(2), []

    def act(decision, **words):
        together.wait()
        try:
            outcomes.append(decide(world, decision, run=False, **words).kind)
        except AlreadyDecided:
            outcomes.append("lost")
        finally:
            connection.close()

    threads = [
        threading.Thread(target=act, args=[waive], kwargs={"reason": "Yes."}),
        threading.Thread(target=act, args=[reject], kwargs={"note": "No."}),
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    run_submissions()
    assert sorted(outcomes) in (["lost", "waive"], ["lost", "reject"])
    assert len(registered()) == outcomes.count("waive")
