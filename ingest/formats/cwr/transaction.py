"""A transaction's records, arranged as the edits and the work type need them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar, cast

from ingest.formats.cwr.fields import NOT_A_NUMBER
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.records import (
    LAYOUTS,
    Publisher,
    PublisherForWriter,
    PublisherTerritory,
    Record,
    WorkHeader,
    Writer,
    WriterTerritory,
)
from ingest.formats.cwr.versions import Version
from works.domain.collection import Collection, collection_of
from works.domain.shares import Share, Shares

R = TypeVar("R", bound=Record)

# Each record that describes another, with the types that it may describe.
OWNERS = {
    dependant: frozenset(owners.split())
    for dependant, owners in {
        "NPA": "IPA",
        "NPN": "SPU OPU",
        "SPT": "SPU",
        "OPT": "SPU OPU",
        "NWN": "SWR OWR",
        "SWT": "SWR",
        "OWT": "OWR",
        "PWR": "SWR OWR",
        "NET": "EWT",
        "NVT": "VER",
        "NCT": "COM",
        "NOW": "EWT VER COM",
        "IND": "INS",
    }.items()
}


@dataclass(slots=True)
class PublisherEntry:
    record: Publisher
    controlled: bool
    territories: list[PublisherTerritory] = field(default_factory=list)

    def collection(self, record_type: str) -> Collection:
        return collection_of([t for t in self.territories if t.record_type == record_type])


@dataclass(slots=True)
class WriterEntry:
    record: Writer
    controlled: bool
    territories: list[WriterTerritory] = field(default_factory=list)
    links: list[PublisherForWriter] = field(default_factory=list)


Chain = list[PublisherEntry]
Totals = list[Share | None]  # Indexed by Right.


def totals(shares: list[Shares]) -> Totals:
    """None for a right in which some share is not a number, and so no total can be judged."""
    columns = zip((0, 0, 0), *shares, strict=True)
    return [None if NOT_A_NUMBER in column else sum(column) for column in columns]


def read_records(raw: RawTransaction) -> list[Record]:
    """Lines of no known type are left out; the scan has already rejected their file."""
    layouts = LAYOUTS[raw.version]
    return [
        layouts[text[:3]].read(text, line)
        for line, text in enumerate(raw.lines, raw.line)
        if text[:3] in layouts
    ]


class Transaction:
    def __init__(self, records: list[Record], version: Version) -> None:
        self.records, self.version = records, version
        self.by_kind: dict[type[Record], list[Record]] = {}
        self.publishers: list[PublisherEntry] = []
        self.writers: list[WriterEntry] = []
        self.chains: list[Chain] = []  # Runs of publishers with one sequence number.
        owner = ""
        for record in records:
            self.by_kind.setdefault(type(record), []).append(record)
            owners = OWNERS.get(record.record_type)
            if owners is None:
                owner = record.record_type
                if type(record) is Writer:
                    self.writers.append(WriterEntry(record, owner == "SWR"))
                elif type(record) is Publisher:
                    self._add_publisher(PublisherEntry(record, owner == "SPU"))
            elif owner not in owners:
                continue
            elif type(record) is PublisherTerritory:
                self.publishers[-1].territories.append(record)
            elif type(record) is WriterTerritory:
                self.writers[-1].territories.append(record)
            elif type(record) is PublisherForWriter:
                self.writers[-1].links.append(record)

    def _add_publisher(self, entry: PublisherEntry) -> None:
        before = self.publishers[-1].record.publisher_sequence if self.publishers else None
        if entry.record.publisher_sequence != before:
            self.chains.append([])
        self.chains[-1].append(entry)
        self.publishers.append(entry)

    @property
    def header(self) -> Record:
        return self.records[0]

    @property
    def work(self) -> WorkHeader:
        """The header of a work transaction."""
        return self.records[0]  # type: ignore[return-value]

    @cached_property
    def publishers_own(self) -> Totals:
        return totals([entry.record.shares for entry in self.publishers])

    @cached_property
    def writers_own(self) -> Totals:
        return totals([entry.record.shares for entry in self.writers])

    def all(self, kind: type[R]) -> list[R]:
        return cast("list[R]", self.by_kind.get(kind, []))

    def cited_by(self, link: PublisherForWriter) -> Publisher | None:
        """The original publisher, income participant or acquirer that a PWR names.

        CWR 2.1 has no sequence number on PWR, so there every chain is searched.
        """
        for entry in self.publishers:
            publisher = entry.record
            if (
                publisher.publisher_type in ("E", "PA", "AQ")
                and link.publisher_sequence in (0, publisher.publisher_sequence)
                and link.publisher_party_number in ("", publisher.party_number)
            ):
                return publisher
        return None
