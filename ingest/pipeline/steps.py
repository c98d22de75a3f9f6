"""The steps that a worker can be woken for. A message names a step; the database says what is due."""

from functools import partial
from typing import NamedTuple

from celery import current_app
from django.db import transaction


class Step(NamedTuple):
    task: str
    id: int  # A society's for REGISTER, otherwise a submission's.


SCAN, CHECK, REGISTER, REPLY = (f"ingest.{name}" for name in ("scan", "check", "register", "reply"))


def wake(*steps: Step) -> None:
    """Once the current transaction commits. If the broker is down, the sweeper will try again."""
    for step in steps:
        send = partial(current_app.send_task, step.task, kwargs={"id": step.id})
        transaction.on_commit(lambda send=send: send(), robust=True)  # type: ignore[misc]
