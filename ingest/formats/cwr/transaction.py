"""A transaction's records, arranged as the edits and the work type need them."""

from dataclasses import dataclass
from typing import Any, TypeVar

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
        "NOT": "OWK",
        "NOW": "EWT VER COM OWK",
        "IND": "INS",
    }.items()
}


@dataclass(slots=True)
class PublisherEntry:
    record: Publisher
    controlled: bool
    territories: list[PublisherTerritory]

    def collection(self, record_type: str) -> Collection:
        return collection_of([t for t in self.territories if t.record_type == record_type])


@dataclass(slots=True)
class WriterEntry:
    record: Writer
    controlled: bool
    territories: list[WriterTerritory]
    links: list[PublisherForWriter]


Chain = list[PublisherEntry]
Totals = list[Share | None]  # Indexed by Right.


def totals(shares: list[Shares]) -> Totals:
    """None for a right in which some share is not a number, and so no total can be judged."""
    pr = mr = sr = 0
    for each in shares:
        if NOT_A_NUMBER in each:
            return [
                None if NOT_A_NUMBER in right else sum(right) for right in zip(*shares, strict=True)
            ]
        pr, mr, sr = pr + each[0], mr + each[1], sr + each[2]
    return [pr, mr, sr]


def read_records(raw: RawTransaction) -> list[Record]:
    """Lines of no known type are left out; the scan has already rejected their file."""
    layouts = LAYOUTS[raw.version]
    return [
        layout.read(text, line)
        for line, text in enumerate(raw.lines, raw.line)
        if (layout := layouts.get(text[:3]))
    ]


class Transaction:
    def __init__(self, records: list[Record], version: Version) -> None:
        self.records, self.version, self.header = records, version, records[0]
        self.work: WorkHeader = records[0]  # type: ignore[assignment]  # The header, if of a work.
        self.types: list[str] = []  # Of the records.
        self.by_kind: dict[type[Record], list[Record]] = {}  # By `Record.kind`.
        self.publishers: list[PublisherEntry] = []
        self.writers: list[WriterEntry] = []
        self.chains: list[Chain] = []  # Runs of publishers with one sequence number.
        # Totalled at first use, which is after the field edits have put in their defaults.
        self._publishers_own: Totals = []
        self._writers_own: Totals = []
        owner, types, by_kind = "", self.types, self.by_kind
        record: Any  # Its kind says what it is.
        for record in records:
            if (kind := record.kind) in by_kind:
                by_kind[kind].append(record)
            else:
                by_kind[kind] = [record]
            types.append(record_type := record.record_type)
            owners = OWNERS.get(record_type)
            if owners is None:
                owner = record_type
                if kind is Writer:
                    self.writers.append(WriterEntry(record, owner == "SWR", [], []))
                elif kind is Publisher:
                    self._add_publisher(PublisherEntry(record, owner == "SPU", []))
            elif owner not in owners:
                continue
            elif kind is PublisherTerritory:
                self.publishers[-1].territories.append(record)
            elif kind is WriterTerritory:
                self.writers[-1].territories.append(record)
            elif kind is PublisherForWriter:
                self.writers[-1].links.append(record)

    def _add_publisher(self, entry: PublisherEntry) -> None:
        before = self.publishers[-1].record.publisher_sequence if self.publishers else None
        if entry.record.publisher_sequence != before:
            self.chains.append([])
        self.chains[-1].append(entry)
        self.publishers.append(entry)

    @property
    def publishers_own(self) -> Totals:
        if not self._publishers_own:
            self._publishers_own = totals([entry.record.shares for entry in self.publishers])
        return self._publishers_own

    @property
    def writers_own(self) -> Totals:
        if not self._writers_own:
            self._writers_own = totals([entry.record.shares for entry in self.writers])
        return self._writers_own

    def all(self, kind: type[R]) -> list[R]:
        return self.by_kind.get(kind.kind, [])  # type: ignore[return-value]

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


def enclosed(ack: Transaction) -> list[Transaction]:
    """The WRK, ISA and EXC in an ACK of CWR 3.0, each with the records after it but for MSGs."""
    parts: list[list[Record]] = []
    for record in ack.records[1:]:
        if record.record_type in ("WRK", "ISA", "EXC"):
            parts.append([record])
        elif parts and record.record_type != "MSG":
            parts[-1].append(record)
    return [Transaction(records, ack.version) for records in parts]
