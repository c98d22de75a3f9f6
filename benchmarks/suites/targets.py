"""The targets for a major publisher's catalogue. It runs only when named, and takes up to an hour.

One installation takes 50 times the catalogue's works, a million by default, in four files.
"""

import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks import catalogue
from benchmarks.bench import Bench, Figure
from benchmarks.pages import time_lists, time_pages
from benchmarks.services import until
from benchmarks.site import EMAIL, Site, a_site
from benchmarks.suites import baselines, check
from benchmarks.suites.export import export_all
from benchmarks.suites.queues import MOST_SECONDS, small_file
from benchmarks.suites.upload import SOCIETY, _peaks

STAFF = "staff@example.com"
MOST_FLOORS, LEAST_RATE, MOST_GROWTH, MOST_MEMORY, SLOW_PAGE = 30, 0.8, 0.2, 400e6, 0.2


def _next_file(bench: Bench, first: int, works: int) -> Path:
    path = bench.folder / f"from-{first}.V22"
    catalogue.main(["--works", str(works), "--first", str(first), str(path)])
    return path


def _await_ack(site: Site, upload: int, works: int) -> None:
    def counts() -> object:
        found = json.loads(site.call(f"/api/v1/uploads/{upload}/"))
        assert found["state"] != "failed", site.log
        return found["replies"] and found["counts"]

    answered = until("the ACK", counts, 300 + works / 50, pause=1)
    assert answered == {"AS": works}, answered


def _await_catalogue(site: Site, works: int) -> None:
    def is_full() -> bool:
        newest = json.loads(site.call("/api/v1/catalogue/standings/?limit=1"))["results"]
        last = f"{catalogue.sender_of(1).code}{works - 1:09d}"
        return [each["submitter_work_number"] for each in newest] == [last]

    until("the catalogue", is_full, 300 + works / 50, pause=2)


class _Load(NamedTuple):
    seconds: float  # From the first byte sent to the last byte of the ACK.
    floors: float
    afterwards: float  # Seconds more until the works are in the publisher's catalogue.


def _timed_load(bench: Bench, site: Site, first: int, works: int) -> _Load:
    """On a site with nothing else to do, against the floor just before."""
    path = _next_file(bench, first, works)
    _await_rest(site)
    floor = bench.floor_now() * works / bench.works
    began = time.perf_counter()
    site.reply_to(upload := site.upload(path, SOCIETY), 300 + works / 50)
    seconds = time.perf_counter() - began
    _await_ack(site, upload, works)
    _await_catalogue(site, first + works)
    return _Load(seconds, seconds / floor, time.perf_counter() - began - seconds)


def _await_rest(site: Site) -> None:
    """Until the text index has caught up, or all but."""

    def ticks() -> int:
        stats = (Path(f"/proc/{pid}/stat").read_text().split() for pid in site.processes())
        return sum(int(each[13]) + int(each[14]) for each in stats)

    def is_at_rest() -> bool:
        before = ticks()
        time.sleep(6)
        return ticks() - before < 1.5 * os.sysconf("SC_CLK_TCK")

    until("the site to be at rest", is_at_rest, 900)


def _row(name: str, seconds: float, *, is_met: bool = True, **more: dict[str, int]) -> Figure:
    return Figure(name, seconds, is_comparable=False, is_missed=not is_met, **more)


def measure(bench: Bench) -> Iterator[Figure]:
    yield from baselines.measure(bench)
    yield from check.measure(bench)
    database, part = "PostgreSQL" if os.environ.get("DATABASE_URL") else "SQLite", bench.works * 5
    with a_site() as site:
        site.provision([SOCIETY], senders=2)
        staff = {"users": [{"email": STAFF, "society": SOCIETY, "role": "admin"}]}
        (site.home / "plan.json").write_text(json.dumps(staff))
        site.run("provision", site.home / "plan.json")
        site.start()
        small_file(bench, site, 0)  # The clock waits for the workers.
        first = _timed_load(bench, site, 0, part)
        early = _peaks(site)
        name = f"upload to ACK, {part:,} works, {database}: {first.floors:.1f} floors"
        yield _row(name, first.seconds, is_met=first.floors <= MOST_FLOORS, peaks=early)
        yield _row("then into the publisher's catalogue", first.afterwards)
        exported = export_all(site, part)
        name = f"their export: {exported / first.seconds:.0%} of the upload's time"
        yield _row(name, exported, is_met=exported <= first.seconds)

        yield from _most_of_it(bench, site, part)
        last, late = _timed_load(bench, site, 9 * part, part), _peaks(site)
        rate = first.seconds / last.seconds
        name = f"the last {part:,}: {last.floors:.1f} floors, {rate:.0%} of the first rate"
        yield _row(name, last.seconds, is_met=rate >= LEAST_RATE)
        yield _row("then into the publisher's catalogue", last.afterwards)
        growth = max(late[kind] / early[kind] for kind in early) - 1
        is_flat = growth <= MOST_GROWTH and max(late.values()) <= MOST_MEMORY
        yield _row(f"memory: {growth:.0%} more than after the first", 0, is_met=is_flat, peaks=late)
        _await_rest(site)
        yield from _pages(site)
        stored = sum(each.stat().st_size for each in site.home.rglob("*") if each.is_file())
        yield _row(f"data folder: {stored / (10 * part):,.0f} bytes a work", 0)


def _most_of_it(bench: Bench, site: Site, part: int) -> Iterator[Figure]:
    paths = [_next_file(bench, n * part, 4 * part) for n in (1, 5)]
    began, waits = time.perf_counter(), []
    uploads = [site.upload(path, SOCIETY) for path in paths]
    for n in range(1, 21):
        waits.append(small_file(bench, site, n))
        time.sleep(part / 5000)
    yield _row("10 works from another tenant meanwhile, median", median(waits))
    yield _row(f"the same, worst of {len(waits)}", max(waits), is_met=max(waits) <= MOST_SECONDS)
    for upload in uploads:
        _await_ack(site, upload, 4 * part)
    yield _row(f"that load of {8 * part:,}, to the ACKs", time.perf_counter() - began)
    _await_catalogue(site, 9 * part)
    yield _row("the same, into the catalogue", time.perf_counter() - began)
    for path in paths:
        path.unlink()


def _pages(site: Site) -> Iterator[Figure]:
    seconds = time_pages(site, EMAIL, "/") | time_pages(site, STAFF, "/admin/") | time_lists(site)
    ranked = sorted(seconds, key=seconds.__getitem__)
    edge = seconds[ranked[len(ranked) * 95 // 100]]
    yield _row(f"{len(ranked)} pages, median", median(seconds.values()))
    yield _row("the same, 95th percentile", edge, is_met=edge <= SLOW_PAGE)
    yield from (_row(f"  {url}", seconds[url]) for url in ranked if seconds[url] > SLOW_PAGE)
