"""`cwrportal check` on one core and on two."""

import json
import os
from collections.abc import Iterator

from benchmarks.bench import MARKED_WORKS, Bench, Figure, Run
from benchmarks.site import COMMAND

SPEED_UP = 1.7  # The least, on two cores.
LARGE = 3  # Times the catalogue, so that start-up does not decide it.


def _check(bench: Bench, works: int, cores: int = 1) -> Run:
    options = ("--format", "json", "--jobs", cores)
    run = bench.on_cores(cores, COMMAND, "check", *options, bench.catalogue(works))
    assert json.loads(run.output)["accepted"] == works, run.output[:500]
    return run


def measure(bench: Bench) -> Iterator[Figure]:
    yield Figure("check, start-up (one work)", _check(bench, 1).seconds, is_comparable=False)
    fewer, whole = _check(bench, bench.fewer_works), _check(bench, bench.works)
    name = f"check, {bench.fewer_works:,} works"
    yield Figure(name, fewer.seconds, {"": fewer.peak}, is_comparable=False)
    yield Figure("check", whole.seconds, {"": whole.peak}, mark=6)
    if (os.cpu_count() or 1) > 1:
        yield from _on_two_cores(bench, LARGE * min(bench.works, MARKED_WORKS))


def _on_two_cores(bench: Bench, works: int) -> Iterator[Figure]:
    one, two = _check(bench, works), _check(bench, works, cores=2)
    assert one.output == two.output, "The report differs on two cores."
    speed_up = one.seconds / two.seconds
    name = f"check, {works:,} works"
    yield Figure(f"{name}, one core", one.seconds, {"": one.peak}, is_comparable=False)
    name = f"{name}, two cores: {speed_up:.2f} times as fast"
    is_missed = speed_up < SPEED_UP and bench.works == MARKED_WORKS
    yield Figure(name, two.seconds, {"": two.peak}, is_comparable=False, is_missed=is_missed)
