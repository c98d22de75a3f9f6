"""The Celery application: `celery --app cwrportal.celery worker`."""

import gc
import os

from celery import Celery
from celery.signals import worker_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")

app = Celery("cwrportal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["ingest"])
app.set_default()  # For every thread of the web server, not only this one.


@worker_init.connect
def _collect_garbage_seldom(**_: object) -> None:
    """A chunk is many objects and no cycles. Searching them took a fifth of the time to register."""
    gc.freeze()
    gc.set_threshold(100_000, 2, 2)
