"""Tells a file's format from its first bytes, never from its name."""

import codecs
import re
import zlib
from enum import StrEnum
from io import BytesIO
from typing import IO
from zipfile import BadZipFile

from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from ingest.formats.unofficial import is_unofficial
from ingest.formats.zips import Unsafe, open_zip

_MEMBERS_LOOKED_AT = 100
_BAD_ZIP = (BadZipFile, Unsafe, EOFError, OSError, RuntimeError, ValueError, zlib.error)


class Format(StrEnum):
    CWR = "cwr"  # Any version.
    UNOFFICIAL = "unofficial"
    CRD = "crd"
    ISWC_JSON = "iswc-json"
    ISWC_FLAT = "iswc-flat"
    JSON = "json"  # Works, as `cwrportal convert` writes them.


_OPENINGS = {
    Format.CRD: re.compile(r"[0-9]{10}(HDR|MCH|PRF|AVI|ADJ|TRL)"),
    Format.ISWC_FLAT: re.compile(
        r'\s*"?(AddSubmission|FindSubmission|Acknowledgement)s?"? *[\t,;]', re.I
    ),
    Format.JSON: re.compile(
        r'\s*\{(.{0,2000}?"(works|agreements)"\s*:|.*?"format"\s*:\s*"cwrportal")', re.S
    ),
    Format.ISWC_JSON: re.compile(r"\s*[{\[]"),
}


def format_of(stream: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> Format:
    """Leaves the stream at its start. What nothing claims goes to the CWR reader, which says why."""
    if not stream.seekable():
        return Format.CWR
    try:
        head = next(Source(stream, limits).blocks(), b"")[:4096]
    except Unreadable:
        return Format.CWR
    finally:
        stream.seek(0)
    if is_unofficial(head.removeprefix(codecs.BOM_UTF8)[:2048]):
        return Format.UNOFFICIAL
    is_wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = head.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    return next((kind for kind, opening in _OPENINGS.items() if opening.match(text)), Format.CWR)


def holds_statement(stream: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> bool:
    """Alone, or in a zip beside other files. Leaves the stream at its start."""
    if format_of(stream, limits) is Format.CRD:
        return True
    try:
        with open_zip(stream) as archive:
            for member in archive.infolist()[:_MEMBERS_LOOKED_AT]:
                with archive.open(member) as file:
                    if format_of(BytesIO(file.read(4096)), limits) is Format.CRD:
                        return True
    except _BAD_ZIP:
        pass  # It is no zip, or the CWR reader will say what is wrong with it.
    finally:
        stream.seek(0)
    return False
