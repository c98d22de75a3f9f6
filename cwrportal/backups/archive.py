"""The file: a tar whose first member describes it, and whose last is the checksum of all before.

backup.json                     the format, the version, the migrations and the tables' columns
files/PATH                      a stored file; of two with one path, the later counts
tables/TABLE/NUMBER.jsonl.gz    rows, a JSON array on each line
keys/PATH                       a key from the data folder
end.json                        the count and last id of each table
sha256
"""

import hashlib
import io
import json
import tarfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

FORMAT = 1
HEAD, END, CHECKSUM = "backup.json", "end.json", "sha256"
BLOCK = 1 << 20


class Refused(Exception):
    """The message gives the cause and the cure."""


class Damaged(Refused):
    def __init__(self, cause: str) -> None:
        super().__init__(f"it is damaged, or no backup of cwrportal: {cause}. Use another copy.")


class Member(io.RawIOBase):
    """Hashes what is read through it."""

    def __init__(self, name: str, source: IO[bytes]) -> None:
        self.name, self._source, self._hash = name, source, hashlib.sha256()

    def read(self, size: int = -1) -> bytes:
        self._hash.update(data := self._source.read(size))
        return data

    def sha256(self) -> str:
        """Reads whatever is left."""
        while self.read(BLOCK):
            pass
        return self._hash.hexdigest()

    def line(self) -> bytes:
        """What it adds to the checksum, as `sha256sum` would print it."""
        return f"{self.sha256()}  {self.name}\n".encode(errors="surrogateescape")


class Writer:
    def __init__(self, tar: tarfile.TarFile) -> None:
        self._tar, self.checksum = tar, hashlib.sha256()

    def add(self, name: str, source: IO[bytes]) -> None:
        entry = tarfile.TarInfo(name)
        source.seek(0, io.SEEK_END)
        entry.size, entry.mode, entry.mtime = source.tell(), 0o600, int(time.time())
        source.seek(0)
        self._tar.addfile(entry, member := Member(name, source))
        self._tar.members.clear()  # type: ignore[attr-defined]  # It would keep them all.
        self.checksum.update(member.line())

    def add_json(self, name: str, value: Any) -> None:
        self.add(name, io.BytesIO(json.dumps(value).encode()))


@contextmanager
def writing(out: IO[bytes]) -> Iterator[Writer]:
    with tarfile.open(fileobj=out, mode="w") as tar:
        yield (writer := Writer(tar))
        writer.add(CHECKSUM, io.BytesIO(writer.checksum.hexdigest().encode()))


def members(path: Path) -> Iterator[Member]:
    """Each is valid until the next. Raises Damaged, at the latest after the last."""
    checksum = hashlib.sha256()
    try:
        with tarfile.open(path, "r:") as tar:
            while entry := tar.next():
                tar.members.clear()  # type: ignore[attr-defined]
                if not entry.isfile() or {"", ".", ".."} & set(entry.name.split("/")):
                    raise Damaged(f"it holds {entry.name!r}")
                source = tar.extractfile(entry)
                assert source
                if entry.name == CHECKSUM:
                    if source.read(BLOCK) != checksum.hexdigest().encode():
                        raise Damaged("its checksum is wrong")
                    return
                if entry.offset_data + entry.size > path.stat().st_size:
                    break
                yield (member := Member(entry.name, source))
                checksum.update(member.line())
    except tarfile.TarError as error:
        raise Damaged(f"it is no whole, uncompressed tar file ({error})") from None
    raise Damaged("it is cut short")
