"""A token's minute starts with its first request. The count is in the cache, for all processes."""

import time
from typing import TYPE_CHECKING

from django.conf import settings
from django.core.cache import cache as shared
from django.core.cache.backends.base import BaseCache
from django.core.cache.backends.locmem import LocMemCache
from redis import RedisError
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

if TYPE_CHECKING:
    from rest_framework.views import APIView

MINUTE = 60
_OWN = LocMemCache("api", {"OPTIONS": {"MAX_ENTRIES": 10_000}})


def count_request(token_id: int, now: float) -> float:
    """The seconds that the token must wait: 0 while it is within its limit."""
    try:
        return _count(shared, token_id, now)
    except RedisError:  # Each process counts for itself meanwhile.
        return _count(_OWN, token_id, now)


def _count(cache: BaseCache, token_id: int, now: float) -> float:
    opened = f"api:{token_id}:opened"
    since: float | None = cache.get(opened)
    if since is None or now - since >= MINUTE:
        # Requests that come together agree on the first one's time.
        since = cache.get_or_set(f"{opened}:after:{since}", now, MINUTE) or now
        cache.set(opened, since, 2 * MINUTE)
    used = f"api:{token_id}:used:{since}"
    try:
        count = cache.incr(used)
    except ValueError:
        count = 1 if cache.add(used, 1, 2 * MINUTE) else cache.incr(used)
    return min(since + MINUTE - now, MINUTE) if count > settings.API_REQUESTS_A_MINUTE else 0


class TokenThrottle(BaseThrottle):
    def allow_request(self, request: Request, view: "APIView") -> bool:
        self._wait = count_request(request.auth.pk, time.time())
        return not self._wait

    def wait(self) -> float:
        return self._wait
