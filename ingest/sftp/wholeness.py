"""Whether a file stops short. An interrupted client closes its file as if all were well."""

import os
import zipfile
from typing import IO

from ingest.formats.detect import Format, format_of

_TAIL = 1 << 14
_BLOCK = 1024  # Clients write in multiples of this.
_TRAILER = len("TRL") + 5 + 8 + 8


def why_cut_short(file: IO[bytes]) -> str:
    """Blank if it looks whole, or is of no format that we read. Leaves the file at its start."""
    try:
        return _why(file)
    finally:
        file.seek(0)


def _why(file: IO[bytes]) -> str:
    if not (size := file.seek(0, os.SEEK_END)):
        return "It is empty."
    file.seek(0)
    head = file.read(64).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \r\n")
    if head.startswith(b"PK\3\4"):
        return "" if zipfile.is_zipfile(file) else "The zip has no end."
    file.seek(max(size - _TAIL, 0))
    tail = file.read().replace(b"\0", b"")  # UTF-16 then reads as ASCII does.
    text = tail.rstrip(b"\x1a \t\r\n")
    if head.startswith(b"HDR"):
        trailer = text.rfind(b"TRL")
        starts_a_line = text[trailer - 1 : trailer] in (b"\r", b"\n")
        is_whole = trailer > 0 and starts_a_line and len(text) - trailer >= _TRAILER
        return "" if is_whole else "It does not end with a whole TRL record."
    if head.startswith((b"{", b"[")):
        may_be_inner = size % _BLOCK == 0 and not _is_closed(file)
        return "" if text.endswith((b"}", b"]")) and not may_be_inner else "Its JSON has no end."
    file.seek(0)
    if format_of(file) is Format.ISWC_FLAT and not tail.endswith((b"\r", b"\n")):
        *earlier, last = (line.count(b"\t") for line in tail.splitlines()[-2:])
        if size % _BLOCK == 0 or last < max(earlier, default=0):
            return "Its last line stops short."
    return ""


def _is_closed(file: IO[bytes]) -> bool:
    file.seek(0)
    depth = 0
    while block := file.read(1 << 20):
        depth += block.count(b"{") - block.count(b"}")
    return depth == 0
