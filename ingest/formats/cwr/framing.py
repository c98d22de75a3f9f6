"""Cuts a transmission's lines into transactions. It judges nothing: the edits do."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from ingest.formats import unofficial
from ingest.formats.cwr.fields import read_number
from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.cwr.versions import V30, Version
from ingest.formats.limits import Limits

CONTROL_TYPES = frozenset({"HDR", "GRH", "GRT", "TRL"})
WORK_TYPES = frozenset({"NWR", "REV", "ISW", "EXC"})
HEADER_TYPES = WORK_TYPES | {"AGR", "ACK"}
SUBMITTED_TYPES = frozenset({"AGR", "NWR", "REV"})  # What a society takes, and an ACK echoes.
HEADER_TYPES_30 = frozenset({"WRK", "DRW", "ISR", "ISA", "ACK", "LIC"})  # EXC is only in an ACK.
SUBMITTED_TYPES_30 = frozenset({"WRK", "DRW", "ISR"})


def header_types(version: Version) -> frozenset[str]:
    return HEADER_TYPES_30 if version is V30 else HEADER_TYPES


def submitted_types(version: Version) -> frozenset[str]:
    return SUBMITTED_TYPES_30 if version is V30 else SUBMITTED_TYPES


class Run(NamedTuple):
    """The lines of one transaction, or one line that belongs to none."""

    line: int
    lines: list[str]


@dataclass(slots=True)
class RawTransaction:
    """A transaction as sent, with all that is needed to read it apart from its file."""

    line: int
    lines: list[str]
    version: Version
    encoding: str = "ascii"
    group: int = 1  # Which group of the file, counted from 1 whatever GRH says.
    group_id: int = 1
    file_type: str = ""  # In 3.0, as far as the name in HDR shows it.

    @property
    def record_type(self) -> str:
        return self.lines[0][:3]

    @property
    def sequence(self) -> int:
        return transaction_number(self.lines[0])


def transaction_number(text: str) -> int:
    return read_number(text[3:11])


def record_number(text: str) -> int:
    return read_number(text[11:19])


def _continues(lines: list[str], header: str) -> bool:
    """A header that keeps the number and goes on counting belongs to the same transaction."""
    if transaction_number(header) != transaction_number(lines[0]):
        return False
    if lines[0].startswith("ACK") and not header.startswith("ACK"):
        return True
    return record_number(header) == record_number(lines[-1]) + 1 > 0


def split(source: Source, limits: Limits) -> Iterator[Run]:
    texts = iter(source)
    first = list(islice(texts, 1))  # The source then knows its version.
    if source.is_unofficial:
        raise Unreadable(unofficial.PROBLEM, unofficial.FIX)
    headers, work = (HEADER_TYPES_30, "WRK") if source.is_v30 else (HEADER_TYPES, "NWR or REV")
    boundaries = CONTROL_TYPES | headers
    start, most = 0, limits.transaction_records
    lines: list[str] = []
    for line, text in enumerate(chain(first, texts), 1):
        record_type = text[:3]
        if lines and (
            record_type not in boundaries or (record_type in headers and _continues(lines, text))
        ):
            lines.append(text)
            if len(lines) > most:
                raise Unreadable(
                    f"The transaction at line {start:,} has more than the limit of {most:,} records.",
                    f"Check that each work starts with its own {work} record.",
                    start,
                )
            continue
        if lines:
            yield Run(start, lines)
        start, lines = line, [text]
        if record_type not in headers:
            yield Run(start, lines)
            lines = []
    if lines:
        yield Run(start, lines)
