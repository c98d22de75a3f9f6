"""Precision and recall of matching, on a synthetic set. It runs once, in memory."""

import time
from collections.abc import Iterator

from benchmarks import matching
from benchmarks.bench import MARKED_WORKS, Bench, Figure

LEAST_RECALL = 0.99  # Of true pairs with one change.


def measure(bench: Bench) -> Iterator[Figure]:
    began = time.perf_counter()
    score = matching.measure(bench.works)
    yield Figure("matching, synthetic set", time.perf_counter() - began, is_comparable=False)
    for name, counts in (*sorted(score.same.items()), *sorted(score.different.items())):
        print(f"  {name:<22}", ", ".join(f"{n:,} {each}" for each, n in sorted(counts.items())))
    wrong = score.total["wrongly joined"]
    print(f"  False joins: {wrong:,} of {wrong + score.total['joined']:,}")
    kinds = {
        "with one change": score.same.keys() - {matching.TWO_CHANGES},
        "with two": score.same.keys() & {matching.TWO_CHANGES},
        "of all": score.same.keys(),
    }
    recalls = (f"{score.recall(*names):.2%} {label}" for label, names in kinds.items() if names)
    print(f"  True pairs joined or queued: {', '.join(recalls)}", flush=True)
    assert not wrong, "Different works were joined."
    if bench.works == MARKED_WORKS:
        assert score.recall_of_one_change >= LEAST_RECALL, "Too many true pairs were missed."
