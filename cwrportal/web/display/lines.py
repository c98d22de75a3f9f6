"""Lines of a file, with the characters at fault marked."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from ingest.edits.findings import Finding
from ingest.formats.cwr.framing import RawTransaction

CONTEXT = 28  # Characters kept on each side of a mark.
MOST_LINES = 500  # Past these, only lines with a finding are shown.
# A control character would be invisible, or break the line. Its picture takes the same one place.
_VISIBLE = {code: 0x2400 + code for code in range(32)} | {0x7F: 0x2421}


class Piece(NamedTuple):
    text: str
    kind: str = ""  # "mark", or "gap" for characters left out.


class Line(NamedTuple):
    number: int
    pieces: list[Piece]
    findings: list[Finding]
    skipped: int = 0  # Lines left out before this one.


def _span(finding: Finding) -> range:
    return range(finding.start - 1, finding.start - 1 + finding.size) if finding.start else range(0)


def marked(text: str, findings: Iterable[Finding]) -> list[Piece]:
    """A short line is filled out to its last mark, so that a missing field shows."""
    places = {place for finding in findings for place in _span(finding)}
    text = text.translate(_VISIBLE).rstrip(" ").ljust(max(places, default=-1) + 1)
    return [
        Piece("".join(character for _, character in run), "mark" if is_marked else "")
        for is_marked, run in groupby(enumerate(text), lambda each: each[0] in places)
    ]


def excerpt(finding: Finding) -> list[Piece]:
    """The record type, and the mark with what surrounds it."""
    gap, span = Piece("…", "gap"), _span(finding)
    text = finding.text.translate(_VISIBLE).rstrip(" ")
    if not span:
        return [Piece(text[: 4 * CONTEXT]), *[gap] * (len(text) > 4 * CONTEXT)] if text else []
    text = text.ljust(span.stop)
    before, after = text[: span.start], text[span.stop :]
    pieces = [Piece(before)]
    if len(before) > CONTEXT + 4:
        pieces = [Piece(before[:3]), gap, Piece(before[-CONTEXT:].lstrip(" "))]
    pieces += [Piece(text[span.start : span.stop], "mark"), Piece(after[:CONTEXT].rstrip(" "))]
    return pieces + [gap] * (len(after) > CONTEXT)


def lines_of(raw: RawTransaction, findings: Sequence[Finding]) -> list[Line]:
    by_line: dict[int, list[Finding]] = {}
    for finding in findings:
        by_line.setdefault(finding.line, []).append(finding)
    lines, previous, last = [], raw.line - 1, raw.line + len(raw.lines) - 1
    for number, text in enumerate(raw.lines, raw.line):
        if number < raw.line + MOST_LINES or number in by_line or number == last:
            here = by_line.get(number, [])
            lines.append(Line(number, marked(text, here), here, number - previous - 1))
            previous = number
    return lines
