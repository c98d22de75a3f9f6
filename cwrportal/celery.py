"""The Celery application: `celery --app cwrportal.celery worker`."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from celery import Celery, Task
from celery.signals import import_modules, task_prerun, worker_init
from django.db import close_old_connections

from cwrportal.right_of_way import giving_way, going_first
from ingest.jobs.queues import is_quick

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # They would load every page and the API.

if TYPE_CHECKING:
    _Task = Task[Any, Any]
else:
    _Task = Task


@contextmanager
def _leaving_garbage() -> Iterator[None]:
    """A chunk is many objects and few cycles. Searching them is cheap only once it is gone."""
    usual = gc.get_threshold()
    gc.set_threshold(400_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class _InItsTurn(_Task):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        with going_first() if is_quick() else giving_way(), _leaving_garbage():
            return self.run(*args, **kwargs)


@import_modules.connect  # Before there is an app, whose own listener loads Django.
def _collect_garbage_seldom(**_: object) -> None:
    """Loading makes many objects, and little garbage."""
    gc.set_threshold(100_000, 2, 2)


app = Celery("cwrportal", task_cls=_InItsTurn)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["ingest"])
app.set_default()  # For every thread of the web server, not only this one.


@worker_init.connect
def _keep_what_is_loaded(**_: object) -> None:
    gc.freeze()
    gc.set_threshold(5000, 2, 10)


@worker_init.connect
def _renew_connections_as_requests_do(**_: object) -> None:
    task_prerun.connect(lambda **_: close_old_connections(), weak=False)
