"""Each module here is a benchmark: its `measure(bench)` yields figures."""
