"""The cache when there is a Redis."""

import time
from typing import Any

import redis
from django.core.cache.backends import redis as base

REST_SECONDS = 10
_timed_out_at: dict[str, float] = {}  # By address, for all threads of the process.


class _Redis(redis.Redis):
    """A request asks the cache several times, and would wait for a silent Redis each time."""

    def execute_command(self, *arguments: Any, **options: Any) -> Any:
        place = self.connection_pool.connection_kwargs
        address = f"{place.get('host') or place.get('path')}:{place.get('port')}"
        if time.monotonic() - _timed_out_at.get(address, -REST_SECONDS) < REST_SECONDS:
            raise redis.ConnectionError("Redis has just timed out, and was not asked again.")
        try:
            return super().execute_command(*arguments, **options)  # type: ignore[no-untyped-call]
        except redis.TimeoutError:
            _timed_out_at[address] = time.monotonic()
            raise


class _Client(base.RedisCacheClient):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._client = _Redis


class RedisCache(base.RedisCache):
    def __init__(self, server: str, params: dict[str, Any]) -> None:
        super().__init__(server, params)
        self._class = _Client
