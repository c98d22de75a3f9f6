"""File names: CWyynnnnsss_rrr.Vxx (CWR 2.2 §3.1), or CWyynnnnsss_rrr_V3-0-0.SUB; or zipped."""

import re
from enum import StrEnum
from typing import NamedTuple

from ingest.formats.cwr.fields import EVERYONE, read_recipient
from ingest.formats.cwr.versions import V30, Version


class FileType(StrEnum):
    """What a CWR 3.0 file is for."""

    SUB = "SUB"  # Registrations, retractions and requests for ISWCs.
    LIC = "LIC"
    ACK1 = "ACK1"  # Whether each transaction passed the edits.
    ACK2 = "ACK2"  # Each work as it is registered.
    ISR = "ISR"
    ISA = "ISA"


class FileName(NamedTuple):
    """The parts of a CWR 3.0 name."""

    year: int  # Two digits.
    sequence: int
    sender: str
    recipient: str  # 0000 for several.
    file_type: FileType


_TYPES = "|".join(FileType)
# The sequence number had two digits before 2006. Browsers add " (1)" to a second download.
_NAME = re.compile(r"CW[0-9]{4,6}[A-Z0-9]{2,4}_([0-9]{2,3})(?![0-9A-Z]).*", re.IGNORECASE)
_NAME_30 = re.compile(
    r"CW([0-9]{2})([0-9]{4})([A-Z0-9]{1,4})_([A-Z0-9]{1,4})_V3-0-0(?: ?\([0-9]+\))?"
    rf"[._]({_TYPES})(?![0-9A-Z]).*",
    re.IGNORECASE | re.ASCII,
)
_ENDING = re.compile(rf"[._]({_TYPES})(?:\.zip)?$", re.IGNORECASE | re.ASCII)


def parts_of(name: str) -> FileName | None:
    """Of a CWR 3.0 name, plain or zipped."""
    if not (found := _NAME_30.fullmatch(name)):
        return None
    year, sequence, sender, recipient, file_type = map(str.upper, found.groups())
    return FileName(
        int(year), int(sequence), sender, read_recipient(recipient), FileType(file_type)
    )


def file_type_in(name: str) -> FileType | None:
    """None unless it shows a whole type: HDR's field is too short for some names."""
    found = _ENDING.search(name)
    return FileType(found[1].upper()) if found else None


def recipient_in(name: str) -> str | None:
    """The code of the society that a file's name addresses; 000 for several."""
    if parts := parts_of(name):
        code = "000" if parts.recipient == EVERYONE else parts.recipient
        return code if code.isdecimal() else None
    found = _NAME.fullmatch(name)
    return found[1].zfill(3) if found else None


def file_name(
    *,
    year: int,
    sequence: int,
    sender: str,
    recipient: str,
    version: Version,
    file_type: FileType = FileType.SUB,
) -> str:
    """The sequence has four digits, so the one after 9999 is 0001. Only 3.0 names the type."""
    opening = f"CW{year % 100:02d}{(sequence - 1) % 9999 + 1:04d}{sender}"
    if version == V30:
        return f"{opening}_{read_recipient(recipient)}_V3-0-0.{file_type}"
    return f"{opening}_{recipient}.{version.suffix}"


def zip_name(name: str) -> str:
    """That of the zip that holds a file of this name. In 3.0 it keeps the file's type."""
    stem, _, suffix = name.rpartition(".")
    return f"{stem}_{suffix}.zip" if parts_of(name) else f"{stem or name}.zip"
