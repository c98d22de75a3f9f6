"""Works, claims and open cases while a service changes them."""

from dataclasses import dataclass, field
from datetime import date

from works.conflicts.models import Conflict, Side
from works.domain.lines import Cap
from works.domain.matching import Profile
from works.domain.statuses import Status
from works.registry.models import Claim

ANSWERS: dict[str, Status] = {
    Claim.Status.REGISTERED: Status.REGISTERED,
    Claim.Status.IN_CONFLICT: Status.IN_CONFLICT,
    Claim.Status.CUT: Status.REGISTERED_WITH_CHANGES,
    Claim.Status.REJECTED: Status.CLAIM_REJECTED,
    Claim.Status.WITHDRAWN: Status.REGISTERED,
    Claim.Status.TRANSFERRED: Status.CLAIM_REJECTED,
}
_ENDED = frozenset(Claim.ENDED)


@dataclass(slots=True, eq=False)
class WorkState:
    id: int
    number: str
    iswc: str | None = None
    title: str = ""
    merged_into: int | None = None
    claims: list["ClaimState"] = field(default_factory=list)  # Ended ones too.
    cases: list["CaseState"] = field(default_factory=list)  # Open ones.
    descriptions: list["DescriptionState"] = field(default_factory=list)
    is_stored: bool = False

    @property
    def live(self) -> list["ClaimState"]:
        return [claim for claim in self.claims if claim.is_live]

    @property
    def profiles(self) -> list[Profile]:
        """All that it answers to."""
        return [each.profile for each in self.live] + [each.profile for each in self.descriptions]

    @property
    def iswcs(self) -> list[str]:
        return [each.iswc for each in self.profiles if each.iswc]


@dataclass(slots=True, eq=False)
class DescriptionState:
    id: int
    account_id: int | None
    work_code: str
    origin: str
    work: WorkState
    profile: Profile
    sources: list[str]
    came_from: list[int]


@dataclass(slots=True, eq=False)
class ClaimState:
    id: int
    account_id: int
    number: str
    work: WorkState
    version_id: int
    profile: Profile
    matched_by: str
    status: str = Claim.Status.REGISTERED
    caps: list[Cap] = field(default_factory=list)
    search_text: str = ""
    successor: int | None = None
    is_stored: bool = False

    @property
    def is_live(self) -> bool:
        return self.status not in _ENDED

    @property
    def left_an_iswc(self) -> bool:
        return self.status == Claim.Status.WITHDRAWN and bool(self.profile.iswc)


@dataclass(slots=True, eq=False)
class CaseState:
    conflict: Conflict
    sides: dict[int, Side]  # By claim.
    at_odds: set[frozenset[int]] = field(default_factory=set)  # Known once its Work is settled.

    @property
    def newcomer(self) -> int:
        return next(claim for claim, side in self.sides.items() if side.is_newcomer)

    @property
    def present(self) -> set[int]:
        return {claim for claim, side in self.sides.items() if not side.has_left}

    def rivals_of(self, claim: int) -> set[int]:
        """Two sides that each overlap only the newcomer are not each other's rivals."""
        return {pk for claims in self.at_odds if claim in claims for pk in claims} - {claim}


@dataclass(slots=True)
class Event:
    """A ClaimEvent's columns, in order."""

    claim: int
    kind: str
    version: int
    work: int
    work_number: str
    matched_by: str
    status: Status
    is_live: bool
    caps: object
    rival_version: int | None
    reason: str
    as_of: date | None
    id: int = 0  # Set on saving.
