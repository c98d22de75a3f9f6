"""The cache when there is no Redis: one SQLite file that all processes share.

Throttles count here. Django's cache in files would not do: its `add` and `incr` read and then
write, and past 300 entries it drops a third at random, so a flood of attempts erases their count.
"""

import os
import pickle
import sqlite3
import time
from contextlib import suppress
from typing import Any

from django.core.cache.backends.base import DEFAULT_TIMEOUT, BaseCache

_SET_UP = """
    PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS entry (key TEXT PRIMARY KEY, value, expires REAL NOT NULL);
    CREATE INDEX IF NOT EXISTS by_expiry ON entry (expires);
"""
_LIVE = "key = ? AND expires > ?"


def _packed(value: Any) -> Any:
    """Counts stay numbers, so that SQLite can add to them."""
    return value if type(value) is int and abs(value) < 2**62 else pickle.dumps(value)


class SharedCache(BaseCache):
    """Django gives each thread an instance of its own."""

    def __init__(self, location: str, params: dict[str, Any]) -> None:
        super().__init__(params)
        self._path = location
        self._connections: dict[int, sqlite3.Connection] = {}  # By process: none crosses a fork.

    def _run(self, statement: str, *values: Any) -> list[Any]:
        if not (connection := self._connections.get(os.getpid())):
            connection = sqlite3.connect(self._path, timeout=30, isolation_level=None)
            with suppress(sqlite3.OperationalError):  # Another process is doing the same.
                connection.execute("PRAGMA journal_mode = WAL")
            connection.executescript(_SET_UP)
            self._connections[os.getpid()] = connection
        return connection.execute(statement, values).fetchall()

    def _live(self, key: str, version: int | None) -> tuple[str, float]:
        return self.make_and_validate_key(key, version), time.time()

    def _expiry(self, timeout: Any) -> float:
        expires = self.get_backend_timeout(timeout)
        return float("inf") if expires is None else expires

    def _store(self, how: str, key: str, value: Any, timeout: Any, version: int | None) -> bool:
        key, now = self._live(key, version)
        self._run("DELETE FROM entry WHERE expires <= ?", now)
        insert = f"INSERT OR {how} INTO entry VALUES (?, ?, ?) RETURNING 1"
        return bool(self._run(insert, key, _packed(value), self._expiry(timeout)))

    def add(
        self, key: str, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None
    ) -> bool:
        return self._store("IGNORE", key, value, timeout, version)

    def set(
        self, key: str, value: Any, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None
    ) -> None:
        self._store("REPLACE", key, value, timeout, version)

    def get(self, key: str, default: Any = None, version: int | None = None) -> Any:
        for (value,) in self._run(
            f"SELECT value FROM entry WHERE {_LIVE}", *self._live(key, version)
        ):
            return pickle.loads(value) if isinstance(value, bytes) else value
        return default

    def incr(self, key: str, delta: int = 1, version: int | None = None) -> int:
        update = f"UPDATE entry SET value = value + ? WHERE {_LIVE} RETURNING value"
        for (count,) in self._run(update, delta, *self._live(key, version)):
            return int(count)
        raise ValueError(f"{key!r} is not in the cache.")

    def touch(self, key: str, timeout: Any = DEFAULT_TIMEOUT, version: int | None = None) -> bool:
        update = f"UPDATE entry SET expires = ? WHERE {_LIVE} RETURNING 1"
        return bool(self._run(update, self._expiry(timeout), *self._live(key, version)))

    def delete(self, key: str, version: int | None = None) -> bool:
        delete = f"DELETE FROM entry WHERE {_LIVE} RETURNING 1"
        return bool(self._run(delete, *self._live(key, version)))

    def clear(self) -> None:
        self._run("DELETE FROM entry")
