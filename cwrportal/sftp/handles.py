"""Open files."""

from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import IO

from django.conf import settings

from ingest.pipeline.receiving import TooLarge
from ingest.sftp.entries import Listed

_MOST_GAPS = 4096


@dataclass
class Reading:
    listed: Listed
    file: IO[bytes]

    def read(self, offset: int, size: int) -> bytes:
        self.file.seek(min(offset, self.listed.size))
        return self.file.read(size)


class Writing:
    """The bytes go to a file with no name, so that nothing is left if we die."""

    def __init__(self, path: bytes, *, appends: bool, promised: int | None) -> None:
        self.path, self.appends, self.promised = path, appends, promised
        self.file = TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)  # noqa: SIM115
        self.size = 0
        self.problem = ""  # Once there is one, the file is never taken.
        self._whole_to = 0
        self._beyond: dict[int, int] = {}  # Where blocks that came early start and end.

    def write(self, offset: int, data: bytes) -> None:
        offset = self.size if self.appends else offset
        end = offset + len(data)
        if end > settings.LIMITS.file_size:
            self.problem = str(TooLarge())
        elif len(self._beyond) > _MOST_GAPS:
            self.problem = "Its blocks came too far out of order. Send it over one connection."
        if self.problem or not data:
            return
        try:
            self.file.seek(offset)
            self.file.write(data)
            self.file.flush()
        except OSError:
            self.problem = "The site could not store it. Try later, and tell the operator."
            return
        self.size = max(self.size, end)
        self._beyond[offset] = max(end, self._beyond.get(offset, 0))
        while self._beyond and (first := min(self._beyond)) <= self._whole_to:
            self._whole_to = max(self._whole_to, self._beyond.pop(first))

    def resize(self, size: int) -> None:
        """Some clients say how long a file will be, and some cut it to length at the end."""
        self.promised = size
        if size < self.size:
            self.size = self.file.truncate(size)
            self._whole_to = min(self._whole_to, size)
            self._beyond = {start: end for start, end in self._beyond.items() if start < size}

    @property
    def fault(self) -> str:
        is_short = bool(self._beyond) or self.size < (self.promised or 0)
        return self.problem or ("Part of it never came. Send it again." if is_short else "")
