"""Which character set a text file is in."""

import codecs
import re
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
_PUNCTUATION = "\xa0\u2013\u2014\u2018\u2019\u201c\u201d€°"
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19]")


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
    if len(_CONTROL.findall(head)) > len(head) / 20:
        raise Unreadable("The file is neither a CSV file nor a workbook.", SAVE_AGAIN)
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
    possible = {name for each in matches for name in each.could_be_from_charset}
    # Names say little of their language, so the guesses are only a shortlist. The commonest wins a tie.
    likely = [name for name in _LEGACY if name in possible] or [_WESTERN]
    return min(likely, key=lambda name: _oddities(sample.decode(name, errors="replace")))


def _oddities(text: str) -> int:
    """What a wrong code page leaves in words: symbols, stray capitals, and alphabets mixed."""
    found = 0
    for before, each, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if each.isascii() or each in _PUNCTUATION:
            continue
        is_latin = each < "\u0250"
        found += not each.isalpha() or (each.isupper() and before.islower())
        if is_latin:
            found += not (before.isascii() or after.isascii())
        else:
            found += any(other.isascii() and other.isalpha() for other in (before, after))
    return found
