from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate

from works.db import planner, text_index, unchecked


def _compile_no_queries(*, connection: Any, **_: Any) -> None:
    """PostgreSQL would, for any that it expects to be costly. Ours end sooner than that takes."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")


class WorksConfig(AppConfig):
    name = "works"

    def ready(self) -> None:
        post_migrate.connect(text_index.install, sender=self)
        post_migrate.connect(planner.describe_tables, sender=self)
        post_migrate.connect(unchecked.drop_checks, sender=self)
        connection_created.connect(_compile_no_queries)
