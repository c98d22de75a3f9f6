"""Prometheus metrics. None is kept in a process, so any web server gives those of the whole site."""

from collections.abc import Iterator, Mapping

from django.core.cache import cache
from django.utils import timezone
from prometheus_client import CollectorRegistry, Metric, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from cwrportal.monitoring import faults, requests
from cwrportal.monitoring.readiness import Readiness, if_it_answers, readiness
from ingest.operating import selectors
from ingest.verifying.selectors import last_verification


def _gauge(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    gauge = GaugeMetricFamily(f"cwrportal_{name}", meaning, labels=[label])
    for key, value in values.items():
        gauge.add_metric([key], value)
    return gauge


def _of_the_parts(found: Readiness) -> Iterator[Metric]:
    yield _gauge("up", "Whether a part answers.", "part", found.parts)
    depths = {each.name: each.depth for each in found.queues}
    yield _gauge("queue_messages", "Messages that wait for a worker.", "queue", depths)
    ages = {each.name: each.age for each in found.queues}
    yield _gauge("queue_oldest_seconds", "How long the oldest has waited.", "queue", ages)
    workers = {name: sum(name in each.queues for each in found.processes) for name in depths}
    yield _gauge("workers", "Live workers that serve a queue.", "queue", workers)


def _from_the_database() -> list[Metric]:
    waits = selectors.longest_waits(timezone.now())
    found = [
        _gauge("uploads", "Files sent or checked.", "state", selectors.uploads_by_state()),
        _gauge("jobs", "Imports, exports and the like.", "state", selectors.jobs_by_state()),
        _gauge("unfinished_oldest_seconds", "Age of the oldest unfinished one.", "kind", waits),
        _gauge("transactions", "Of files sent.", "status", selectors.transactions_by_status()),
    ]
    if (last := last_verification()) and last.finished_at:
        problems, ended = last.problem_count, last.finished_at.timestamp()
        found += [
            GaugeMetricFamily("cwrportal_verify_problems", "Found by the last audit.", problems),
            GaugeMetricFamily("cwrportal_verify_timestamp_seconds", "When it ended.", ended),
        ]
    return found


def _from_the_cache() -> list[Metric]:
    times = HistogramMetricFamily("cwrportal_request_seconds", "Time to answer.", labels=["route"])
    for route, within, seconds in requests.timings():
        buckets = zip(map(floatToGoString, requests.BOUNDS), within, strict=True)
        times.add_metric([route], list(buckets), seconds)
    answers = CounterMetricFamily("cwrportal_responses", "Requests answered.", labels=["status"])
    for status, count in requests.responses().items():
        answers.add_metric([status], count)
    logged = CounterMetricFamily("cwrportal_faults", "Errors logged.", cache.get(faults.COUNT, 0))
    return [times, answers, logged]


class _Site(Collector):
    def collect(self) -> Iterator[Metric]:
        """What a part that is down would have told is left out, not given as zero."""
        yield from _of_the_parts(found := readiness())
        for part, read in (("database", _from_the_database), ("broker", _from_the_cache)):
            if found.parts[part]:
                yield from if_it_answers(read) or ()


def exposition() -> bytes:
    registry = CollectorRegistry()
    registry.register(_Site())
    return generate_latest(registry)
