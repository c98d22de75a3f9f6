"""How long another tenant's small file waits while both workers are busy with large work."""

import json
import os
import time
from collections.abc import Iterator
from itertools import count
from statistics import median

from benchmarks import catalogue
from benchmarks.bench import Bench, Figure, timed
from benchmarks.site import Site, a_site
from benchmarks.suites.statements import write_statement_of
from benchmarks.suites.upload import SOCIETY

WORKS, MOST_SECONDS = 10, 5


def small_file(bench: Bench, site: Site, number: int) -> float:
    path, other = bench.folder / "small.V22", site.as_sender(2)
    catalogue.main([*f"--works {WORKS} --seed 2 --first {number * WORKS}".split(), str(path)])
    return timed(lambda: other.reply_to(other.upload(path, SOCIETY), pause=0.1))


def _waits(bench: Bench, *, with_jobs: bool) -> list[float]:
    """One small file after another, to the same society, until the large one is answered."""
    large, statement, waits = bench.catalogue(), bench.folder / "statement.txt", []
    with a_site() as site:
        site.provision([SOCIETY], senders=2)
        site.start()
        small_file(bench, site, 0)  # The clock waits for the workers.
        if with_jobs:
            write_statement_of(statement, max(bench.works // 4, 1))
            site.send_file("/api/v1/statements/", statement)
            statement.unlink()
        route = f"/api/v1/uploads/{site.upload(large, SOCIETY)}/"
        if with_jobs:
            site.send_file("/api/v1/conversions/", large, to="3.0")
        for number in count(1):
            waits.append(small_file(bench, site, number))
            if (state := json.loads(site.call(route))["state"]) in ("done", "failed"):
                assert state == "done", site.log
                break
            time.sleep(1)
    return waits


def measure(bench: Bench) -> Iterator[Figure]:
    database = "PostgreSQL" if os.environ.get("DATABASE_URL") else "SQLite"
    worst = 0.0
    for during, with_jobs in (("a load", False), ("a load and two jobs", True)):
        waits = _waits(bench, with_jobs=with_jobs)
        name = f"{WORKS} works during {during}, {database}"
        yield Figure(f"{name}: median", median(waits), is_comparable=False)
        yield Figure(f"{name}: worst of {len(waits)}", max(waits), is_comparable=False)
        worst = max(worst, *waits)
    assert worst <= MOST_SECONDS, f"A small file must be answered in {MOST_SECONDS} s."
