"""Where files are kept."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO, Any

from django.core.files.storage import FileSystemStorage, default_storage

PARTS = ".parts"  # The folder of files that are being written.


def delete_folder(folder: str) -> None:
    """With its files. It may never have been made, or a late worker may be adding to it."""
    with suppress(FileNotFoundError):
        for name in default_storage.listdir(folder)[1]:
            default_storage.delete(f"{folder}/{name}")
    with suppress(OSError):
        default_storage.delete(folder)


class AtomicFileStorage(FileSystemStorage):
    """A file appears whole or not at all, and saving it again replaces it.

    Every task may run twice, even at once, and each run writes the same bytes to the same name.
    """

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: IO[Any]) -> str:
        path = Path(self.path(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        (parts := Path(self.path(PARTS))).mkdir(exist_ok=True)
        with NamedTemporaryFile(dir=parts, delete=False) as part:
            try:
                content.seek(0)
                shutil.copyfileobj(content, part)
                part.flush()
                os.fsync(part.fileno())
                Path(part.name).replace(path)
            finally:
                Path(part.name).unlink(missing_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)  # Or a power cut could keep the row that names it, and not the name.
        finally:
            os.close(folder)
        return name
