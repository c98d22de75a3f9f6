"""A load, as two publishers' software would send it, and all that it leaves behind.

Every load has the same works and a society of its own, so every load must end alike.
"""

import json
import re
import sqlite3
import time
from collections.abc import Callable
from contextlib import closing, redirect_stderr, suppress
from functools import partial
from http.client import HTTPException
from io import StringIO
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit

import psycopg

from benchmarks import catalogue
from benchmarks.site import Site, SiteFailed

T = TypeVar("T")
PATIENCE = 120  # Seconds without progress.
CONFLICTS = 20
# Each with its sender. The first goes by the bulk queue, and the rest by the quick one.
_FILES = [
    (1, "--works 210"),
    (1, "--works 10 --first 210"),
    (2, "--works 80 --seed 2 --overlap-seed 1 --overlap 0.25"),
]
_OF_THE_SOCIETY = "(SELECT id FROM works_tenant WHERE kind = 'society' AND code = '{society}')"
_REGISTRY = {
    "works": f"SELECT number, iswc, title FROM works_work WHERE society_id = {_OF_THE_SOCIETY}",
    "claims": f"""SELECT c.submitter_work_number, w.number, c.status, c.matched_by, c.search_text
        FROM works_claim c JOIN works_work w ON w.id = c.work_id
        WHERE w.society_id = {_OF_THE_SOCIETY}""",
    "events": f"""SELECT c.submitter_work_number, e.kind, e.status, e.work_number, v.title
        FROM works_claimevent e JOIN works_claim c ON c.id = e.claim_id
        JOIN works_workversion v ON v.id = e.version_id JOIN works_work w ON w.id = c.work_id
        WHERE w.society_id = {_OF_THE_SOCIETY}""",
    "sides": f"""SELECT k.title, k.kind, k.state, k.size, c.submitter_work_number, s.is_newcomer,
            (SELECT count(*) FROM works_entry WHERE conflict_id = k.id)
        FROM works_conflict k JOIN works_side s ON s.conflict_id = k.id
        JOIN works_claim c ON c.id = s.claim_id WHERE k.society_id = {_OF_THE_SOCIETY}""",
    "duplicates": f"""SELECT w.number, d.score FROM works_duplicate d
        JOIN works_work w ON w.id = d.newer_id WHERE d.society_id = {_OF_THE_SOCIETY}""",
    "files": f"""SELECT s.state, s.run, s.transaction_count,
            (SELECT count(*) FROM ingest_transactionresult WHERE submission_id = s.id),
            (SELECT count(*) FROM ingest_finding WHERE submission_id = s.id)
        FROM ingest_submission s WHERE s.sent_to_id = {_OF_THE_SOCIETY}""",
    "standings": """SELECT w.number, s.status, s.society_work_number FROM works_standing s
        JOIN works_cataloguework w ON w.id = s.work_id WHERE s.society_code = '{society}'""",
}
_PROGRESS = """SELECT count(*), sum(chunk_count + chunks_checked + chunks_registered),
    (SELECT count(*) + count(size) FROM ingest_reply) FROM ingest_submission"""
_STILL_DUE = """SELECT (SELECT count(*) FROM ingest_job WHERE state <> 'done')
    + (SELECT count(*) FROM works_announcement)
    + (SELECT count(*) FROM ingest_lateranswer WHERE reply_id IS NULL)
    + (SELECT count(*) FROM ingest_reply WHERE size IS NULL)"""


def make_files(folder: Path) -> list[bytes]:
    path, made = folder / "made.V22", []
    for _, options in _FILES:
        with redirect_stderr(StringIO()):
            catalogue.main([*options.split(), str(path)])
        made.append(path.read_bytes())
    return made


def query(site: Site, sql: str) -> list[tuple[Any, ...]]:
    url, file = site.environment["DATABASE_URL"], site.home / "cwrportal.sqlite3"
    with closing(psycopg.connect(url) if url else sqlite3.connect(file, timeout=60)) as database:
        return list(database.execute(sql).fetchall())


def progress(site: Site) -> object:
    """It changes whenever any load gets further."""
    return query(site, _PROGRESS)


def is_at_rest(site: Site) -> bool:
    return query(site, _STILL_DUE) == [(0,)]


class Load:
    def __init__(self, site: Site, society: str, files: list[bytes]) -> None:
        self.society, self.files, self._site = society, files, site
        self.is_abandoned = False
        self._uploads: list[tuple[Site, int]] = []
        self._seen: dict[int, object] = {}
        self._stirred = time.monotonic()

    def run(self) -> None:
        """The rival comes second, or who is the newcomer would be left to chance."""
        self._send(0)
        self._send(1)
        self._wait(lambda: self._is_done(0) and self._is_done(1))
        self._send(2)
        self._wait(lambda: self._is_done(2))
        self._wait(lambda: len(self._answers(0)[1]) >= CONFLICTS)

    def _wait(self, attempt: Callable[[], T]) -> T:
        """Asks again if the site is down or fails, but never once it has said that it has a file."""
        while not self.is_abandoned:
            with suppress(OSError, HTTPException, SiteFailed):
                if result := attempt():
                    return result
            waited = time.monotonic() - self._stirred
            assert waited < PATIENCE, f"The load for society {self.society} is stuck: {self._seen}"
            time.sleep(0.4)
        raise InterruptedError

    def _stir(self) -> None:
        self._stirred = time.monotonic()

    def _send(self, number: int) -> None:
        """Its header names the society, so that its bytes are new to the storage."""
        path = self._site.home.parent / f"{number}.V22"
        mark = f"DRILL FOR {self.society} ".encode()
        path.write_bytes(self.files[number].replace(b"MAKE CATALOGUE", mark, 1))
        sender = self._site.as_sender(_FILES[number][0])
        self._stir()
        self._uploads.append((sender, self._wait(partial(sender.upload, path, self.society))))
        self._stir()

    def _upload(self, number: int) -> Any:
        sender, pk = self._uploads[number]
        found = json.loads(sender.call(f"/api/v1/uploads/{pk}/"))
        assert found["state"] != "failed", f"Upload {pk} failed."
        if self._seen.get(pk) != (now := (found["progress"], len(found["replies"]))):
            self._seen[pk] = now
            self._stir()
        return found

    def _is_done(self, number: int) -> bool:
        return bool(self._upload(number)["state"] == "done")

    def _answers(self, number: int) -> tuple[bytes, list[bytes]]:
        """The first ACK, and the later answers, however they were gathered into files."""
        sender, _ = self._uploads[number]
        first, *later = (
            # Without the header, and the day of processing.
            re.sub(rb"(?m)^(ACK.{146}).{8}", rb"\1", ack.partition(b"\n")[2])
            for ack in (
                sender.call(urlsplit(each["url"]).path) for each in self._upload(number)["replies"]
            )
        )
        records = re.sub(rb"(?m)^(GRH|GRT|TRL).*\n", b"", b"".join(later))
        unnumbered = re.sub(rb"(?m)^(...).{8}", rb"\1", records)
        return first, sorted(re.split(rb"(?m)^ACK", unnumbered)[1:])

    def outcome(self) -> dict[str, list[Any]]:
        """Once the site is at rest."""
        found: dict[str, list[Any]] = {
            name: sorted(query(self._site, sql.format(society=self.society)), key=repr)
            for name, sql in _REGISTRY.items()
        }
        for number in range(len(_FILES)):
            first, later = self._answers(number)
            found[f"first ACK of file {number + 1}"] = first.splitlines()
            found[f"later answers to file {number + 1}"] = later
        return found
