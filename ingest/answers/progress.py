"""What the two kinds of import have in common."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.core.files.storage import default_storage
from django.db.models import Count

from ingest.answers.models import FileImport
from ingest.answers.selectors import items_of
from ingest.jobs.running import Turn

MOST_WARNINGS = 50
_STEPS = 1000


class _Watched(io.RawIOBase):
    def __init__(self, file: IO[bytes], size: int, turn: Turn, share: range) -> None:
        self._file, self._size, self._turn, self._share = file, max(size, 1), turn, share

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        self._file.seek(offset, whence)
        return self._file.tell()

    def readinto(self, buffer: Any) -> int:
        done = self._share.start + len(self._share) * self._file.tell() // self._size
        self._turn.report(done, _STEPS)
        data = self._file.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def reading(imported: FileImport, turn: Turn, share: range = range(_STEPS)) -> Iterator[IO[bytes]]:
    """The file. Reading it keeps the job's lease, and moves its progress over `share` of 1,000."""
    with default_storage.open(imported.upload.path) as file:
        yield io.BufferedReader(_Watched(file, imported.upload.size, turn, share))


def warning(message: str, *, line: int = 0, edit: str = "", count: int = 1) -> dict[str, Any]:
    return {"line": line, "edit": edit, "message": message, "count": count}


def sum_up(imported: FileImport) -> None:
    items = items_of(imported).order_by()
    imported.fates = dict(items.values_list("fate").annotate(Count("pk")))
    imported.counts = {}
    for status, kind, count in items.values_list("status", "record_type").annotate(Count("pk")):
        imported.counts[status or kind] = imported.counts.get(status or kind, 0) + count
    imported.save(update_fields=["fates", "counts"])
