"""Where sheets are kept, and reading one inside a job."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from tempfile import TemporaryFile
from typing import IO
from uuid import uuid4

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage

from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Row
from ingest.jobs.running import Turn
from ingest.sheets.models import SheetImport

_MOST_UNZIPPED = 10  # Times the limit on a file.


@contextmanager
def scratch_file() -> Iterator[IO[bytes]]:
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        yield file


def keep(publisher_id: int, file: IO[bytes]) -> str:
    file.seek(0)
    return default_storage.save(f"sheets/{publisher_id}/{uuid4().hex}", File(file))


def rows_of(sheet: SheetImport, turn: Turn) -> Iterator[Row]:
    """Raises Unreadable."""
    limits = replace(settings.LIMITS, file_size=settings.SHEET_SIZE * _MOST_UNZIPPED)
    with default_storage.open(sheet.path) as file:
        for row in read_rows(file, limits, most_rows=settings.SHEET_ROWS):
            turn.report(turn.job.done)
            yield row
