"""Two queues. Every worker serves both in turn, but for one that is kept for the quick queue.

Only work that is sure to be short is quick, so that worker is never held for long.
"""

from typing import Any

from celery import current_app, current_task
from django.db import transaction

QUICK, BULK = "quick", "bulk"


def wake_worker(task: str, *, is_small: bool = False, **arguments: Any) -> None:
    """Once the current transaction commits. If the broker is down, a sweeper will try again."""
    queue = QUICK if is_small else BULK
    transaction.on_commit(
        lambda: current_app.send_task(task, kwargs=arguments, queue=queue), robust=True
    )


def is_quick() -> bool:
    """Whether the running task came by the quick queue."""
    delivery = current_task.request.delivery_info if current_task else None
    return bool(delivery and delivery.get("routing_key") == QUICK)
