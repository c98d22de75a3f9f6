"""Writes a transmission, one transaction at a time, keeping its numbers and counts."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from typing import IO

from ingest.formats.cwr.layout import CONTROL_CHARACTERS, PREFIX_LENGTH
from ingest.formats.cwr.records import (
    LAYOUTS,
    GroupHeader,
    GroupTrailer,
    Record,
    TransmissionHeader,
    TransmissionTrailer,
    write_record,
)
from ingest.formats.cwr.source import codec_for
from ingest.formats.cwr.versions import Version


def transmission_header(
    *,
    sender_type: str,
    sender_id: str,
    sender_name: str,
    created: datetime,
    character_set: str = "",
) -> TransmissionHeader:
    """`sender_id` is a society code or an IPI name number."""
    number = sender_id.zfill(11)
    return TransmissionHeader(
        # An IPI name number of more than nine digits runs into the sender type (§3.5).
        sender_type=sender_type if number.startswith("00") else number[:2],
        sender_id=number[2:],
        sender_name=sender_name,
        edi_version="01.10",
        creation_date=f"{created:%Y%m%d}",
        creation_time=f"{created:%H%M%S}",
        transmission_date=f"{created:%Y%m%d}",
        character_set=character_set,
        software_package="CWRPORTAL",
    )


class TransmissionWriter:
    def __init__(self, out: IO[bytes], header: TransmissionHeader, version: Version) -> None:
        self.out, self.version = out, version
        self._encoding = codec_for(header.character_set) or "ascii"
        self._group_type = ""
        self._groups = self._transactions = self._records = 0
        self._transactions_before_group = self._records_before_group = 0
        self._write([write_record(replace(header, version="2.2", revision=2), version)])

    def add(self, records: Iterable[Record | str]) -> None:
        """Number and write a transaction, in a new group if its type differs from the last one's.

        A string is a record as someone sent it, to be echoed.
        """
        texts = [
            self._fitted(each) if isinstance(each, str) else write_record(each, self.version)
            for each in records
        ]
        if texts[0][:3] != self._group_type:
            self._end_group()
            self._start_group(texts[0][:3])
        number = f"{self._transactions - self._transactions_before_group:08d}"
        self._write(
            [f"{text[:3]}{number}{n:08d}{text[PREFIX_LENGTH:]}" for n, text in enumerate(texts)]
        )
        self._transactions += 1

    def finish(self) -> None:
        self._end_group()
        trailer = TransmissionTrailer(
            group_count=self._groups,
            transaction_count=self._transactions,
            record_count=self._records + 1,
        )
        self._write([write_record(trailer, self.version)])

    def _fitted(self, text: str) -> str:
        length = LAYOUTS[self.version][text[:3]].length
        if not text.isprintable():
            text = CONTROL_CHARACTERS.sub(" ", text)
        return text[:length].ljust(length).replace("\ufffd", "?")

    def _start_group(self, transaction_type: str) -> None:
        self._group_type = transaction_type
        self._groups += 1
        self._transactions_before_group = self._transactions
        self._records_before_group = self._records
        header = GroupHeader(
            transaction_type=transaction_type,
            group_id=self._groups,
            version_number=self.version.in_group_header,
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
        self.out.write(("\r\n".join(lines) + "\r\n").encode(self._encoding))
