"""Is each stored file there, and as it was written?"""

import hashlib
from collections.abc import Iterator
from typing import Any

from django.core.files.storage import default_storage

_RESTORE = "Restore it from a backup."


def missing(path: str) -> str:
    return f"{path} is missing from the storage. {_RESTORE}"


def damaged(path: str, how: str) -> str:
    return f"{path} is damaged: {how}. {_RESTORE}"


def against_checksum(row: Any) -> Iterator[str]:
    """For a row with a `path`, a `size` and a `sha256`."""
    try:
        with default_storage.open(row.path) as file:
            digest = hashlib.sha256()
            for block in file.chunks(1 << 20):
                digest.update(block)
            size = file.tell()
    except FileNotFoundError:
        yield missing(row.path)
        return
    if size != row.size:
        yield damaged(row.path, f"it has {size:,} bytes, and had {row.size:,}")
    elif row.sha256 and digest.hexdigest() != row.sha256:
        yield damaged(row.path, f"its SHA-256 is no longer {row.sha256}")


def is_present(row: Any) -> Iterator[str]:
    """For working files, which have no checksum."""
    if not default_storage.exists(row.path):
        yield missing(row.path)
