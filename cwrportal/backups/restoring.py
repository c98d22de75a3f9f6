"""Restores a backup into an empty installation.

The tables are made as they were when it was taken, and are migrated once they are filled. The rows
commit together and last, so a restore that was cut short can simply be run again.
"""

import gzip
import hashlib
import json
import shutil
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple

from django.apps import apps
from django.apps.registry import Apps
from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from cwrportal.backups.archive import BLOCK, END, FORMAT, HEAD, Damaged, Member, Refused, members
from cwrportal.backups.saving import Totals
from cwrportal.backups.stored import SECRET_KEY, Notes, fingerprint, is_a_key, stored_files
from cwrportal.backups.tables import Table, loading, run, tables_in
from works.tenants.models import Tenant, User

Migrations = list[tuple[str, str]]


class Restored(NamedTuple):
    totals: Totals
    as_of: str
    has_its_key: bool  # Without it, stored secrets cannot be read.


def restore(path: Path) -> Restored:
    """Raises Refused."""
    _require_no_rows()
    with closing(Notes()) as missing:
        head, end = _read_through(path, missing)
        migrations = [(app, name) for app, name in head["migrations"]]
        tables = tables_in(_models_after(migrations, head["version"]))
        if head["columns"] != {name: each.columns for name, each in tables.items()}:
            raise Refused(
                f"its tables are not those that this version knows of cwrportal {head['version']}. "
                "Restore it with the very build that made it."
            )
        _pass_over_files_in_place(missing)
        _make_tables(migrations)
        _load(path, tables, missing, end)
        totals = Totals(sum(end["rows"].values()), len(missing))
    call_command("migrate", interactive=False, verbosity=0)
    return Restored(totals, end["at"], head["key"] in map(fingerprint, settings.ENCRYPTION_KEYS))


def _require_no_rows() -> None:
    present = connection.introspection.table_names()
    for table in map(Table, (Tenant, User)):
        if table.name in present and run(f"SELECT 1 FROM {table.sql_name} LIMIT 1"):
            raise Refused(
                "this installation has tenants or users, and a restore replaces none. "
                "Set CWRPORTAL_HOME to a new folder, or DATABASE_URL to a new database."
            )


def _json(member: Member) -> dict[str, Any]:
    try:
        return dict(json.loads(member.read(BLOCK * 16)))
    except (ValueError, TypeError, RecursionError):
        raise Damaged(f"{member.name} cannot be read") from None


def _read_through(path: Path, checksums: Notes) -> tuple[dict[str, Any], dict[str, Any]]:
    """Finds any damage before anything is changed. Gives the head and the end."""
    head: dict[str, Any] = {}
    end: dict[str, Any] = {}
    for member in members(path):
        kind, _, name = member.name.partition("/")
        if not head:
            if member.name != HEAD or "format" not in (head := _json(member)):
                raise Damaged(f"it does not start with {HEAD}")
            if head["format"] != FORMAT:
                raise _newer(head.get("version"))
        elif member.name == END:
            end = _json(member)
        elif kind == "files":
            checksums[name] = member.sha256()
        elif kind != "tables" and not (kind == "keys" and is_a_key(name)):
            raise Damaged(f"it holds {member.name!r}")
    if not end:
        raise Damaged(f"it has no {END}")
    return head, end


def _newer(version: object) -> Refused:
    return Refused(f"it is from a newer cwrportal ({version}). Upgrade this one, then restore.")


def _models_after(migrations: Migrations, version: str) -> Apps:
    loader = MigrationLoader(None, replace_migrations=False)
    if not set(migrations) <= set(loader.graph.nodes):
        raise _newer(version)
    if set(migrations) == set(loader.graph.nodes):
        return apps
    return loader.project_state(migrations).apps


def _pass_over_files_in_place(missing: Notes) -> None:
    """They are there when only the database is replaced, or after a restore that was cut short."""
    for name in stored_files():
        with default_storage.open(name) as file:
            digest = hashlib.sha256()
            for block in file.chunks():
                digest.update(block)
        if missing[name] != digest.hexdigest():
            raise Refused(
                f"the storage holds {name}, which the backup has not, or not with those bytes. "
                "Restore into an empty storage, or stop the site and take a new backup."
            )
        missing[name] = ""


def _make_tables(migrations: Migrations) -> None:
    if not set(MigrationRecorder(connection).applied_migrations()) <= set(migrations):
        _drop_tables()  # The installation is empty, but has been migrated further than the backup.
    executor = MigrationExecutor(connection)
    targets = executor.loader.graph.leaf_nodes()
    plan = [
        (each, is_backwards)
        for each, is_backwards in executor.migration_plan(targets)
        if (each.app_label, each.name) in migrations
    ]
    executor.migrate(targets, plan)


def _drop_tables() -> None:
    ours = {*tables_in(apps), "django_migrations"} & {*connection.introspection.table_names()}
    with connection.schema_editor() as editor:
        for name in ours:
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})


def _load(path: Path, tables: dict[str, Table], missing: Notes, end: dict[str, Any]) -> None:
    place, keys = "", {}
    try:
        with loading(tables):
            _require_no_rows()
            for table in tables.values():  # Migrating made content types, with other ids.
                run(f"DELETE FROM {table.sql_name}")
            for member in members(path):
                kind, _, name = (place := member.name).partition("/")
                if kind == "tables":
                    tables[name.partition("/")[0]].insert(
                        gzip.decompress(member.read()).splitlines()
                    )
                elif kind == "files" and missing[name]:
                    _store(name, member, missing[name])
                elif kind == "keys":
                    keys[name] = member.read()
            place = "a foreign key"
            for name, table in tables.items():
                table.go_on_after(end["last_ids"][name])
            _put_keys_in_place(keys)
    except (DataError, IntegrityError) as error:
        raise Refused(
            f"this database does not take {place}: {str(error).strip()}\nNo row was restored. "
            "Mend that row where it came from, and take a new backup."
        ) from None


def _store(name: str, member: Member, checksum: str) -> None:
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        shutil.copyfileobj(member, file, BLOCK)
        if member.sha256() == checksum:  # Else a later copy follows.
            file.seek(0)
            default_storage.save(name, File(file))


def _put_keys_in_place(keys: dict[str, bytes]) -> None:
    for name, key in keys.items():
        (path := settings.HOME / name).parent.mkdir(mode=0o700, exist_ok=True)
        path.touch(mode=0o600)
        path.write_bytes(key)
        if name == SECRET_KEY and not settings.SECRET_KEY_IS_GIVEN:
            settings.ENCRYPTION_KEYS[-1] = key.decode()  # As it will be from the next start.
