"""Provisioning takes two hundred queries, so a process does it once and then copies the rows."""

from django.apps import apps
from django.db import connection, transaction
from django_scopes import scopes_disabled

from works.provisioning.plan import read_plan
from works.provisioning.services import provision
from works.tenants.models import Tenant, User


class Provisioned:
    def __init__(self, plan):
        self._plan, self._tokens, self._inserts = plan, None, []

    @scopes_disabled()
    def install(self):
        """As `provision`, it gives each email's token."""
        if Tenant.objects.exists() or User.objects.exists():  # The copied keys could be taken.
            return provision(read_plan(self._plan))
        if self._tokens is None:
            self._tokens = provision(read_plan(self._plan))
            self._inserts = list(_inserts())
        else:
            with transaction.atomic(), connection.cursor() as cursor:
                for sql, values in self._inserts:
                    cursor.execute(sql, values)
        return dict(self._tokens)


def _inserts():
    """A statement for each of our tables that has rows."""
    quote = connection.ops.quote_name
    for model in apps.get_models(include_auto_created=True):
        table, fields = model._meta, model._meta.local_concrete_fields
        if table.proxy or table.app_label in ("auth", "contenttypes"):  # Django fills those.
            continue
        if rows := list(model._base_manager.all()):
            columns = ", ".join(quote(field.column) for field in fields)
            places = ", ".join([f"({', '.join(['%s'] * len(fields))})"] * len(rows))
            values = [
                field.get_db_prep_save(field.value_from_object(row), connection)
                for row in rows
                for field in fields
            ]
            yield f"INSERT INTO {quote(table.db_table)} ({columns}) VALUES {places}", values
