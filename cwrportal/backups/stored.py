"""What an installation keeps besides its database."""

import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from django.core.files.storage import default_storage
from django.utils.crypto import salted_hmac

SECRET_KEY = "secret-key"
KEYS = (SECRET_KEY, "sftp/host_*_key")  # In the data folder.


def stored_files(folder: str = "") -> Iterator[str]:
    with suppress(FileNotFoundError):  # It was removed just now.
        folders, files = default_storage.listdir(folder)
        yield from (folder + name for name in sorted(files) if name and not name.startswith("."))
        for name in sorted(folders):
            yield from stored_files(f"{folder}{name}/")


def is_a_key(name: str) -> bool:
    return any(Path("/", name).match(f"/{pattern}") for pattern in KEYS)


def fingerprint(key: str) -> str:
    return salted_hmac("backup", "", secret=key, algorithm="sha256").hexdigest()[:16]


class Notes:
    """A text for each of any number of files, kept on disk."""

    def __init__(self) -> None:
        self._notes = sqlite3.connect("")
        self._notes.execute("CREATE TABLE note (name PRIMARY KEY, text) WITHOUT ROWID")

    def __setitem__(self, name: str, text: str) -> None:
        self._notes.execute("REPLACE INTO note VALUES (?, ?)", [name, text])

    def __getitem__(self, name: str) -> str:
        """Blank if there is none."""
        found = self._notes.execute("SELECT text FROM note WHERE name = ?", [name]).fetchone()
        return str(found[0]) if found else ""

    def __len__(self) -> int:
        return int(self._notes.execute("SELECT count(*) FROM note").fetchone()[0])

    def close(self) -> None:
        self._notes.close()
