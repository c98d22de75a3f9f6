"""A token's minute starts with its first request. The count is in the cache, for all processes."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from django.conf import settings
from django.core.cache import cache
from django.core.files import locks
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

if TYPE_CHECKING:
    from rest_framework.views import APIView

MINUTE = 60


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Redis counts atomically. The cache in files reads and then writes, and would lose counts."""
    if settings.REDIS_URL:
        yield
        return
    with (settings.HOME / "throttle.lock").open("ab") as file:
        locks.lock(file, locks.LOCK_EX)
        yield


def count_request(token_id: int, now: float) -> float:
    """The seconds that the token must wait: 0 while it is within its limit."""
    opened, used = f"api:{token_id}:opened", f"api:{token_id}:used"
    with _one_at_a_time():
        since: float | None = cache.get(opened)
        if since is None or now - since >= MINUTE:
            cache.set_many({opened: now, used: 0}, 2 * MINUTE)
            since = now
        try:
            count = cache.incr(used)
        except ValueError:  # The cache dropped it to make room.
            cache.set(used, count := 1, 2 * MINUTE)
    return min(since + MINUTE - now, MINUTE) if count > settings.API_REQUESTS_A_MINUTE else 0


class TokenThrottle(BaseThrottle):
    def allow_request(self, request: Request, view: "APIView") -> bool:
        self._wait = count_request(request.auth.pk, time.time())
        return not self._wait

    def wait(self) -> float:
        return self._wait
