"""Measures cwrportal on a generated catalogue, as ratios to the slicing floor of the same run."""

import argparse
import os
import platform
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from tempfile import TemporaryDirectory

from benchmarks import suites
from benchmarks.bench import MARKED_WORKS, Bench, Figure

ROW = "{:<64}{:>9}{:>9}{:>6}  {}"


def main() -> int:
    names = [module.name for module in iter_modules(suites.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(names)}")
    parser.add_argument("--works", type=int, default=MARKED_WORKS, help="default: %(default)s")
    parser.add_argument("--runs", type=int, default=3, help="the best counts; default: %(default)s")
    options = parser.parse_args()
    if unknown := set(options.names) - set(names):
        parser.error(f"there is no benchmark {min(unknown)!r}; choose from {', '.join(names)}")
    if min(options.works, options.runs) < 1:
        parser.error("--works and --runs must be 1 or more")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    missed = False
    with TemporaryDirectory(prefix="cwrportal-benchmarks-") as folder:
        bench = Bench(Path(folder), options.works, options.runs)
        floor = bench.floor
        print(ROW.format(f"{bench.works:,} works", "seconds", "x floor", "mark", "peak MB"))
        _show(Figure("slicing floor", floor), bench)
        for name in options.names or [each for each in names if each != "targets"]:
            try:
                for figure in import_module(f"{suites.__name__}.{name}").measure(bench):
                    missed |= _show(figure, bench)
            except AssertionError as error:  # The other benchmarks still run.
                print(f"MISSED in {name}: {error}", flush=True)
                missed = True
    return int(missed)


def _show(figure: Figure, bench: Bench) -> bool:
    """True if it missed its mark."""
    ratio = figure.seconds / bench.floor
    mark = figure.mark if bench.works == MARKED_WORKS else None
    missed = figure.is_missed or (mark is not None and ratio > mark)
    peaks = ", ".join(f"{name} {size / 1e6:.0f}".strip() for name, size in figure.peaks.items())
    cells = (f"{figure.seconds:.2f}", f"{ratio:.1f}" if figure.is_comparable else "", mark or "")
    print(ROW.format(figure.name, *cells, peaks + "  MISSED" * missed).rstrip(), flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main())
