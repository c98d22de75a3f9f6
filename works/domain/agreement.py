"""An agreement by which assignors pass shares to acquirers, for some territories and a term."""

from dataclasses import dataclass, field
from datetime import date

from works.domain.names import Identity
from works.domain.territories import Countries, countries_stated
from works.domain.work import Shareholder

ASSIGNOR = "AS"
ACQUIRER = "AC"
ORIGINAL_TYPES = frozenset({"OS", "OG"})  # A writer assigns; in the others a publisher does.
SPECIFIC_TYPES = frozenset({"OS", "PS"})  # For listed works, not a whole catalogue.


@dataclass(slots=True, kw_only=True)
class AgreementTerritory:
    tis_code: str
    inclusion_indicator: str = "I"


@dataclass(slots=True, kw_only=True)
class AgreementParty(Shareholder):
    agreement_role: str
    last_name: str
    first_name: str = ""

    @property
    def identity(self) -> Identity:
        return Identity(self.last_name, self.first_name, self.ipi_name_number, self.ipi_base_number)


@dataclass(slots=True, kw_only=True)
class Agreement:
    submitter_agreement_number: str
    agreement_type: str
    start_date: date
    end_date: date | None = None
    retention_end_date: date | None = None
    prior_royalty_status: str = "N"
    prior_royalty_start_date: date | None = None
    post_term_status: str = "N"
    post_term_end_date: date | None = None
    signature_date: date | None = None
    number_of_works: int = 1
    sales_manufacture_clause: str = ""
    shares_change: str = ""
    advance_given: str = ""
    society_agreement_number: str = ""
    international_agreement_code: str = ""
    territories: list[AgreementTerritory] = field(default_factory=list)
    parties: list[AgreementParty] = field(default_factory=list)

    @property
    def collects_until(self) -> date | None:
        """The last day of collection, or None if there is no last day."""
        dates = (self.end_date, self.retention_end_date, self.post_term_end_date)
        return None if self.post_term_status == "O" else max(filter(None, dates), default=None)

    def covers(self, day: date) -> bool:
        return self.start_date <= day <= (self.collects_until or date.max)

    @property
    def countries(self) -> Countries:
        return countries_stated(self.territories)

    @property
    def assignor(self) -> AgreementParty | None:
        return next((party for party in self.parties if party.agreement_role == ASSIGNOR), None)

    @property
    def acquirers(self) -> list[AgreementParty]:
        return [party for party in self.parties if party.agreement_role == ACQUIRER]
