"""Gathers the subjects' Celery tasks, where Celery looks for them."""

import ingest.parties.tasks
import ingest.pipeline.tasks  # noqa: F401
