"""Files in an S3-compatible bucket. As on disk, one appears whole or not at all."""

import errno
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage
from storages.utils import clean_name
from urllib3.exceptions import HTTPError

from ingest.uploads.outages import StorageDown

WINDOW = 2 << 20  # Bytes fetched at a time.


def _code_of(error: Exception) -> str:
    return error.response.get("Error", {}).get("Code", "") if isinstance(error, ClientError) else ""


@contextmanager
def _plain_errors(name: str) -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError, HTTPError) as error:
        if _code_of(error) == "NoSuchKey":
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), name) from None
        raise StorageDown(f"The S3 storage failed on {name}: {error}") from error


class _Ranges(io.RawIOBase):
    """An object read a window at a time. django-storages would fetch all of it to read a byte."""

    def __init__(self, stored: Any) -> None:
        self._stored, self._position, self.size = stored, 0, 0
        self._start, self._window = 0, b""
        self._fetch(0)

    def _fetch(self, start: int) -> None:
        with _plain_errors(self._stored.key):
            try:
                answer = self._stored.get(Range=f"bytes={start}-{start + WINDOW - 1}")
            except ClientError as error:
                if not start and _code_of(error) == "InvalidRange":  # It is empty.
                    return
                raise
            self._start, self._window = start, answer["Body"].read()
        if whole := answer.get("ContentRange", "").rpartition("/")[2]:
            self.size = int(whole)
        else:  # The server ignored the range, as some do for an empty object.
            self._start, self.size = 0, len(self._window)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        position = offset + (0, self._position, self.size)[whence]
        if position < 0:  # As for a file, which zipfile relies on.
            raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))
        self._position = position
        return position

    def readinto(self, buffer: Any) -> int:
        if self._position >= self.size:
            return 0
        if not 0 <= self._position - self._start < len(self._window):
            self._fetch(self._position)
        offset = self._position - self._start
        data = memoryview(self._window)[offset : offset + len(buffer)]
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)


class RangedS3Storage(S3Storage):
    """Memory stays flat, in both directions. Any failure but a missing file is StorageDown."""

    def get_default_settings(self) -> dict[str, Any]:
        client = Config(
            connect_timeout=5,
            read_timeout=30,
            retries={"mode": "standard", "total_max_attempts": 3},
            # Many compatible servers do not know Amazon's newer checksums.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        return dict(super().get_default_settings()) | {
            "client_config": client,
            "transfer_config": TransferConfig(use_threads=False),
            # Or it would be guessed, and a ".gz" be marked as a transfer encoding.
            "object_parameters": {"ContentType": "application/octet-stream"},
        }

    def _open(self, name: str, mode: str = "rb") -> "File[bytes]":
        if mode != "rb":
            raise ValueError("A stored file is opened only to read its bytes.")
        ranges = _Ranges(self.bucket.Object(self._normalize_name(clean_name(name))))
        file = File(io.BufferedReader(ranges), name)
        file.size = ranges.size
        return file

    def _save(self, name: str, content: Any) -> str:
        with _plain_errors(name):
            return str(super()._save(name, content))

    def exists(self, name: str) -> bool:
        with _plain_errors(name):
            return bool(super().exists(name))

    def delete(self, name: str) -> None:
        with _plain_errors(name):
            super().delete(name)

    def size(self, name: str) -> int:
        with _plain_errors(name):
            return int(super().size(name))

    def listdir(self, name: str) -> Any:
        with _plain_errors(name):
            return super().listdir(name)
