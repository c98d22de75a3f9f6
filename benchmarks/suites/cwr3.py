"""The same catalogue in CWR 2.2 and converted to 3.0: checked, and then registered and answered."""

import json
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import MARKED_WORKS, Bench, Figure
from benchmarks.site import COMMAND, a_site

SOCIETY = "008"
LEAST_RATE = 0.8  # Of 3.0, as a part of that of 2.2.


def _converted(path: Path) -> Path:
    out = path.with_suffix(".SUB")
    subprocess.run(
        [COMMAND, "convert", path, "--to", "3.0", "-o", out], check=True, capture_output=True
    )
    return out


def _check(bench: Bench, path: Path) -> float:
    run = bench.on_one_core(COMMAND, "check", "--format", "json", path)
    assert json.loads(run.output)["accepted"] == bench.works, run.output[:500]
    return run.seconds


def _register(bench: Bench, path: Path, status: str) -> float:
    """Until every reply is written: in 3.0, ACK1 and ACK2."""
    with a_site() as site:
        site.provision([SOCIETY, "061"])
        site.start()
        site.reply_to(site.upload(bench.catalogue(1), "061"))  # The clock waits for a worker.
        began = time.perf_counter()
        upload = site.upload(path, SOCIETY)
        site.reply_to(upload, patience=120 + bench.works / 50)
        seconds = time.perf_counter() - began
        counts = json.loads(site.call(f"/api/v1/uploads/{upload}/"))["counts"]
        assert counts == {status: bench.works}, f"Not every work was registered: {counts}"
        return seconds


def measure(bench: Bench) -> Iterator[Figure]:
    old = bench.catalogue()
    new = _converted(old)
    runs = [(_register(bench, old, "AS"), _register(bench, new, "SR")) for _ in range(bench.runs)]
    pairs = {
        "check": (_check(bench, old), _check(bench, new)),
        "upload to ACK": (min(each[0] for each in runs), min(each[1] for each in runs)),
    }
    for name, (before, after) in pairs.items():
        yield Figure(f"{name}, 2.2", before)
        yield Figure(f"{name}, 3.0: {before / after:.0%} of that rate", after)
    for name, (before, after) in pairs.items() if bench.works == MARKED_WORKS else ():
        assert before / after >= LEAST_RATE, (
            f"{name} in 3.0 is below {LEAST_RATE:.0%} of 2.2's rate."
        )
