"""Gathers transactions by type, then writes them as one transmission.

They wait outside memory: each type has one group, and the header must name the character set.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime
from tempfile import SpooledTemporaryFile
from typing import IO

from ingest.convert.naming import standard_name
from ingest.convert.notes import Notes
from ingest.formats.cwr.fields import from_date
from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.records import TransmissionHeader
from ingest.formats.cwr.source import UNDECLARED, codec_for
from ingest.formats.cwr.versions import V30, Version
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from ingest.formats.envelope import Envelope
from works.domain.codes import code_table

_SEPARATOR = "\x1e"  # No record holds a control character.
_OWN_FILES = {"LIC": FileType.LIC, "ISA": FileType.ISA}


def _digits(text: str) -> str:
    return text if text.isascii() and text.isdecimal() else ""


class CwrTarget:
    def __init__(self, version: Version) -> None:
        self.version = version
        self._groups: dict[str, IO[bytes]] = {}
        self._characters: set[str] = set()  # Of the transactions that hold more than ASCII.

    @property
    def file_type(self) -> FileType:
        if self._groups.keys() == {"ISR"}:
            return FileType.ISR
        return _OWN_FILES.get(next(iter(self._groups), ""), FileType.SUB)

    def takes(self, kind: str) -> bool:
        """In 3.0 a LIC or an ISA shares its file with no other type."""
        first = next(iter(self._groups), kind)
        return _OWN_FILES.get(first) == _OWN_FILES.get(kind)

    def add(self, lines: list[str]) -> None:
        text, kind = _SEPARATOR.join(map(str.rstrip, lines)), lines[0][:3]
        if not text.isascii():
            self._characters.update(text)
        if kind not in self._groups:
            self._groups[kind] = SpooledTemporaryFile(1 << 20)  # noqa: SIM115  See `close`.
        self._groups[kind].write(text.encode() + b"\n")

    def finish(
        self, out: IO[bytes], envelope: Envelope, notes: Notes, on_progress: Callable[[], object]
    ) -> None:
        writer = TransmissionWriter(out, self._header(envelope, notes), self.version)
        for batch in reversed(envelope.batches):
            is_work = self.version is V30 and batch.transaction_type in ("NWR", "REV")
            writer.batch_requests["WRK" if is_work else batch.transaction_type] = (
                batch.batch_request
            )
        for lines in self._transactions():
            writer.add(lines)
            on_progress()
        writer.finish()

    def close(self) -> None:
        for spool in self._groups.values():
            spool.close()

    def _transactions(self) -> Iterator[list[str]]:
        for spool in self._groups.values():
            spool.seek(0)
            yield from (row[:-1].decode().split(_SEPARATOR) for row in spool)

    def _character_set(self, envelope: Envelope) -> str:
        """The source's if it will do; failing that the version's default, and last UTF-8."""
        text = "".join(self._characters) + envelope.sender_name + envelope.sender_code
        text += envelope.software_package + envelope.software_package_version
        codecs = {envelope.character_set: codec_for(envelope.character_set, self.version)}
        codecs[""] = UNDECLARED if self.version is V30 else "ascii"
        for name, codec in codecs.items():
            if codec and text.encode(codec, "replace").decode(codec) == text:
                return name
        return "UTF-8"

    def _header(self, envelope: Envelope, notes: Notes) -> TransmissionHeader:
        is_3, kind = self.version is V30, envelope.sender_type
        if kind not in code_table("sender_type_v3" if is_3 else "sender_type"):
            kind = "PB"
            notes.derived("The sender's type in HDR, as a publisher", envelope.sender_type)
        number = envelope.sender_code if kind == "SO" else envelope.sender_ipi_name_number
        number = _digits(number)
        if not envelope.sender_name:
            notes.missing("The sender's name in HDR")
        if not number and not (is_3 and envelope.sender_code):
            notes.missing("The sender's IPI name number in HDR")
        if is_3 and not envelope.sender_code:
            notes.missing("The sender's code in HDR and in the file's name, if it has one")
        header = transmission_header(
            sender_type=kind,
            sender_id=number,
            sender_name=envelope.sender_name[:45],
            created=datetime.now().astimezone(),
            character_set=self._character_set(envelope),
            version=self.version,
            sender_code=envelope.sender_code,
            file_name=standard_name(envelope, self.version, self.file_type),
        )
        if created := from_date(envelope.creation_date):  # An ACK cites the file by these.
            sent = from_date(envelope.transmission_date) or created
            header = replace(
                header,
                creation_date=created,
                creation_time=_digits(envelope.creation_time),
                transmission_date=sent,
            )
        if envelope.cwr_version == self.version:
            header.revision = 1 if envelope.cwr_revision == 1 else 0  # Or the latest.
            header.software_package = envelope.software_package[:30]
            header.software_package_version = envelope.software_package_version[:30]
        return header
