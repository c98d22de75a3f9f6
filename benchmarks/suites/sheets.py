"""A spreadsheet of works, from its upload over HTTP until its works are stored, in Celery.

It has half of the catalogue's works: 10,000 by default. Each has two writers and a recording.
"""

import json
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from random import Random
from typing import Any
from urllib.parse import urlsplit

from benchmarks.bench import Bench, Figure, timed
from benchmarks.services import until
from benchmarks.site import Site, a_site
from benchmarks.suites.upload import SOCIETY, _peaks
from ingest.formats.sheet.writing import Cell, SheetFormat, write_sheet
from works.domain.identifiers import ipi_name_number_from

_WRITER = ("last name", "first name", "IPI", "PRO", "role", "share", "controlled")
HEADINGS = [
    *("Work number", "Title", "Duration", "ISRC", "Release date"),
    *(f"Writer {n} {name}" for n in (1, 2) for name in _WRITER),
]
_SYLLABLES = [first + second for first in "bdfgklmnprstvz" for second in "aeiouéü"]
_TERMS = {"pr_share": "50", "mr_share": "100", "sr_share": "100"}
_TERMS |= {"pr_society": "052", "mr_society": "044", "sr_society": "044"}


def rows(count: int) -> Iterator[list[Cell]]:
    chance = Random(1)

    def word() -> str:
        return "".join(chance.choices(_SYLLABLES, k=3)).title()

    people = [(word(), word(), ipi_name_number_from(f"{n + 1:09d}")) for n in range(count // 5 + 2)]
    for n in range(count):
        (ours, theirs), share = chance.sample(people, 2), chance.choice((25, 50, 70))
        yield [
            *(f"W{n}", f"{word()} {word()}", f"3:{n % 60:02d}", f"GB-AAA-{n:07d}", "2024-02-01"),
            *(*ours, "PRS", "CA", f"{share}%", "Yes"),
            *(*theirs, "GEMA", "C", f"{100 - share}%", "No"),
        ]


def _wait_for(site: Site, url: str, state: str, count: int) -> dict[str, int]:
    def reached() -> Any:
        found = json.loads(site.call(urlsplit(url).path))
        assert found["state"] in ("checking", "importing", state), found
        return found["state"] == state and found["counts"]

    return dict(until(f"the sheet to be {state}", reached, 120 + count / 50, pause=0.2))


def _preview(site: Site, path: Path, count: int, outcome: str) -> str:
    url = str(site.send_file("/api/v1/catalogue/imports/", path)["url"])
    counts = _wait_for(site, url, "preview", count)
    assert counts.get(outcome) == count, counts
    return url


def _import(site: Site, path: Path, count: int) -> None:
    url = _preview(site, path, count, "new")
    site.send_json(f"{urlsplit(url).path}confirmation/", {})
    assert _wait_for(site, url, "imported", count)["new"] == count


def measure(bench: Bench) -> Iterator[Figure]:
    database, count = "PostgreSQL" if os.environ.get("DATABASE_URL") else "SQLite", bench.works // 2
    for format in SheetFormat:
        with (path := bench.folder / f"works.{format}").open("wb") as file:
            write_sheet(file, HEADINGS, rows(count), format=format)
        with a_site() as site:
            site.provision([SOCIETY])
            site.start()
            terms = json.loads(site.call("/api/v1/catalogue/terms/")) | _TERMS
            site.send_json("/api/v1/catalogue/terms/", terms, "PUT")
            site.await_workers()
            seconds = timed(partial(_import, site, path, count))
            name = f"{count:,} works from {format}, {database}"
            yield Figure(f"{name}: upload to stored", seconds, _peaks(site), is_comparable=False)
            seconds = timed(partial(_preview, site, path, count, "unchanged"))
            yield Figure(f"{name}: previewed again", seconds, is_comparable=False)
