"""Tells a file's format from its first bytes, never from its name."""

import codecs
import re
from enum import StrEnum
from typing import IO

from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from ingest.formats.unofficial import is_unofficial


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
