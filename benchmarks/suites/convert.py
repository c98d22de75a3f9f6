"""`cwrportal convert` on one core. It checks both the source and the result."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench, Figure, Run
from benchmarks.site import COMMAND


def _convert(bench: Bench, source: Path, target: str, name: str) -> Run:
    quietly = ("sh", "-c", 'exec "$@" 2>/dev/null', "sh")  # The report is not the measure.
    out = bench.folder / name
    return bench.on_one_core(*quietly, COMMAND, "convert", source, "--to", target, "-o", out)


def measure(bench: Bench) -> Iterator[Figure]:
    fewer = _convert(bench, bench.catalogue(bench.fewer_works), "3.0", "fewer.SUB")
    name = f"convert 2.2 to 3.0, {bench.fewer_works:,} works"
    yield Figure(name, fewer.seconds, {"": fewer.peak}, is_comparable=False)
    for target, name in (("3.0", "converted.SUB"), ("json", "converted.json")):
        there = _convert(bench, bench.catalogue(), target, name)
        yield Figure(f"convert 2.2 to {target}", there.seconds, {"": there.peak})
        back = _convert(bench, bench.folder / name, "2.2", "back.V22")
        yield Figure(f"convert {target} to 2.2", back.seconds, {"": back.peak})
