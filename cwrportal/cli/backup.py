"""`cwrportal backup`."""

import os
from argparse import Namespace
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.db import DatabaseError

from cwrportal.backups.saving import back_up
from cwrportal.cli.startup import start_migrated
from ingest.uploads.outages import StorageDown


def run(options: Namespace) -> int:
    path: Path = options.file
    if os.path.lexists(path):
        raise SystemExit(f"cwrportal backup: {path} exists. Name a new file.")
    start_migrated("backup")
    try:
        with NamedTemporaryFile(dir=path.parent, prefix=".part-", delete=False) as part:
            try:
                totals = back_up(part, with_keys=not options.without_keys)
                part.flush()
                os.fsync(part.fileno())
                Path(part.name).rename(path)  # It appears whole or not at all.
            finally:
                Path(part.name).unlink(missing_ok=True)
    except (OSError, DatabaseError, StorageDown) as error:
        raise SystemExit(f"cwrportal backup: {path} was not written: {error}") from None
    print(f"{path} holds {totals}, in {path.stat().st_size / 1e6:,.1f} MB.")
    return 0
