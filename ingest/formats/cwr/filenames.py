"""File names: CWyynnnnsss_rrr.Vxx, or .zip (CWR 2.2 §3.1)."""

import re

from ingest.formats.cwr.versions import Version

# The sequence number had two digits before 2006. Browsers add " (1)" to a second download.
_NAME = re.compile(r"CW[0-9]{4,6}[A-Z0-9]{2,4}_([0-9]{2,3})(?![0-9A-Z]).*", re.IGNORECASE)


def recipient_in(name: str) -> str | None:
    """The code of the society that a file's name addresses."""
    found = _NAME.fullmatch(name)
    return found[1].zfill(3) if found else None


def file_name(*, year: int, sequence: int, sender: str, recipient: str, version: Version) -> str:
    """The sequence has four digits, so the one after 9999 is 0001."""
    number = (sequence - 1) % 9999 + 1
    return f"CW{year % 100:02d}{number:04d}{sender}_{recipient}.{version.suffix}"
