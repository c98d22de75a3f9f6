"""The numbers of a file's AGRs, which may stand before or after the works that cite them."""

from contextlib import suppress
from functools import cached_property
from typing import IO

from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.limits import Limits

_NUMBER = field_of("AGR", "submitter_agreement_number").span


class AgreementNumbers:
    """Reads a seekable stream a second time, but only if a number is asked for."""

    def __init__(self, stream: IO[bytes], limits: Limits) -> None:
        self._stream, self._limits, self._start = stream, limits, stream.tell()

    def __contains__(self, number: object) -> bool:
        return number in self.all

    @cached_property
    def all(self) -> set[str]:
        numbers, resume_at = set(), self._stream.tell()
        self._stream.seek(self._start)
        with suppress(Unreadable):  # The scan says so when it gets there.
            for text in Source(self._stream, self._limits):
                if text.startswith("AGR"):
                    numbers.add(text[_NUMBER].strip())
        self._stream.seek(resume_at)
        return numbers
