"""Signs of life from workers and the schedule. A thread gives them, so a long task is no silence."""

import socket
import threading
import uuid
from contextlib import suppress
from datetime import datetime
from typing import Any, NamedTuple

from celery import signals
from django.core.cache import cache
from django.utils import timezone
from structlog.contextvars import bind_contextvars, clear_contextvars

BEAT_SECONDS, SILENT_SECONDS = 5, 20
_SLOTS = [f"heartbeat:{slot}" for slot in range(256)]  # A cache cannot list its keys.


class Process(NamedTuple):
    key: str
    name: str
    queues: tuple[str, ...]  # None for the schedule.
    task: str = ""
    since: datetime | None = None


class Heart:
    def __init__(self) -> None:
        self.process = Process("", "", ())
        self._slot = ""
        self._stopped = threading.Event()

    def start(self, name: str, queues: tuple[str, ...] = ()) -> None:
        self.process = Process(uuid.uuid4().hex, name, queues)
        threading.Thread(target=self._run, name="heartbeat", daemon=True).start()

    def _run(self) -> None:
        while not self._stopped.is_set():
            with suppress(Exception):  # The cache is down, which readiness reports.
                self.beat()
            self._stopped.wait(BEAT_SECONDS)

    def _has_its_slot(self) -> bool:
        return bool(self._slot and cache.get(self._slot, [None])[0] == self.process.key)

    def beat(self) -> None:
        sign = tuple(self.process)
        if self._has_its_slot():
            cache.set(self._slot, sign, SILENT_SECONDS)
        else:
            self._slot = next(
                (each for each in _SLOTS if cache.add(each, sign, SILENT_SECONDS)), ""
            )

    def stop(self) -> None:
        self._stopped.set()
        with suppress(Exception):
            if self._has_its_slot():
                cache.delete(self._slot)


def live_processes() -> list[Process]:
    found = map(Process._make, cache.get_many(_SLOTS).values())
    return sorted(found, key=lambda each: (not each.queues, each.name))


_heart = Heart()


@signals.worker_ready.connect
def _worker_is_ready(sender: Any, **_: object) -> None:
    _heart.start(sender.hostname, tuple(sender.app.amqp.queues.consume_from))


@signals.beat_init.connect
def _schedule_is_ready(**_: object) -> None:
    _heart.start(f"schedule@{socket.gethostname()}")


@signals.worker_shutdown.connect
def _worker_ends(**_: object) -> None:
    _heart.stop()


@signals.task_prerun.connect
def _task_begins(task: Any, **_: object) -> None:
    bind_contextvars(task=task.name)
    _heart.process = _heart.process._replace(task=task.name, since=timezone.now())


@signals.task_postrun.connect
def _task_ends(**_: object) -> None:
    clear_contextvars()
    _heart.process = _heart.process._replace(task="", since=None)
