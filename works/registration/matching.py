"""Finds the claim and the Work that each statement of a batch is about."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Q

from works.db.bulk import rows_with
from works.db.lookups import value_in
from works.domain import work as domain
from works.domain.candidates import Keys
from works.domain.matching import (
    Candidate,
    Doubt,
    Match,
    Profile,
    Reason,
    cited_numbers,
    has_anything_in_common,
    match,
)
from works.registration.ledger import Ledger
from works.registration.preparing import Preparation
from works.registration.state import ClaimState, WorkState
from works.registry.models import Claim, Duplicate
from works.registry.numbers import works_numbered


class Sought(NamedTuple):
    work: domain.Work
    profile: Profile
    keys: Keys
    cited: list[str]  # The society's work numbers.


def _starts_anew(sought: Sought, claim: ClaimState) -> bool:
    """It had ended, or its number now names another composition."""
    return not claim.is_live or not has_anything_in_common(sought.profile, [claim.profile])


class Matcher:
    """Loads at once all that a batch can touch. Later statements see what earlier ones did."""

    def __init__(
        self,
        ledger: Ledger,
        account_id: int,
        stated: Sequence[domain.Work],
        prepared: Sequence[Preparation] = (),
    ) -> None:
        self._ledger, self._account_id = ledger, account_id
        self._doubts: dict[tuple[int, int], Doubt] = {}
        profiles = [each.profile for each in prepared] or [Profile.of(work) for work in stated]
        fetched = ledger.index.fetch(profiles, [each.keys for each in prepared])
        self.sought = [
            Sought(work, profile, keys, cited_numbers(work, ledger.society.code))
            for work, profile, keys in zip(stated, profiles, fetched, strict=True)
        ]
        cited = {number for each in self.sought for number in each.cited}
        self._numbered = works_numbered(ledger.society.pk, cited)
        work_ids, own = set(self._numbered.values()), dict[str, int]()
        numbers = {work.submitter_work_number for work in stated}
        found = Claim.objects.filter(value_in("submitter_work_number", numbers), account=account_id)
        for number, pk, work in found.values_list("submitter_work_number", "pk", "work"):
            own[number] = pk
            work_ids.add(work)
        keyed = set[int]().union(*ledger.index.claims.values())
        work_ids.update(work for _, work in rows_with(Claim, ("id", "work"), keyed))
        keys = [each.keys for each in self.sought]
        ledger.load(work_ids | ledger.descriptions.works_for(keys, account_id, numbers))
        ledger.load_iswcs(profile.iswc for profile in profiles)
        self.claims = {number: ledger.claims[pk] for number, pk in own.items()}
        ledger.reserve(works=len(stated), claims=len(numbers) - len(own))

    def load_likely_rivals(self) -> None:
        """Their statements, in a few queries. Any that this misses are loaded when needed."""
        needed = []
        for each in self.sought:
            if claim := self.claims.get(each.work.submitter_work_number):
                if len(claim.work.claims) > 1 or claim.caps:
                    needed += claim.work.claims
            elif (found := self.candidates(each)) and (pk := match(each.profile, found).work_id):
                needed += self._ledger.works[pk].live
        self._ledger.load_statements(needed)

    def candidates(self, sought: Sought, but: WorkState | None = None) -> list[Candidate]:
        ledger = self._ledger
        claims, described = ledger.index.find(sought.keys), ledger.descriptions.find(sought.keys)
        if not (claims or described or sought.cited):
            return []
        cited = {self._numbered[number] for number in sought.cited if number in self._numbered}
        found = {ledger.claims[pk].work.id for pk in claims} | {each.work.id for each in described}
        return [
            Candidate(
                pk,
                profiles,
                is_cited=pk in cited,
                is_own=any(claim.account_id == self._account_id for claim in work.live),
            )
            for pk in found | cited
            if (work := ledger.works[pk]) is not but and (profiles := work.profiles)
        ]

    def works_under(self, number: str) -> list[tuple[WorkState, list[Profile]]]:
        """What the account's work number names, by a request for an ISWC and then by a claim."""
        naming = (
            self._ledger.descriptions.under(self._account_id, number),
            self.claims.get(number),
        )
        return [(each.work, [each.profile, *each.work.profiles]) for each in naming if each]

    def match_new(self, sought: Sought) -> Match:
        for work, profiles in self.works_under(sought.work.submitter_work_number):
            if has_anything_in_common(sought.profile, profiles):
                return Match(work.id, Reason.SAME_CLAIM)
        found = self.candidates(sought)
        return match(sought.profile, found) if found else Match()

    def match_revision(self, sought: Sought, claim: ClaimState) -> Match | None:
        """Rule 1. None: it stays where it is."""
        others = [each.profile for each in claim.work.live if each is not claim]
        others += [each.profile for each in claim.work.descriptions]
        found = self.candidates(sought, but=claim.work)
        if not others and found and _starts_anew(sought, claim):
            apart = self.ruled_apart(claim.work)
            afresh = match(sought.profile, [each for each in found if each.id not in apart])
            if afresh.work_id:
                return afresh
        if not others or has_anything_in_common(sought.profile, others):
            if found and (sought.cited or not claim.is_live or sought.profile != claim.profile):
                self.doubt(claim.work, match(sought.profile, found, may_join=False).doubts)
            return None
        apart = self.ruled_apart(claim.work) if found else set()
        found = [each for each in found if each.id not in apart]
        # Its old Work cannot match, but it may still be what an identifier points to.
        is_cited = claim.work.id in map(self._numbered.get, sought.cited)
        return match(sought.profile, [*found, Candidate(claim.work.id, others, is_cited)])

    def ruled_apart(self, work: WorkState) -> set[int]:
        pairs = Duplicate.objects.filter(
            Q(newer=work.id) | Q(older=work.id), state=Duplicate.State.DIFFERENT
        )
        return {pk for pair in pairs.values_list("newer", "older") for pk in pair}

    def holder_of_iswc(self, sought: Sought, work: WorkState) -> WorkState | None:
        """Another Work that answers to the statement's ISWC."""
        if iswc := sought.profile.iswc:
            for pk in self._ledger.index.find(sought.keys):
                claim = self._ledger.claims[pk]
                if claim.is_live and claim.profile.iswc == iswc and claim.work is not work:
                    return claim.work
            for each in self._ledger.descriptions.find(sought.keys):
                if each.profile.iswc == iswc and each.work is not work:
                    return each.work
        return None

    def numbers_of_others(self, sought: Sought, work: WorkState) -> list[str]:
        """The work numbers that it cites, and that name some other Work."""
        return [each for each in sought.cited if self._numbered.get(each, work.id) != work.id]

    def doubt(self, work: WorkState, doubts: Sequence[Doubt]) -> None:
        for each in doubts:
            self._doubts.setdefault((max(work.id, each.work_id), min(work.id, each.work_id)), each)

    def save_doubts(self) -> None:
        """A pair that has been asked about is not asked about again."""
        Duplicate.objects.bulk_create(
            [
                Duplicate(
                    society_id=self._ledger.society.pk,
                    newer_id=newer,
                    older_id=older,
                    likeness=doubt.likeness.value,
                    score=doubt.score,
                    created_at=self._ledger.at,
                )
                for (newer, older), doubt in self._doubts.items()
            ],
            ignore_conflicts=True,
        )
