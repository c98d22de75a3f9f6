"""Opens a zip that anyone may have made."""

import errno
from typing import IO, Any, cast
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

LARGEST_LIST = 2 << 20  # Bytes in its list of members: some 30,000 of them.


class Unsafe(Exception):
    """It could not be unpacked in flat memory. The message says why."""


class _InSteps:
    """zipfile takes the list of members in one read, and then holds ten times its size."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def read(self, size: int = -1) -> bytes:
        if size > LARGEST_LIST:
            raise Unsafe("The zip's list of files is longer than the limit of 2 MiB.")
        return self._file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)


def open_zip(file: IO[bytes]) -> ZipFile:
    """Read its members 1 MiB at a time or less. None gives more than its stated size."""
    archive = ZipFile(cast("IO[bytes]", _InSteps(file)))
    # zipfile unpacks a block of any other kind whole, however much comes out.
    if any(each.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for each in archive.infolist()):
        raise Unsafe("The zip uses a compression other than Deflate.")
    return archive


def is_of_the_disk(error: Exception) -> bool:
    """It could not be read, which says nothing about the file."""
    return isinstance(error, OSError) and error.errno in (errno.EIO, errno.ESTALE)
