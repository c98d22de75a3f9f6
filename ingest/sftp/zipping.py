from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.conf import settings
from django.core.files.storage import default_storage


@contextmanager
def zipped(path: str, name: str, at: datetime, on_block: Callable[[], None]) -> Iterator[IO[bytes]]:
    """A stored file in a zip of its own: the same bytes each time."""
    inside = ZipInfo(name, at.astimezone(UTC).timetuple()[:6])
    inside.compress_type, inside.external_attr = ZIP_DEFLATED, 0o644 << 16
    inside.file_size = default_storage.size(path)  # It decides whether Zip64 is needed.
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        with (
            default_storage.open(path) as plain,
            ZipFile(file, "w") as archive,
            archive.open(inside, "w") as out,
        ):
            while block := plain.read(1 << 20):
                out.write(block)
                on_block()
        file.seek(0)
        yield file
