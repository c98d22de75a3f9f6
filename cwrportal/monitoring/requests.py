"""Gives each request an id, logs it, and counts its time."""

import logging
import re
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache as once
from itertools import accumulate
from typing import Any, NamedTuple

from django.core.cache import cache
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLResolver, get_resolver
from structlog.contextvars import bind_contextvars, bound_contextvars, clear_contextvars

from cwrportal.monitoring.counters import add_to

Handler = Callable[[HttpRequest], HttpResponseBase]
BOUNDS = (0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, float("inf"))  # Seconds.
STATUSES = ("2xx", "3xx", "4xx", "5xx")
OTHER = "other"  # Static files, and paths that lead nowhere.
_AN_ID = re.compile(r"[A-Za-z0-9._-]{8,64}")
log = logging.getLogger(__name__)


def observe_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        given, began = request.headers.get("X-Request-ID", ""), time.perf_counter()
        bind_contextvars(request_id=(key := given if _AN_ID.fullmatch(given) else uuid.uuid4().hex))
        try:
            response = get_response(request)
            response["X-Request-ID"] = key
            _note(request, response.status_code, time.perf_counter() - began)
            return response
        finally:
            clear_contextvars()

    return middleware


def _note(request: HttpRequest, status: int, seconds: float) -> None:
    """By the route's name, since a path may hold the key of an invitation."""
    match = request.resolver_match
    route = match.view_name if match and match.url_name else OTHER
    with bound_contextvars(route=route, status=status, ms=round(seconds * 1000)):
        log.info("%s answered", request.method)
    with suppress(Exception):  # The cache is down, which is no reason to fail the request.
        add_to(f"requests:{route}:{next(each for each in BOUNDS if seconds <= each)}")
        add_to(f"requests:{route}:microseconds", round(seconds * 1e6))
        add_to(f"responses:{status // 100}xx")


def _names(patterns: Iterable[Any], prefix: str) -> Iterator[str]:
    for each in patterns:
        if isinstance(each, URLResolver):
            inner = f"{prefix}{each.namespace}:" if each.namespace else prefix
            yield from _names(each.url_patterns, inner)
        elif each.name:
            yield prefix + each.name


@once
def _routes() -> list[str]:
    return sorted({OTHER, *_names(get_resolver().url_patterns, "")})


class Timing(NamedTuple):
    route: str
    within: list[int]  # Requests that took no longer than each of BOUNDS.
    seconds: float


def timings() -> Iterator[Timing]:
    """Of every web process, for the routes that have been asked for."""
    for key, total in cache.get_many([f"requests:{r}:microseconds" for r in _routes()]).items():
        stem = key.removesuffix(":microseconds")
        counts = cache.get_many(keys := [f"{stem}:{each}" for each in BOUNDS])
        within = list(accumulate(counts.get(each, 0) for each in keys))
        yield Timing(stem.removeprefix("requests:"), within, total / 1e6)


def responses() -> dict[str, int]:
    return {each: cache.get(f"responses:{each}", 0) for each in STATUSES}
