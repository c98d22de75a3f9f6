"""What every suite is handed, and what it hands back."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from benchmarks import catalogue
from benchmarks.floor import slice_records

MARKED_WORKS = 20_000  # The size at which marks apply.
ROOT = Path(__file__).parents[1]


@dataclass
class Figure:
    name: str
    seconds: float
    peaks: dict[str, int] = field(default_factory=dict)  # Resident bytes, by process.
    mark: int | None = None  # The most it may take, in floors.
    is_missed: bool = False  # By a mark that its benchmark holds it to.
    is_comparable: bool = True  # It did the whole catalogue, as the floor did.


class Run(NamedTuple):
    seconds: float
    peak: int
    output: str


@dataclass
class Bench:
    folder: Path
    works: int
    runs: int

    @property
    def fewer_works(self) -> int:
        """A second size, to show whether memory grows with the file."""
        return max(self.works // 4, 1)

    def catalogue(self, works: int | None = None) -> Path:
        path = self.folder / f"{works or self.works}.V22"
        if not path.exists():
            catalogue.main(["--works", str(works or self.works), str(path)])
        return path

    @cached_property
    def floor(self) -> float:
        return self.floor_now()

    def floor_now(self) -> float:
        """On a shared machine it drifts, within a long run, by more than a target's margin."""
        path = self.catalogue()
        return min(timed(lambda: slice_records(path)) for _ in range(max(self.runs, 5)))

    def on_one_core(self, *command: object) -> Run:
        """The fastest run of a command, start-up included."""
        return self.on_cores(1, *command)

    def on_cores(self, cores: int, *command: object) -> Run:
        return min(_run_on(cores, list(map(str, command))) for _ in range(self.runs))


def timed(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def _keep_to(cores: int) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])


def _run_on(cores: int, command: list[str]) -> Run:
    began = time.perf_counter()
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, text=True, preexec_fn=lambda: _keep_to(cores)
    ) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{' '.join(command)} failed: {output[:500]}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Run(time.perf_counter() - began, usage.ru_maxrss * unit, output)
