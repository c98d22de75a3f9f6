"""What the commands that need Django do first."""

import fcntl
import gc
import os

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor


def start_django(command: str, *, migrate: bool = True) -> None:
    """Load the settings and migrate, or exit saying why not."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cwrportal.settings")
    os.umask(0o077)  # The data folder may be one that others can enter.
    gc.set_threshold(100_000)  # Loading and migrating make many objects, and little garbage.
    try:
        django.setup()
        connection.ensure_connection()
    except OperationalError as error:
        cure = "Check DATABASE_URL, and that the server is running."
        raise SystemExit(
            f"cwrportal {command}: cannot open the database: {error}\n{cure}"
        ) from None
    except OSError as error:
        cure = "Set CWRPORTAL_HOME to a folder that you can write to."
        raise SystemExit(
            f"cwrportal {command}: {error.filename}: {error.strerror}. {cure}"
        ) from None
    except (ImproperlyConfigured, ValueError) as error:
        raise SystemExit(f"cwrportal {command}: a setting is wrong: {error}") from None
    if not migrate:
        return
    with (settings.HOME / "migrate.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # `provision` may be started beside `serve`.
        call_command("migrate", interactive=False, verbosity=0)


def start_migrated(command: str) -> None:
    """For what may run on many machines at once, and so leaves migrating to another command."""
    start_django(command, migrate=False)
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise SystemExit(
            f"cwrportal {command}: the database is empty, or of an earlier version. Set "
            "CWRPORTAL_HOME and DATABASE_URL as for the site, or run `cwrportal migrate`."
        )
    connection.close()
