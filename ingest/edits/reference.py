"""What a society keeps on file, as the edits are handed it. What is None was not at hand."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from works.domain.agreement import Agreement
from works.domain.listed import ListedParty
from works.domain.territories import Countries


class FiledAgreement(NamedTuple):
    terms: Agreement
    id: int = 0  # 0 for one that is not stored yet.
    society_number: str = ""  # The one that the society gave it.
    is_own: bool = True  # Filed by this submitter. A finding says nothing of another's terms.
    is_approved: bool = True


@dataclass
class AgreementFacts:
    on: date  # The file's date.
    submitter_has_any: bool  # Until it has, the standard edits on agreements are not checked.
    filed: list[FiledAgreement] = field(default_factory=list)

    def learn(self, filed: FiledAgreement) -> None:
        """Take in an AGR, which replaces the submitter's earlier one of that number."""
        raise NotImplementedError


@dataclass
class ListedFacts:
    """The part of the society's list of interested parties that some transactions may mean."""

    parties: Iterable[ListedParty]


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


class Cited(NamedTuple):
    """What some transactions cite: the part of a Reference worth loading."""

    submitter_agreements: set[str]
    society_agreements: set[str]
    assignors: set[str]  # Party numbers and IPI name numbers of publishers that pass rights on.
    ipi_name_numbers: set[str]
    ipi_base_numbers: set[str]
    name_keys: set[str]  # Of writers and publishers with no IPI name number.
    iswcs: set[str]
