"""How many messages wait in the broker, and for how long."""

import json
import time
from typing import Any, NamedTuple

from celery import current_app, signals
from django.conf import settings
from redis import Redis


class Queue(NamedTuple):
    name: str
    depth: int
    age: float  # Of its oldest message, in seconds.


@signals.before_task_publish.connect
def _stamp(headers: dict[str, Any], **_: object) -> None:
    headers["sent_at"] = time.time()


def queue_names() -> list[str]:
    return list(current_app.amqp.queues)


def _since(moment: float | None) -> float:
    return max(time.time() - moment, 0) if moment else 0


def _in_redis(client: Any, name: str) -> Queue:
    depth, oldest = client.pipeline().llen(name).lindex(name, -1).execute()
    return Queue(name, depth, _since(oldest and json.loads(oldest)["headers"].get("sent_at")))


def _in_folder(name: str) -> Queue:
    """`cwrportal.broker` starts each message's name with its time."""
    names = [path.name for path in (settings.HOME / "broker").iterdir()]
    times = [int(each.partition("_")[0]) / 1e9 for each in names if each.endswith(f".{name}.msg")]
    return Queue(name, len(times), _since(min(times, default=None)))


def queues() -> list[Queue]:
    """Raises if the broker does not answer."""
    if not (url := settings.CELERY_BROKER_URL).startswith("redis"):
        return [_in_folder(name) for name in queue_names()]
    with Redis.from_url(url, socket_timeout=2, socket_connect_timeout=2, retry=None) as client:
        return [_in_redis(client, name) for name in queue_names()]
