"""The steps that a worker can be woken for. A message names a step; the database says what is due."""

from typing import NamedTuple

from ingest.jobs.queues import wake_worker


class Step(NamedTuple):
    task: str
    id: int  # A society's for REGISTER, a chunk's for READ_AHEAD, otherwise a submission's.
    is_small: bool


SCAN, CHECK, REGISTER, REPLY = (f"ingest.{name}" for name in ("scan", "check", "register", "reply"))
READ_AHEAD = "ingest.read_ahead"  # REGISTER, begun early.


def wake(*steps: Step) -> None:
    for step in steps:
        wake_worker(step.task, is_small=step.is_small, id=step.id)
