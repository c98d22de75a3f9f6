"""What a society keeps on file, as the edits are handed it. What is None was not at hand."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import NamedTuple

from ingest.edits.registry import FIELD_CHECKS, FieldCheck
from ingest.edits.rulebook import in_force
from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import Version
from works.domain.agreement import Agreement, AgreementParty
from works.domain.identifiers import is_ipi_name_number
from works.domain.listed import ListedParty, name_key
from works.domain.territories import Countries

Party = cwr.Publisher | cwr.Writer

# At hand when the society's agreements are, but the submitter has none: enough for a society's
# own edits, and not for the standard ones.
OTHERS_AGREEMENTS = "others-agreements"


@cache
def ipi_fields(version: Version) -> dict[str, list[FieldCheck]]:
    """The fields that hold IPI numbers, with their edits, by record type."""
    checks = {kind: in_force(FIELD_CHECKS, kind, version) for kind in cwr.LAYOUTS[version]}
    return {kind: [c for c in found if c.edit.needs == "ipi"] for kind, found in checks.items()}


def halves(number: str) -> list[str]:
    """SACEM puts two numbers of up to 7 characters in the one field (CWR 2.2 §7.8)."""
    return [number[:7].strip(), number[7:].strip()] if len(number) > 7 else []


class FiledAgreement(NamedTuple):
    terms: Agreement
    id: int = 0  # 0 for one that is not stored yet.
    society_number: str = ""  # The one that the society gave it.
    is_own: bool = True  # Filed by this submitter. A finding says nothing of another's terms.
    is_approved: bool = True

    def is_same(self, named: AgreementParty | None, party: Party) -> bool:
        """IPI numbers decide. A party number means something only to its own submitter."""
        if named is None:
            return False
        pairs = [
            (named.ipi_name_number, party.ipi_name_number),
            (named.ipi_base_number, party.ipi_base_number),
        ]
        if comparable := [one == other for one, other in pairs if one and other]:
            return any(comparable)
        return self.is_own and bool(party.party_number) and named.party_number == party.party_number

    def is_from(self, party: Party) -> bool:
        return self.is_same(self.terms.assignor, party)

    def acquirer(self, party: Party) -> AgreementParty | None:
        """The party as the agreement has it, if it is an acquirer."""
        return next((each for each in self.terms.acquirers if self.is_same(each, party)), None)


def _party_keys(party: Party | AgreementParty) -> set[str]:
    return {party.party_number, party.ipi_name_number, party.ipi_base_number} - {""}


@dataclass
class AgreementFacts:
    on: date  # The file's date.
    submitter_has_any: bool  # Until it has, the standard edits on agreements are not checked.
    filed: list[FiledAgreement] = field(default_factory=list)  # Add to it with `learn`.

    def __post_init__(self) -> None:
        # Each index holds places in `filed`.
        self._own: dict[str, int] = {}
        self._numbered: dict[str, set[int]] = {}
        self._assigned: dict[str, set[int]] = {}
        self.filed = list(self.filed)
        for place in range(len(self.filed)):
            self._index(place)

    def _entries(self, filed: FiledAgreement) -> list[set[int]]:
        given = filed.terms.society_agreement_number if filed.is_own else ""
        numbers, assignor = {filed.society_number, given} - {""}, filed.terms.assignor
        keys = _party_keys(assignor) if assignor else ()
        return [
            *(self._numbered.setdefault(number, set()) for number in numbers),
            *(self._assigned.setdefault(key, set()) for key in keys),
        ]

    def _index(self, place: int) -> None:
        filed = self.filed[place]
        if filed.is_own:
            self._own[filed.terms.submitter_agreement_number] = place
        for entry in self._entries(filed):
            entry.add(place)

    def learn(self, filed: FiledAgreement) -> None:
        """Take in an AGR, which replaces the submitter's earlier one of that number.

        Unless it brings its own, it keeps that one's id and society number.
        """
        self.submitter_has_any |= filed.is_own
        place = self._own.get(filed.terms.submitter_agreement_number) if filed.is_own else None
        if place is None:
            place = len(self.filed)
            self.filed.append(filed)
        else:
            earlier = self.filed[place]
            for entry in self._entries(earlier):
                entry.discard(place)
            self.filed[place] = filed._replace(
                id=filed.id or earlier.id,
                society_number=filed.society_number or earlier.society_number,
            )
        self._index(place)

    def own(self, submitter_number: str) -> FiledAgreement | None:
        place = self._own.get(submitter_number)
        return None if place is None else self.filed[place]

    def numbered(self, society_number: str) -> FiledAgreement | None:
        """If several answer to the number: an approved one first, then the submitter's own."""
        return max(
            (self.filed[place] for place in sorted(self._numbered.get(society_number, ()))),
            key=lambda each: (each.is_approved, each.is_own, each.society_number == society_number),
            default=None,
        )

    def linked(self, society_number: str) -> list[FiledAgreement]:
        """The agreement of that number, or else those of both its halves, or else none."""
        if whole := self.numbered(society_number):
            return [whole]
        found = [each for half in halves(society_number) if (each := self.numbered(half))]
        return found if len(found) == 2 else []

    def assigned_by(self, party: Party) -> list[FiledAgreement]:
        """Those in which it is the assignor, whatever their term."""
        places = {place for key in _party_keys(party) for place in self._assigned.get(key, ())}
        return [self.filed[place] for place in sorted(places) if self.filed[place].is_from(party)]


@dataclass
class ListedFacts:
    """The part of the society's list of interested parties that some transactions may mean."""

    parties: Iterable[ListedParty]
    # Name keys and base numbers that so many share that they were not loaded. They identify nobody.
    too_common: Container[str] = frozenset()

    def __post_init__(self) -> None:
        self.by_name_number = {party.ipi_name_number: party for party in self.parties}
        self.parties = list(self.by_name_number.values())
        self.by_base_number: dict[str, list[ListedParty]] = {}
        self.by_name: dict[str, list[ListedParty]] = {}
        for party in self.parties:
            if party.ipi_base_number:
                self.by_base_number.setdefault(party.ipi_base_number, []).append(party)
            self.by_name.setdefault(name_key(party.last_name, party.first_name), []).append(party)


class IswcFacts(NamedTuple):
    block: range  # The nine-digit stems that the society issues.
    registered: Container[str]


@dataclass
class Reference:
    countries: Countries = 0  # Those that the society administers.
    agreements_in_file: Container[str] = frozenset()  # The numbers of the file's AGRs.
    agreements: AgreementFacts | None = None
    listed: ListedFacts | None = None
    iswcs: IswcFacts | None = None
    society: str = ""  # Its code, which chooses among the views of a work in CWR 3.0.

    @property
    def at_hand(self) -> set[str]:
        """In the terms of an edit's `needs`, and of `had` in `coverage.unchecked`."""
        held = {
            "agreements": self.agreements and self.agreements.submitter_has_any,
            OTHERS_AGREEMENTS: self.agreements,
            "ipi": self.listed,
            "iswc-block": self.iswcs,
        }
        return {name for name, facts in held.items() if facts}


class Cited(NamedTuple):
    """What some transactions cite: the part of a Reference worth loading."""

    submitter_agreements: set[str]
    society_agreements: set[str]
    assignors: set[str]  # Party numbers and IPI name numbers of publishers that pass rights on.
    ipi_name_numbers: set[str]
    ipi_base_numbers: set[str]
    name_keys: set[str]  # Of writers and publishers with no IPI name number.
    iswcs: set[str]

    @classmethod
    def by(cls, transactions: Iterable[Transaction]) -> "Cited":
        cited = cls(set(), set(), set(), set(), set(), set(), set())
        names: set[tuple[str, str]] = set()
        for transaction in transactions:
            fields = ipi_fields(transaction.version)
            for record in transaction.records:
                for _, name, _ in fields[record.record_type]:
                    is_base = name.endswith("base_number")
                    numbers = cited.ipi_base_numbers if is_base else cited.ipi_name_numbers
                    numbers.add(getattr(record, name))
                if isinstance(record, _CITING):
                    cited.submitter_agreements.add(record.submitter_agreement_number)
                    cited.society_agreements.add(record.society_agreement_number)
                if isinstance(record, _NAMED) and not is_ipi_name_number(record.ipi_name_number):
                    names.add(record.identity[:2])
            if isinstance(transaction.header, cwr.WorkHeader):
                cited.iswcs.add(transaction.header.iswc)
            for chain in transaction.chains:
                for entry in chain[:-1]:
                    cited.assignors.update(
                        (entry.record.party_number, entry.record.ipi_name_number)
                    )
        cited.society_agreements.update(*map(halves, list(cited.society_agreements)))
        cited.name_keys.update(name_key(*name) for name in names)
        for each in cited:
            each.discard("")
        return cited


_CITING = (cwr.Publisher, cwr.PublisherForWriter, cwr.AgreementHeader, cwr.v30.PublisherTerritory)
_NAMED = (cwr.Publisher, cwr.Writer, cwr.AgreementParty)
