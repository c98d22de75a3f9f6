"""From the first byte of an upload over HTTP to the last byte of its ACK, with two workers."""

import os
import re
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench, Figure
from benchmarks.site import Site, a_site

SOCIETY = "008"


def _peaks(site: Site) -> dict[str, int]:
    """The largest process of each kind. Only Linux tells."""
    peaks: dict[str, int] = {}
    for pid, kind in site.processes().items():
        status = Path(f"/proc/{pid}/status")
        if status.exists() and (found := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
            peaks[kind] = max(peaks.get(kind, 0), int(found[1]) * 1024)
    return {kind: peaks[kind] for kind in ("web", "worker") if kind in peaks}


def _upload(bench: Bench, works: int) -> tuple[float, dict[str, int]]:
    path = bench.catalogue(works)
    with a_site() as site:
        site.provision([SOCIETY, "061"])
        site.start()
        site.reply_to(site.upload(bench.catalogue(1), "061"))  # The clock waits for a worker.
        began = time.perf_counter()
        ack = site.reply_to(site.upload(path, SOCIETY), patience=120 + works / 50)
        seconds = time.perf_counter() - began
        assert len(re.findall(rb"(?m)^ACK.{154}AS", ack)) == works, "Not every work was registered."
        return seconds, _peaks(site)


def measure(bench: Bench) -> Iterator[Figure]:
    name = f"upload to ACK, {'PostgreSQL' if os.environ.get('DATABASE_URL') else 'SQLite'}"
    fewer = _upload(bench, bench.fewer_works)
    yield Figure(f"{name}, {bench.fewer_works:,} works", *fewer, is_comparable=False)
    runs = [_upload(bench, bench.works) for _ in range(bench.runs)]
    yield Figure(name, *min(runs, key=lambda run: run[0]), mark=30)
