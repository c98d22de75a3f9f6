"""Reads an ISWC file of either form, one submission or acknowledgement at a time."""

import codecs
import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any, NamedTuple

from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.detect import Format
from ingest.formats.iswc.flat import RECORD_TYPES, FlatLine, kind_of
from ingest.formats.iswc.schema import (
    ACKNOWLEDGEMENTS,
    HEADER,
    LISTS,
    SCHEMA,
    Flaw,
    Plain,
    flaws_in,
    unknown_member,
)
from ingest.formats.json.events import Events
from ingest.formats.json.values import shown
from ingest.formats.limits import DEFAULT_LIMITS, Limits

MOST_FLAWS = 1000  # Of each weight.
_ROOM_FOR_ERRORS = 64  # An acknowledgement's line may be this many times the limit.
_LINE_END = re.compile(r"\r\n|\r|\n")
_UNFIT = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_as_json = json.JSONEncoder(ensure_ascii=False, default=float).encode


class Item(NamedTuple):
    kind: str  # The name of its list in JSON.
    line: int
    text: str  # A flat line, or its JSON on one line.
    plain: Plain  # As in the schema, unless the file has flaws.
    problems: list[str]  # With a flat line's columns.


def item_in(text: str, *, kind: str, line: int, form: str, header: Plain) -> Item:
    """Reads an item's `text` again, apart from its file."""
    if form == Format.ISWC_JSON:
        plain = json.loads(text)
        return Item(kind, line, text, plain if isinstance(plain, dict) else {}, [])
    found = kind_of(text)
    flat = FlatLine(text, found or kind)
    sender = flat.header["submittingPublisher"]["nameNumber"]
    if found != kind:
        start = shown(text.partition("\t")[0])
        flat.problems[:] = [f"The line starts with {start}, in a file of {RECORD_TYPES[kind]}."]
    elif header and sender != header["submittingPublisher"]["nameNumber"]:
        flat.problems.append(f"The publisher is {sender}, which is not the first line's.")
    return Item(kind, line, text, flat.plain, flat.problems)


class IswcFile:
    """Iterate once for the items; `header` and `flaws` are then complete. Raises Unreadable."""

    def __init__(self, stream: IO[bytes], form: str, limits: Limits = DEFAULT_LIMITS) -> None:
        self.header: Plain = {}  # Empty unless it is sound.
        self.header_line = 1
        self.flaws: list[tuple[int, Flaw]] = []  # Against the schema, each with its line.
        self.flaw_counts = {True: 0, False: 0}  # By `is_fault`, those not kept too.
        self._blocks, self._form, self._limits = Source(stream, limits).blocks(), form, limits

    def __iter__(self) -> Iterator[Item]:
        return self._json() if self._form == Format.ISWC_JSON else self._flat()

    def _note(self, line: int, flaws: Iterator[Flaw] | list[Flaw]) -> bool:
        """True if none is a fault."""
        before = self.flaw_counts[True]
        for flaw in flaws:
            self.flaw_counts[flaw.is_fault] += 1
            if self.flaw_counts[flaw.is_fault] <= MOST_FLAWS:
                self.flaws.append((line, flaw))
        return self.flaw_counts[True] == before

    def _json(self) -> Iterator[Item]:
        events, members, seen = Events(self._blocks), SCHEMA["properties"], set()
        if next(events.stream)[0] != "start_map":
            raise Unreadable("The JSON is not an object.", f'Start it with {{"{HEADER}": {{.')
        for event, name in events.stream:
            if event != "map_key":
                continue  # The end, after which anything more is a fault of syntax.
            if name in seen:
                raise Unreadable(f"{shown(name)} is given twice.", "Join the two.", events.line)
            first, line = next(events.stream), events.line
            seen |= {name} & members.keys()
            if name in LISTS and first[0] == "start_array":
                yield from self._items(events, name)
                continue
            given = events.value(first, shown(name), 1, self._limits.transaction_records)
            if name not in members:
                self._note(line, [unknown_member("", name)])
            elif self._note(line, flaws_in(given, members[name], name)) and name == HEADER:
                self.header, self.header_line = _sound_header(given), line
        if HEADER not in seen:
            self._note(1, [Flaw(HEADER, "is missing.")])

    def _items(self, events: Events, kind: str) -> Iterator[Item]:
        schema = SCHEMA["properties"][kind]["items"]
        for place, first in enumerate(events.stream):
            if first[0] == "end_array":
                return
            path, line = f"{kind}[{place}]", events.line
            given = events.value(first, path, 2, self._limits.transaction_records)
            self._note(line, flaws_in(given, schema, path))
            text = _as_json(given).encode(errors="replace").decode()
            yield Item(kind, line, text, given if isinstance(given, dict) else {}, [])

    def _flat(self) -> Iterator[Item]:
        kind = ""
        for line, text in self._lines():
            if not kind:
                if not (kind := kind_of(text)):
                    raise Unreadable(
                        f"Line {line:,} does not start with a record type and a tab.",
                        "Save it with tabs between its columns, and no heading row.",
                        line,
                    )
                self.header, self.header_line = FlatLine(text, kind).header, line
            if kind != ACKNOWLEDGEMENTS and len(text) > self._limits.line_length:
                raise self._too_long(line)
            yield item_in(text, kind=kind, line=line, form=self._form, header=self.header)

    def _lines(self) -> Iterator[tuple[int, str]]:
        """Those that are not blank."""
        first, line, rest = next(self._blocks, b""), 0, ""
        is_wide = first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        codec = "utf-16" if is_wide else "utf-8-sig"
        blocks = codecs.iterdecode(chain([first], self._blocks), codec, "replace")
        for block in chain(blocks, ["\n"]):
            data = rest + block
            held = "\r" * data.endswith("\r")  # It may be half of a CRLF.
            *whole, rest = _LINE_END.split(data.removesuffix(held))
            rest += held
            for text in whole:
                line += 1
                if "\ufffd" in text:
                    problem = f"Line {line:,} is not UTF-8 text."
                    raise Unreadable(problem, "Save the file as UTF-8.", line)
                if text.strip("\x1a \t"):
                    yield line, text.replace("\0", " ").rstrip("\x1a")
            if len(rest) > self._limits.line_length * _ROOM_FOR_ERRORS:
                raise self._too_long(line + 1)

    def _too_long(self, line: int) -> Unreadable:
        return Unreadable(
            f"Line {line:,} is longer than the limit of {self._limits.line_length:,} characters.",
            "Check that each submission ends with a line break, or send it as JSON.",
            line,
        )


def clean(value: Any) -> str:
    """Text on one line that any database can hold. What is not text is blank."""
    return _UNFIT.sub(" ", value).strip() if isinstance(value, str) else ""


def _sound_header(given: Plain) -> Plain:
    """Only what the schema names, fit to be stored and echoed."""
    publisher = given["submittingPublisher"]
    texts = ("submittingAgency", "fileCreationDateTime", "receivingAgency")
    return {name: clean(given[name])[:64] for name in texts} | {
        "submittingSourcedb": int(given["submittingSourcedb"]),
        "submittingPublisher": {name: clean(publisher[name])[:255] for name in ("name", "email")}
        | {"nameNumber": int(publisher["nameNumber"])}
        | ({"role": publisher["role"]} if publisher.get("role") else {}),
    }
