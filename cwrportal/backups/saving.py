"""Backs up an installation, which may be running.

A file is stored before the row that names it, so those listed after the database's moment has been
fixed are all that its rows name. Most are copied beforehand, which keeps that moment short and
leaves little time for a file to be removed before it is copied.
"""

import gzip
from collections.abc import Iterator
from contextlib import closing
from importlib.metadata import version
from io import BytesIO
from typing import IO, NamedTuple

from django.apps import apps
from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from cwrportal.backups.archive import END, FORMAT, HEAD, Writer, writing
from cwrportal.backups.stored import KEYS, Notes, fingerprint, stored_files
from cwrportal.backups.tables import Table, one_moment, tables_in

PART_SIZE = 2 << 20


class Totals(NamedTuple):
    rows: int
    files: int

    def __str__(self) -> str:
        return f"{self.rows:,} rows and {self.files:,} files"


def back_up(out: IO[bytes], *, with_keys: bool = True) -> Totals:
    tables = tables_in(apps)
    head = {
        "format": FORMAT,
        "version": version("cwrportal"),
        "key": fingerprint(settings.ENCRYPTION_KEYS[0]),
        "migrations": sorted(MigrationRecorder(connection).applied_migrations()),
        "columns": {name: each.columns for name, each in tables.items()},
    }
    with writing(out) as archive, closing(Notes()) as copied:
        archive.add_json(HEAD, head)
        _copy_new_files(archive, copied)
        with one_moment():
            at = timezone.now().isoformat(timespec="seconds")
            _copy_new_files(archive, copied)
            rows = {name: _copy_rows(archive, each) for name, each in tables.items()}
            last_ids = {name: each.last_id() for name, each in tables.items()}
        for path in (each for pattern in KEYS * with_keys for each in settings.HOME.glob(pattern)):
            archive.add(f"keys/{path.relative_to(settings.HOME)}", BytesIO(path.read_bytes()))
        archive.add_json(END, {"at": at, "rows": rows, "last_ids": last_ids})
        return Totals(sum(rows.values()), len(copied))


def _copy_new_files(archive: Writer, copied: Notes) -> None:
    for name in stored_files():
        try:
            if (changed := str(default_storage.get_modified_time(name))) == copied[name]:
                continue
            file = default_storage.open(name)
        except Exception:  # Storages differ in what they raise for one that was removed just now.
            if default_storage.exists(name):
                raise
            continue
        with file:
            archive.add(f"files/{name}", file)
        copied[name] = changed


def _parts(table: Table) -> Iterator[bytearray]:
    part = bytearray()
    for line in table.lines():
        part += line
        if len(part) >= PART_SIZE:
            yield part
            part = bytearray()
    if part:
        yield part


def _copy_rows(archive: Writer, table: Table) -> int:
    count = 0
    for number, part in enumerate(_parts(table), 1):
        packed = gzip.compress(part, compresslevel=1, mtime=0)
        archive.add(f"tables/{table.name}/{number:06}.jsonl.gz", BytesIO(packed))
        count += part.count(b"\n")
    return count
