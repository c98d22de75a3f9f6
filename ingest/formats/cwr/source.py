"""Turns the bytes of a file into lines of text, whatever editors and transfers did to them."""

import codecs
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import chain, repeat
from typing import IO

from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V22, V30, Version
from ingest.formats.limits import Limits
from ingest.formats.unofficial import is_unofficial

BLOCK = 1 << 18
UNDECLARED = "latin-1"  # One character a byte, so that the character edits can judge each.
_CODECS = {"UTF-8": "utf-8", "UTF8": "utf-8", "BIG5": "cp950", "GB": "gb18030", "ASCII": "ascii"}
_CODECS_30 = {
    **{f"ISO8859{part}": f"iso8859-{part}" for part in range(2, 11)},
    **dict.fromkeys(("ISO88591", "LATIN1"), UNDECLARED),
    **{name: _CODECS[name] for name in ("UTF8", "BIG5", "GB")},
}
_WIDE = ("utf-8", "cp950", "gb18030")


class Quirk(Enum):
    """Something odd about the bytes that does not stop them being read."""

    UTF8_MARK = auto()
    CR_LINE_ENDS = auto()
    CTRL_Z = auto()
    UNDECLARED_UTF8 = auto()
    UNDECODABLE = auto()
    NUL = auto()


@dataclass
class Sighting:
    line: int
    text: str = ""
    count: int = 1


class Unreadable(Exception):
    """Reading cannot go on."""

    def __init__(self, problem: str, fix: str, line: int = 1) -> None:
        super().__init__(f"{problem} {fix}")
        self.problem, self.fix, self.line = problem, fix, line


@lru_cache(maxsize=64)
def codec_for(character_set: str, version: Version = V22) -> str | None:
    """Python's name for a character set that HDR may declare."""
    if version is V30:
        return _CODECS_30.get(re.sub("[- ]", "", character_set.upper()))
    if re.fullmatch(r"U\+[0-9A-F]{4}", character_set.upper()):
        return "utf-8"
    return _CODECS.get(character_set.upper())


def _is_v30(head: bytes) -> bool:
    """By the header, and failing that by the first group's."""
    if head.startswith(b"HDR"):
        for header in (head.splitlines()[0].decode(c, "replace") for c in (UNDECLARED, *_WIDE)):
            if header[LAYOUTS[V22]["HDR"].fields["edi_version"].span] == "01.10":
                return False
            if header[LAYOUTS[V30]["HDR"].fields["version"].span] == V30:
                return True
    group = next((line for line in head.splitlines() if line.startswith(b"GRH")), b"")
    return group[LAYOUTS[V30]["GRH"].fields["version_number"].span] == b"03.00"


def _declared_codec(header: bytes, version: Version) -> str:
    span = LAYOUTS[version]["HDR"].fields["character_set"].span
    # A name in the declared character set moves the declaration, so try each set on itself.
    for codec in (UNDECLARED, *_WIDE):
        declared = codec_for(header.decode(codec, "replace")[span].strip(), version)
        if declared and codec in (UNDECLARED, declared):
            return declared
    return UNDECLARED


class Source:
    """Iterate once for the lines, without their ends or trailing blanks. Raises Unreadable."""

    def __init__(self, stream: IO[bytes], limits: Limits, *, keeps_blanks: bool = False) -> None:
        self.stream, self.limits, self._keeps_blanks = stream, limits, keeps_blanks
        self.encoding = UNDECLARED
        self.is_ascii = True
        self.is_v30 = False  # Known, like the encoding, once the first line is read.
        self.is_unofficial = False
        self.name_in_zip = ""
        self.quirks: dict[Quirk, Sighting] = {}
        self.lines_read = 0
        self._could_be_utf8 = True

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(self._without_empty_end())

    def _without_empty_end(self) -> Iterator[list[str] | Iterator[str]]:
        held, any_text = 0, False
        for data in self._whole_lines():
            lines = self._decode(data)
            count = len(lines)
            while lines and not lines[-1].strip():
                lines.pop()
            if lines:
                yield repeat("", held)
                yield lines
                held, any_text = 0, True
            held += count - len(lines)
        if not any_text:
            raise Unreadable("The file is empty.", "Export it again, and check that it has a size.")
        if not self._could_be_utf8:
            self.quirks.pop(Quirk.UNDECLARED_UTF8, None)

    def _whole_lines(self) -> Iterator[bytes]:
        """Runs of whole lines joined by LF."""
        blocks = self.blocks()
        first = self._opening(next(blocks, b""))
        rest = b""
        for block in chain([first], blocks):
            data = rest + block
            # A CR at the very end may be half of a CRLF.
            end = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
            data, rest = data[:end], data[end:]
            if data:
                yield self._with_plain_ends(data)[:-1]
            if len(rest) > self.limits.line_length * 4 + 1:
                raise self._too_long(self.lines_read + 1)
        if rest.endswith(b"\x1a"):
            self._note(Quirk.CTRL_Z, self.lines_read + 1)
            rest = rest[:-1]
        if rest:
            yield self._with_plain_ends(rest).removesuffix(b"\n")

    def _opening(self, data: bytes) -> bytes:
        utf16_marks = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, b"H\0D\0R", b"\0H\0D\0R")
        if data.startswith(utf16_marks):
            raise Unreadable(
                'The file is UTF-16 text, which Notepad calls "Unicode".',
                "Save it again as ANSI, or as UTF-8 with that character set declared in HDR.",
            )
        if data.startswith(codecs.BOM_UTF8):
            self._note(Quirk.UTF8_MARK, 1)
            data = data[3:]
        self.is_v30 = _is_v30(data[:2048])
        self.is_unofficial = not self.is_v30 and is_unofficial(data[:2048])
        if self.is_unofficial:
            is_utf8 = b"UTF" in data[:1024].splitlines()[0][83:].upper()
            self.encoding = "utf-8" if is_utf8 else UNDECLARED
        elif data.startswith(b"HDR"):
            header = data[:1024].splitlines()[0]
            self.encoding = _declared_codec(header, V30 if self.is_v30 else V22)
        elif b"\0" in data[:4096]:
            raise Unreadable(
                "The file is not text: it may be a spreadsheet, a PDF or an archive.",
                "Send the CWR file itself, plain or in a .zip.",
            )
        return data

    def _with_plain_ends(self, data: bytes) -> bytes:
        without_cr = data.replace(b"\r", b"")  # Much faster than replacing CRLF.
        if len(data) - len(without_cr) in (0, data.count(b"\r\n")):
            return without_cr
        data = data.replace(b"\r\n", b"\n")
        if Quirk.CR_LINE_ENDS not in self.quirks:
            before = data.count(b"\n", 0, data.index(b"\r"))
            self._note(Quirk.CR_LINE_ENDS, self.lines_read + before + 1)
        return data.replace(b"\r", b"\n")

    def _decode(self, data: bytes) -> list[str]:
        if data.isascii() and b"\0" not in data:
            lines = data.decode("ascii").split("\n")
        else:
            numbered = enumerate(data.split(b"\n"), self.lines_read + 1)
            lines = [self._decode_line(raw, line) for line, raw in numbered]
        if max(map(len, lines)) > self.limits.line_length:
            lengths = enumerate(map(len, lines), self.lines_read + 1)
            raise self._too_long(next(n for n, size in lengths if size > self.limits.line_length))
        self.lines_read += len(lines)
        return lines if self._keeps_blanks else list(map(str.rstrip, lines))

    def _decode_line(self, raw: bytes, line: int) -> str:
        try:
            text = raw.decode(self.encoding)
        except UnicodeDecodeError:
            text = raw.decode(self.encoding, "replace")
            self._note(Quirk.UNDECODABLE, line, text.replace("\0", "\ufffd"))
        if "\0" in text:  # No database will store it.
            text = text.replace("\0", "\ufffd")
            self._note(Quirk.NUL, line, text)
        if not text.isascii():
            self.is_ascii = False
            if self.encoding == UNDECLARED and self._could_be_utf8 and not raw.isascii():
                self._could_be_utf8 = "\ufffd" not in raw.decode("utf-8", "replace")
                self._note(Quirk.UNDECLARED_UTF8, line, text)
        return text

    def _note(self, quirk: Quirk, line: int, text: str = "") -> None:
        if quirk in self.quirks:
            self.quirks[quirk].count += 1
        else:
            self.quirks[quirk] = Sighting(line, text[: self.limits.line_length].rstrip())

    def _too_long(self, line: int) -> Unreadable:
        return Unreadable(
            f"Line {line:,} is longer than the limit of {self.limits.line_length:,} characters.",
            "Check that each record ends with a line break (CR LF).",
            line,
        )

    def blocks(self) -> Iterator[bytes]:
        """The bytes, unzipped if need be, for a format that decodes them itself."""
        first = self.stream.read(BLOCK)
        if first.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._unzipped()
        else:
            yield from chain([first], iter(lambda: self.stream.read(BLOCK), b""))

    def _unzipped(self) -> Iterator[bytes]:
        from zipfile import BadZipFile  # noqa: PLC0415  Slow to import.

        from ingest.formats.zips import Unsafe, is_of_the_disk, open_zip  # noqa: PLC0415

        again = "Zip the one CWR file again in the usual way, without a password, or send it plain."
        try:
            with open_zip(self.stream) as archive:
                members = [each for each in archive.infolist() if _is_content(each.filename)]
                if any(
                    member.filename in ("[Content_Types].xml", "mimetype") for member in members
                ):
                    raise Unreadable("The file is a spreadsheet or document.", "Send a CWR file.")
                if len(members) != 1:
                    raise Unreadable(
                        f"The zip holds {len(members)} files; it must hold one.", again
                    )
                (member,) = members
                if member.file_size > self.limits.file_size:
                    raise Unreadable(
                        f"Unzipped, the file is larger than the limit of {self.limits.size_label}.",
                        "Split the works over several files.",
                    )
                self.name_in_zip = member.filename.rpartition("/")[2]
                with archive.open(member) as file:
                    yield from iter(lambda: file.read(BLOCK), b"")
        except Unsafe as error:
            raise Unreadable(str(error), again) from error
        except (BadZipFile, zlib.error, EOFError, ValueError, OSError, RuntimeError) as error:
            if is_of_the_disk(error):
                raise
            raise Unreadable("The zip is damaged, cut short or encrypted.", again) from error


def _is_content(name: str) -> bool:
    """Not a folder, nor the extras that macOS and Windows add."""
    extras = ("/", ".DS_Store", "Thumbs.db")
    return not name.startswith("__MACOSX/") and not name.endswith(extras)
