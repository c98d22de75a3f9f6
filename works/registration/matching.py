"""Decides which claim, and which Work, each statement is about.

Rule 1: the same account and work number are the same claim. Whatever it leaves is a new Work, so
rules that join one submitter's statement to another's Work belong in `Matcher._work_for`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from works.db.bulk import batches, reserve_ids
from works.domain import work as domain
from works.registry.models import Claim, Work
from works.tenants.models import Account, Society


@dataclass(slots=True)
class WorkState:
    id: int
    number: str
    iswc: str | None = None
    title: str = ""
    is_stored: bool = False


@dataclass(slots=True)
class ClaimState:
    id: int
    work: WorkState
    is_stored: bool = False
    version_id: int = 0  # Set once a statement has been applied.
    status: str = ""
    search_text: str = ""


class Matcher:
    """For one batch, in which later statements see what earlier ones did. `society` is locked."""

    def __init__(self, society: Society, account: Account, stated: Sequence[domain.Work]) -> None:
        self._society = society
        self.claims: dict[str, ClaimState] = {}
        self._iswc_holders: dict[str, int] = {}
        numbers = {work.submitter_work_number for work in stated}
        for batch in batches(numbers):
            found = Claim.objects.filter(account=account, submitter_work_number__in=batch)
            for number, pk, work, work_number, iswc, title in found.values_list(
                "submitter_work_number", "pk", "work", "work__number", "work__iswc", "work__title"
            ):
                self.claims[number] = ClaimState(
                    pk, WorkState(work, work_number, iswc, title, is_stored=True), is_stored=True
                )
        for batch in batches({work.iswc for work in stated} - {""}):
            holders = Work.objects.filter(society=society, iswc__in=batch).values_list("iswc", "pk")
            self._iswc_holders |= {iswc: pk for iswc, pk in holders if iswc}
        new = len(numbers) - len(self.claims)
        self._claim_ids, self._work_ids = (
            iter(reserve_ids(Claim, new)),
            iter(reserve_ids(Work, new)),
        )

    def claim_for(self, stated: domain.Work) -> ClaimState:
        number = stated.submitter_work_number
        if number not in self.claims:
            self.claims[number] = ClaimState(next(self._claim_ids), self._work_for(stated))
        return self.claims[number]

    def _work_for(self, stated: domain.Work) -> WorkState:
        self._society.last_work_number += 1
        return WorkState(next(self._work_ids), f"R{self._society.last_work_number:09d}")

    def give_iswc(self, work: WorkState, iswc: str) -> bool:
        """False, and no change, if another Work has it."""
        if iswc and self._iswc_holders.setdefault(iswc, work.id) != work.id:
            return False
        if work.iswc and work.iswc != iswc:
            self._iswc_holders.pop(work.iswc, None)
        work.iswc = iswc or None
        return True
