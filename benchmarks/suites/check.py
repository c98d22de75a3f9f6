"""`cwrportal check` on one core."""

import json
from collections.abc import Iterator

from benchmarks.bench import Bench, Figure, Run
from benchmarks.site import COMMAND


def _check(bench: Bench, works: int) -> Run:
    run = bench.on_one_core(COMMAND, "check", "--format", "json", bench.catalogue(works))
    assert json.loads(run.output)["accepted"] == works, run.output[:500]
    return run


def measure(bench: Bench) -> Iterator[Figure]:
    yield Figure("check, start-up (one work)", _check(bench, 1).seconds, is_comparable=False)
    fewer, whole = _check(bench, bench.fewer_works), _check(bench, bench.works)
    name = f"check, {bench.fewer_works:,} works"
    yield Figure(name, fewer.seconds, {"": fewer.peak}, is_comparable=False)
    yield Figure("check", whole.seconds, {"": whole.peak}, mark=12)
