"""Opening the review queue with 100,000 open failures, from the request to the whole page."""

import json
import subprocess
import sys
from collections.abc import Iterator

from benchmarks.bench import ROOT, Bench, Figure
from benchmarks.site import a_site

FAILURES, MOST_SECONDS = 100_000, 0.3


def measure(bench: Bench) -> Iterator[Figure]:
    with a_site() as site:
        site.provision(["008"])
        command = [sys.executable, "-m", "benchmarks.long_queue", str(FAILURES), str(bench.runs)]
        output = subprocess.check_output(command, cwd=ROOT, env=site.environment)
    for name, (seconds, cpu) in json.loads(output).items():
        label = f"{name}: {seconds * 1000:.0f} ms, CPU {cpu * 1000:.0f}"
        yield Figure(label, seconds, is_comparable=False)
        assert cpu < MOST_SECONDS, f"The queue must open in under {MOST_SECONDS * 1000:.0f} ms."
