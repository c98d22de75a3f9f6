"""Writes a transmission, one transaction at a time, keeping its numbers and counts."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import IO

from ingest.formats.cwr.layout import PREFIX_LENGTH, field_of, without_controls
from ingest.formats.cwr.records import (
    LAYOUTS,
    GroupHeader,
    GroupTrailer,
    Record,
    TransmissionHeader,
    TransmissionTrailer,
    v30,
    write_record,
)
from ingest.formats.cwr.source import UNDECLARED, codec_for
from ingest.formats.cwr.versions import V22, V30, Version

_CONTROLS = bytes([*range(0x20), 0x7F])


def transmission_header(
    *,
    sender_type: str,
    sender_id: str,
    sender_name: str,
    created: datetime,
    character_set: str = "",
    version: Version = V22,
    sender_code: str = "",
    file_name: str = "",
) -> TransmissionHeader:
    """`sender_id` is a society code or an IPI name number.

    Only 3.0 holds the sender's code and the file's name, which is cut if the field is too short.
    """
    number = sender_id.zfill(11)
    if version is V30:
        is_society = sender_type == "SO"
        header: TransmissionHeader = v30.TransmissionHeader(
            sender_type=sender_type,
            sender_code=sender_code or (sender_id if is_society else ""),
            ipi_name_number=number if sender_id and not is_society else "",
            file_name=file_name[: field_of("HDR", "file_name", V30).size],
        )
    else:
        header = TransmissionHeader(
            # An IPI name number of more than nine digits runs into the sender type (§3.5).
            sender_type=sender_type if number.startswith("00") else number[:2],
            sender_id=number[2:],
            edi_version="01.10",
        )
    return replace(
        header,
        sender_name=sender_name,
        creation_date=f"{created:%Y%m%d}",
        creation_time=f"{created:%H%M%S}",
        transmission_date=f"{created:%Y%m%d}",
        character_set=character_set,
        software_package="CWRPORTAL",
    )


@lru_cache(maxsize=1024)
def _eight_digits(number: int) -> str:
    return f"{number:08d}"


class TransmissionWriter:
    def __init__(self, out: IO[bytes], header: TransmissionHeader, version: Version) -> None:
        self.out, self.version = out, version
        undeclared = UNDECLARED if version is V30 else "ascii"
        self.encoding = codec_for(header.character_set, version) or undeclared
        self._layouts = LAYOUTS[version]
        self._group_type = ""
        self.batch_requests: dict[str, int] = {}  # The sender's number for the group of each type.
        self._groups = self._transactions = self._records = 0
        self._transactions_before_group = self._records_before_group = 0
        revision = 0 if version is V30 else header.revision or 2
        header = replace(header, version=version.value, revision=revision)
        self._write([write_record(header, version)])

    def add(self, records: Iterable[Record | str]) -> None:
        """Number and write a transaction, in a new group if its type differs from the last one's.

        A string is a record as someone sent it, to be echoed.
        """
        texts = [
            each if isinstance(each, str) else write_record(each, self.version) for each in records
        ]
        if self.version is V30:
            texts = [self._layouts[text[:3]].standard(text) for text in texts]
        joined = "".join(texts)
        # Bytes are searched for control characters many times faster than text.
        if not joined.isascii() or len(joined.encode().translate(None, _CONTROLS)) < len(joined):
            texts = [without_controls(text).replace("\ufffd", "?") for text in texts]
        if texts[0][:3] != self._group_type:
            self._end_group()
            self._start_group(texts[0][:3])
        number = f"{self._transactions - self._transactions_before_group:08d}"
        lines = []
        for n, text in enumerate(texts):
            kind = text[:3]
            length = self._layouts[kind].length
            lines.append(
                f"{kind}{number}{_eight_digits(n)}{text[PREFIX_LENGTH:length]}".ljust(length)
            )
        self._write(lines)
        self._transactions += 1

    def finish(self) -> None:
        self._end_group()
        trailer = TransmissionTrailer(
            group_count=self._groups,
            transaction_count=self._transactions,
            record_count=self._records + 1,
        )
        self._write([write_record(trailer, self.version)])

    def _start_group(self, transaction_type: str) -> None:
        self._group_type = transaction_type
        self._groups += 1
        self._transactions_before_group = self._transactions
        self._records_before_group = self._records
        header = GroupHeader(
            transaction_type=transaction_type,
            group_id=self._groups,
            version_number=self.version.in_group_header,
            batch_request=self.batch_requests.get(transaction_type, 0),
        )
        self._write([write_record(header, self.version)])

    def _end_group(self) -> None:
        if self._group_type:
            trailer = GroupTrailer(
                group_id=self._groups,
                transaction_count=self._transactions - self._transactions_before_group,
                record_count=self._records - self._records_before_group + 1,
            )
            self._write([write_record(trailer, self.version)])

    def _write(self, lines: list[str]) -> None:
        self._records += len(lines)
        self.out.write(("\r\n".join(lines) + "\r\n").encode(self.encoding))
