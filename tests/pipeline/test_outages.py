"""A full disk or a lost database is nobody's fault, however long it lasts."""

import errno
import io
import sqlite3
import zipfile
from contextlib import closing

import psycopg.errors
import pytest
from django.core.files.storage import default_storage
from django.db.utils import OperationalError

from ingest.answers import hosted
from ingest.formats.cwr.source import Source
from ingest.formats.limits import DEFAULT_LIMITS
from ingest.formats.sheet.reading import read_rows
from ingest.jobs.models import Job
from ingest.jobs.running import run_job
from ingest.pipeline import judging
from ingest.pipeline.inline import run_submissions
from ingest.pipeline.leases import MOST_ATTEMPTS
from ingest.pipeline.recovery import steps_due
from ingest.replies.models import Reply
from ingest.replies.services import write_first_reply
from ingest.uploads.outages import StorageDown, is_outage
from tests.builders import a_work
from tests.pipeline.outcomes import ack_bytes, statuses
from tests.pipeline.test_recovery import run

pytestmark = pytest.mark.usefixtures("unscoped")


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


def from_django(cause):
    error = OperationalError()
    error.__cause__ = cause
    return error


def from_sqlite(sql):
    with closing(sqlite3.connect(":memory:")) as database, pytest.raises(sqlite3.Error) as raised:
        database.executescript(sql)
    return from_django(raised.value)


def test_only_what_passes_is_an_outage():
    full = "PRAGMA max_page_count = 1; CREATE TABLE a (b)"
    of_postgresql = (
        psycopg.OperationalError,
        psycopg.errors.AdminShutdown,
        psycopg.errors.DiskFull,
    )
    passing = [OSError(errno.ENOSPC, ""), StorageDown(), from_sqlite(full)]
    lasting = [FileNotFoundError(errno.ENOENT, ""), ValueError(), from_sqlite("SELECT nothing")]

    assert all(map(is_outage, [*passing, *(from_django(each()) for each in of_postgresql)]))
    assert not any(map(is_outage, [*lasting, from_django(psycopg.errors.ProgramLimitExceeded())]))


@pytest.mark.parametrize("where", [(default_storage, "save"), (judging, "apply_policy")])
def test_a_file_waits_out_an_outage_and_no_transaction_is_held_for_it(
    world, settings, monkeypatch, where
):
    settings.LEASE_SECONDS = 0
    sent = world.receive(a_work())
    with monkeypatch.context() as patch:
        patch.setattr(*where, failing(OSError(errno.ENOSPC, "No space left on device")))
        for _ in range(MOST_ATTEMPTS + 3):
            run(steps_due(sent)[0].task, sent)
    assert statuses(sent) == []

    run_submissions()

    assert statuses(sent) == ["AS"]


@pytest.mark.parametrize(("read", "name"), [(Source, "a.V22"), (read_rows, "content.xml")])
def test_a_disk_that_fails_is_not_taken_for_a_damaged_zip_or_workbook(read, name):
    class Failing(io.BytesIO):
        def read(self, size=-1):
            if 30 <= self.tell() < 50:  # Within the member, once the zip has been opened.
                raise OSError(errno.EIO, "Input/output error")
            return super().read(size)

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(name, "x" * 99)

    with pytest.raises(OSError, match="Input/output"):
        list(read(Failing(packed.getvalue()), DEFAULT_LIMITS))


def test_a_job_waits_out_an_outage(world, settings, monkeypatch):
    settings.LEASE_SECONDS = 0
    world.send(a_work())
    job = Job.objects.get()
    with monkeypatch.context() as patch:
        patch.setattr(hosted, "note_answers", failing(StorageDown()))
        for _ in range(MOST_ATTEMPTS + 1):
            run_job(job.pk)
    assert "StorageDown" in Job.objects.get().fault

    run_job(job.pk)

    assert Job.objects.get().state == "done"


def test_an_overtaken_worker_leaves_a_written_ack_as_it_is(world):
    sent = world.send(a_work())
    first, stale = ack_bytes(sent), Reply.objects.get()
    sent.results.update(status="RC")  # As a later ACK does.

    write_first_reply(submission=sent, reply=stale, on_progress=lambda: None)

    assert (ack_bytes(sent), stale.sha256) == (first, Reply.objects.get().sha256)
