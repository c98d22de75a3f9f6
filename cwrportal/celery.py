"""The Celery application: `celery --app cwrportal.celery worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")

app = Celery("cwrportal")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks(["ingest"])
app.set_default()  # For every thread of the web server, not only this one.
