from django.apps import AppConfig
from django.db.models.signals import post_migrate

from works.db import planner, text_index


class WorksConfig(AppConfig):
    name = "works"

    def ready(self) -> None:
        post_migrate.connect(text_index.install, sender=self)
        post_migrate.connect(planner.describe_tables, sender=self)
