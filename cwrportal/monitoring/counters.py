"""Counts that every process adds to. They live in the cache, so a restart of Redis resets them."""

from django.core.cache import cache


def add_to(key: str, amount: int = 1) -> int:
    try:
        return int(cache.incr(key, amount))
    except ValueError:
        cache.add(key, 0, timeout=None)
        return int(cache.incr(key, amount))
