"""Reads a JSON file of works and agreements, one value at a time."""

from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.envelope import Envelope
from ingest.formats.json.events import Event, Events
from ingest.formats.json.shapes import FORMAT, FORMAT_VERSION, TRANSACTION_TYPES
from ingest.formats.json.values import MOST_FAULTS, BadJson, Fault, from_json, shown, unknown_member
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from works.domain.agreement import Agreement
from works.domain.work import Work

_LISTS = ("works", "agreements")
_MEMBERS = ["$schema", "format", "format_version", "header", *_LISTS]
_VALUES_IN_A_RECORD = 20


class Item(NamedTuple):
    path: str
    line: int
    transaction_type: str
    value: Work | Agreement | None  # None if it has faults.
    faults: list[Fault]


class JsonFile:
    """Iterate once for the items; `envelope` and `faults` are then complete. Raises Unreadable."""

    def __init__(self, stream: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> None:
        self.envelope = Envelope()
        self.faults: list[tuple[int, Fault]] = []  # Outside the items, each with its line.
        self._events = Events(Source(stream, limits).blocks())
        self._most = limits.transaction_records * _VALUES_IN_A_RECORD

    def __iter__(self) -> Iterator[Item]:
        events, seen = self._events, set()
        if next(events.stream)[0] != "start_map":
            raise Unreadable("The JSON is not an object.", 'Start it with {"works": [.')
        for event, name in events.stream:
            if event != "map_key":
                continue  # The end, after which anything more is a fault of syntax.
            if name in seen:
                raise Unreadable(f"{shown(name)} is given twice.", "Join the two.", events.line)
            if name in _MEMBERS:
                seen.add(name)
            first, line = next(events.stream), events.line
            if name in _LISTS and first[0] == "start_array":
                yield from self._items(name)
            else:
                given = events.value(first, shown(name), 1, self._most)
                self.faults += [(line, fault) for fault in self._take(name, given, line)]
                del self.faults[MOST_FAULTS:]
        if seen.isdisjoint(_LISTS):
            self.faults.append((1, Fault("works", "This is missing; it must be given.")))

    def _take(self, name: str, given: Any, line: int) -> list[Fault]:
        wanted = {"format": FORMAT, "format_version": FORMAT_VERSION}.get(name)
        if wanted and (given != wanted or given is True):
            problem = f"{name} is {shown(given)}; only {shown(wanted)} can be read."
            raise Unreadable(problem, "Check which program, and which release, wrote it.", line)
        if name in _LISTS:
            return [Fault(name, f"This is {shown(given)}; it must be a list.")]
        if name == "header":
            try:
                self.envelope = from_json(Envelope, given, name)
            except BadJson as error:
                return error.faults
        return [] if name in _MEMBERS else [unknown_member("", name, _MEMBERS)]

    def _items(self, name: str) -> Iterator[Item]:
        first: Event
        for number, first in enumerate(self._events.stream):
            if first[0] == "end_array":
                return
            path, line = f"{name}[{number}]", self._events.line
            yield _item(name, path, line, self._events.value(first, path, 2, self._most))


def _item(name: str, path: str, line: int, given: Any) -> Item:
    kind, faults = "AGR" if name == "agreements" else TRANSACTION_TYPES[0], []
    if name == "works" and isinstance(given, dict):
        stated = given.pop("transaction", kind)
        if stated in TRANSACTION_TYPES:
            kind = stated
        else:
            problem = f"This is {shown(stated)}; it must be one of {', '.join(TRANSACTION_TYPES)}."
            faults.append(Fault(f"{path}.transaction", problem))
    try:
        value = from_json(Agreement, given, path) if kind == "AGR" else from_json(Work, given, path)
    except BadJson as error:
        return Item(path, line, kind, None, faults + error.faults)
    return Item(path, line, kind, None if faults else value, faults)
