"""Which character set a text file is in."""

import codecs
from functools import partial
from typing import IO

from ingest.formats.sheet.rows import SAVE_AGAIN, Unreadable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = "cp1252"
_LEGACY = [_WESTERN, *"cp1250 cp1251 cp1253 cp1254 mac_roman cp850 cp932 gbk big5 cp949".split()]
_SAMPLE = 1 << 16


def encoding_of(file: IO[bytes]) -> str:
    """It may read the whole file: the first accent can be on the last line."""
    file.seek(0)
    head = file.read(1024)
    for mark, name in _MARKS.items():
        if head.startswith(mark):
            return name
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    if b"\0" in head:
        raise Unreadable("The file is neither a CSV file nor an Excel workbook.", SAVE_AGAIN)
    if _is_utf_8(file):
        return "utf-8-sig"
    return _legacy_encoding(file)


def _is_utf_8(file: IO[bytes]) -> bool:
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for block in iter(partial(file.read, 1 << 20), b""):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _legacy_encoding(file: IO[bytes]) -> str:
    from charset_normalizer import from_bytes  # noqa: PLC0415  Most files never need it.

    file.seek(0)
    sample, lines, in_utf_8 = bytearray(), 0, 0
    while len(sample) < _SAMPLE and (line := file.readline(_SAMPLE)):
        if not line.isascii():
            sample += line
            lines += 1
            in_utf_8 += "\ufffd" not in line.decode(errors="replace")
    if in_utf_8 * 3 > lines:
        return "utf-8-sig"  # With stray bytes, whose row the reader will name.
    matches = from_bytes(bytes(sample), cp_isolation=_LEGACY, threshold=0.5)
    best = matches.best()
    # A few names cannot tell the Latin code pages apart, so the commonest wins a near tie.
    if not best or any(
        _WESTERN in each.could_be_from_charset and each.chaos <= best.chaos + 0.02
        for each in matches
    ):
        return _WESTERN
    return best.encoding
