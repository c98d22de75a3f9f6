"""The kinds of field in a fixed-width record, and how each is read and written (CWR 2.2 §2.1)."""

import re
from collections.abc import Callable
from dataclasses import field
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from ingest.formats.cwr.versions import V21, Version

NOT_A_NUMBER = -1  # What a numeric field reads as when it holds anything else.
EVERYONE = "0000"  # As a recipient code of CWR 3.0.

_DIGITS = re.compile(r" *[0-9]+")
_DAY = re.compile(r"[0-9]{8}")
_DURATION = re.compile(r"([0-9]{2})([0-5][0-9])([0-5][0-9])")
_CAPITALS = frozenset("PR MR SR IPI ISWC ISRC EAN TIS EDI USA CD BLTVR AVI ISAN EIDR ISNI".split())


class Field(NamedTuple):
    name: str
    start: int  # From 1, as in the specification.
    size: int
    read: Callable[[str], Any]
    zero_filled: bool
    since: Version
    table: str

    @property
    def span(self) -> slice:
        return slice(self.start - 1, self.start - 1 + self.size)


def field_label(name: str) -> str:
    """ipi_name_number as people write it: IPI name number."""
    label = " ".join(w.upper() if w.upper() in _CAPITALS else w for w in name.split("_"))
    return label[:1].upper() + label[1:]


def _declare(
    start: int, size: int, read: Callable[[str], Any], zeros: bool, since: Version, table: str = ""
) -> Any:
    declared = Field("", start, size, read, zeros, since, table)
    return field(default=read(""), metadata={"field": declared})


@lru_cache(maxsize=4096)
def read_number(raw: str) -> int:
    if (raw.isdigit() and raw.isascii()) or _DIGITS.fullmatch(raw):
        return int(raw)
    return NOT_A_NUMBER if raw.strip() else 0


@lru_cache(maxsize=4096)
def _unless_zeros(raw: str) -> str:
    return raw.strip() if raw.strip("0 ") else ""


@lru_cache(maxsize=1024)
def _society(raw: str) -> str:
    code = raw.strip()
    return code.zfill(3) if code.isdecimal() else code


@lru_cache(maxsize=1024)
def _transmitter(raw: str) -> str:
    code = raw.strip()
    return code.lstrip("0").zfill(3) if code.isdecimal() else code


@lru_cache(maxsize=1024)
def read_recipient(raw: str) -> str:
    code = _transmitter(raw)
    return EVERYONE if code == "000" else code


def text(start: int, size: int, since: Version = V21) -> Any:
    return _declare(start, size, str.strip, False, since)


def lookup(start: int, size: int, table: str, since: Version = V21) -> Any:
    return _declare(start, size, str.strip, False, since, table)


def society(start: int) -> Any:
    """Senders pad these in every way, so they are trimmed and then filled with zeros."""
    return _declare(start, 3, _society, False, V21)


def transmitter(start: int) -> Any:
    """A society's code, read as three digits however it is padded, or a sender's code."""
    return _declare(start, 4, _transmitter, False, V21)


def recipient(start: int) -> Any:
    return _declare(start, 4, read_recipient, False, V21)


def society_number(start: int) -> Any:
    """A society's code that 2.2 holds as a number."""
    return _declare(start, 4, lambda raw: read_number(raw.strip()), True, V21)


def identifier(start: int, size: int) -> Any:
    """Text for which all zeros means not entered."""
    return _declare(start, size, _unless_zeros, False, V21)


def number(start: int, size: int, since: Version = V21) -> Any:
    return _declare(start, size, read_number, True, since)


def share(start: int) -> Any:
    return number(start, 5)


def digits(start: int, size: int) -> Any:
    """A date, time or long number, kept as text so that an edit can judge it. Zeros read as blank."""
    return _declare(start, size, _unless_zeros, True, V21)


def day(start: int) -> Any:
    return digits(start, 8)


def time(start: int) -> Any:
    return digits(start, 6)


@lru_cache(maxsize=4096)
def as_date(value: str) -> date | None:
    """None unless it is a real date."""
    try:
        return date.fromisoformat(value) if _DAY.fullmatch(value) else None
    except ValueError:
        return None


def from_date(value: date | None) -> str:
    return value.isoformat().replace("-", "") if value else ""


@lru_cache(maxsize=4096)
def as_seconds(value: str) -> int:
    """0 unless it is a duration. Hours run to 99."""
    found = _DURATION.fullmatch(value)
    return int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3]) if found else 0


def from_seconds(seconds: int) -> str:
    return f"{seconds // 3600:02d}{seconds // 60 % 60:02d}{seconds % 60:02d}" if seconds else ""
