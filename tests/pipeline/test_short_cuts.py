"""What makes a load fast changes no answer."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from random import Random

import pytest
from celery import current_app
from django.db import connection

from ingest.jobs.models import Job
from ingest.jobs.tasks import index_text
from ingest.pipeline import judging
from ingest.pipeline.inline import run_submissions
from ingest.pipeline.steps import CHECK, READ_AHEAD, REGISTER, SCAN
from ingest.uploads import selectors
from tests.builders import a_work
from tests.pipeline.outcomes import a_mixed_bag, findings, registry_size, some_works, statuses
from tests.pipeline.test_spoilt_files import a_spoilt_file
from tests.world import OTHER_SOCIETY, SOCIETY
from works.db import bulk, journal, text_index
from works.db.lookups import value_in
from works.registry.models import Claim, MatchKey

pytestmark = pytest.mark.usefixtures("unscoped")
on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="It concerns SQLite alone.")


def run(task, submission):
    target = submission.account.society_id if task == REGISTER else submission.pk
    current_app.tasks[task].run(id=target)
    submission.refresh_from_db()


def answered(submission):
    run_submissions()
    return statuses(submission), findings(submission)


def test_chunks_checked_in_their_turn_are_answered_as_those_checked_before(world, settings):
    settings.CHUNK_TRANSACTIONS = 1
    chance, seen = Random(3), set()
    for content in [a_mixed_bag(), *([a_spoilt_file(chance)] for _ in range(4))]:
        settings.PARALLEL_CHECKS = 100
        plainly = answered(world.receive(*content, to=SOCIETY))

        settings.PARALLEL_CHECKS = 1
        run(SCAN, sent := world.receive(*content, to=OTHER_SOCIETY))
        assert sent.chunks_checked == max(sent.chunk_count - 1, 0)
        assert answered(sent) == plainly
        seen.update(plainly[0])
    assert seen >= {"AS", "AC", "RJ", "DU"}


def test_works_that_could_not_be_prepared_together_are_registered_alike(world, monkeypatch):
    together, size = world.send(*a_mixed_bag()), registry_size()
    keys = MatchKey.objects.count()
    monkeypatch.setattr(judging, "prepare", lambda *_: 1 / 0)

    singly = world.send(*a_mixed_bag(), to=OTHER_SOCIETY)

    assert statuses(singly) == statuses(together)
    assert registry_size() == {name: 2 * count for name, count in size.items()}
    assert MatchKey.objects.count() == 2 * keys


def test_a_late_message_to_read_ahead_takes_no_other_chunks_turn(world, settings):
    settings.CHUNK_TRANSACTIONS = 1
    sent = world.receive(*some_works(3))
    for task in (SCAN, CHECK, CHECK, REGISTER):
        run(task, sent)

    current_app.tasks[READ_AHEAD].run(id=sent.chunks.get(index=0).pk)

    assert statuses(sent) == ["AS"]


def test_rows_inserted_many_to_a_statement_are_all_there(world):
    claim = Claim.objects.get(pk=world.send(a_work()).results.get().claim_id)
    MatchKey.objects.all().delete()

    bulk.insert_rows(MatchKey, ("key",), [(n,) for n in range(601)], claim=claim.pk)

    assert sorted(MatchKey.objects.values_list("key", "claim")) == [
        (n, claim.pk) for n in range(601)
    ]


def test_very_many_values_are_sought_as_in_would_seek_them(world):
    odd = ['"A\\B"', "%S' OR '", "{1,2}", "007"]
    world.send(*(a_work(number, f"LANTERN {n}") for n, number in enumerate([*odd, "7"])))

    def found(values):
        rows = Claim.objects.filter(value_in("submitter_work_number", values))
        return list(rows.order_by("pk").values_list("submitter_work_number", flat=True))

    assert found([*odd, *(f"X{n}" for n in range(70_000))]) == odd
    assert found([]) == []


@on_sqlite
@pytest.mark.parametrize(("far", "is_indexed"), [(5, False), (1, True)])
def test_during_a_load_text_is_indexed_only_once_much_waits(world, monkeypatch, far, is_indexed):
    world.send(*some_works(3))
    world.receive(a_work("N1"))
    monkeypatch.setattr(selectors, "LARGE_SIZE", 0)
    monkeypatch.setattr(text_index, "FAR", far)

    index_text()

    assert text_index.catch_up() != is_indexed


@on_sqlite
@pytest.mark.parametrize("is_small", [False, True])
def test_indexing_gives_way_to_a_long_job_but_not_to_a_short_one(world, is_small):
    world.send(*some_works(3))
    assert Job.objects.update(state=Job.State.RUNNING, is_small=is_small)

    index_text()

    assert text_index.catch_up() != is_small


@on_sqlite
def test_the_journal_starts_again_once_it_is_long(django_db_setup, django_db_blocker, monkeypatch):
    def write(size):
        with other:
            other.execute("INSERT INTO scratch VALUES (zeroblob(?))", [size])
        return Path(f"{path}-wal").stat().st_size

    path = connection.settings_dict["NAME"]
    with django_db_blocker.unblock(), closing(sqlite3.connect(path)) as other:
        other.executescript(
            "PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 0; CREATE TABLE scratch (x)"
        )
        try:
            long = write(2_000_000)
            with journal.syncing_later():
                assert write(1) >= long
            monkeypatch.setattr(journal, "RESTARTED_AT", 1_000_000)
            with journal.syncing_later():
                assert write(1) < 1_000_000
        finally:
            other.execute("DROP TABLE scratch")


@on_sqlite
def test_commits_wait_for_the_disk_again_afterwards(django_db_setup, django_db_blocker):
    def now():
        with connection.cursor() as cursor:
            names = ("synchronous", "wal_autocheckpoint")
            return [cursor.execute(f"PRAGMA {each}").fetchall() for each in names]

    with django_db_blocker.unblock():
        usual = now()
        with suppress(KeyError), journal.syncing_later():
            meanwhile = now()
            raise KeyError

        assert now() == usual != meanwhile
