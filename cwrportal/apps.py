import logging
from importlib import import_module

from django.apps import AppConfig


class CwrportalConfig(AppConfig):
    name = "cwrportal"

    def ready(self) -> None:
        import_module("cwrportal.celery")  # So that whatever queues a task uses our broker.
        for name in ("heartbeats", "queues"):  # They listen to Celery's signals.
            import_module(f"cwrportal.monitoring.{name}")
        logging.captureWarnings(True)  # So that they take the log's format.
