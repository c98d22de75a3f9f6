"""Finds the Work that each request of a batch is about, and gives it an ISWC if it may."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from works.domain.iswc import Request, unidentified_creators
from works.domain.iswc_errors import Error, Fault
from works.domain.matching import (
    Candidate,
    Doubt,
    Likeness,
    Match,
    Reason,
    has_anything_in_common,
    match,
)
from works.iswc.block import Block
from works.iswc.models import Description
from works.iswc.parties import KnownParties
from works.iswc.selectors import holders_of
from works.registration.agency.withdrawn import Withdrawn
from works.registration.ledger import Ledger
from works.registration.matching import Matcher, Sought
from works.registration.state import WorkState
from works.registry.models import Duplicate
from works.tenants.models import Account

_Origin = Description.Origin
_AS_GOOD_AS_A_MATCH = (
    Likeness.REVISED,
    Likeness.SEVERAL,
    Likeness.IDENTIFIERS_DISAGREE,
    Likeness.OTHER_ISWC,
)
_REFERRED = Fault(
    Error.REFERRED,
    "More than one registered work could be this one, so the society's staff will decide.",
    "Do not ask again: a later acknowledgement will give their answer.",
)


class Result(StrEnum):
    ALLOCATED = "allocated"
    VERIFIED = "verified"  # The Work had its ISWC already.
    HELD = "held"
    REJECTED = "rejected"


class Answer(NamedTuple):
    result: Result
    iswc: str = ""
    work_id: int | None = None
    work_number: str = ""  # The society's.
    faults: Sequence[Fault] = ()
    candidates: Sequence[int] = ()  # For staff to choose from.
    case_id: int | None = None
    opened_case: bool = False


def _rejected(*faults: Fault) -> Answer:
    return Answer(Result.REJECTED, faults=faults)


class Desk:
    """Later requests see what earlier ones did. As for a Ledger, save it once, under the lock."""

    def __init__(self, ledger: Ledger, account: Account, requests: Sequence[Request]) -> None:
        society, works = ledger.society, [each.work for each in requests]
        self._ledger, self._account_id, self._block = ledger, account.pk, Block(society)
        self._parties = KnownParties(society, account, works)
        self._matcher = Matcher(ledger, account.pk, list(map(self._parties.completed, works)))
        self.sought = self._matcher.sought
        self._withdrawn = Withdrawn(ledger, self.sought)
        cited = {iswc for each in requests for iswc in each.disambiguate_from}
        self._holders = holders_of(society.pk, cited)
        self._apart: list[tuple[int, int]] = []
        ledger.descriptions.reserve(len(requests))

    def answer(self, request: Request, sought: Sought) -> Answer:
        if faults := self._faults(request):
            return _rejected(*faults)
        found = self._match(request, sought)
        is_identified = found.reason in (Reason.WORK_NUMBER, Reason.ISWC)
        if request.allocates or not is_identified:
            if own := self.own_work(request, sought):
                return self._answer_own(request, sought, own)
            if request.allocates and self._is_code_taken(sought):
                return _rejected(_code_taken(sought))
        if found.work_id:
            return self.settle(request, sought, self._ledger.works[found.work_id])
        rivals = [each.work_id for each in found.doubts if each.likeness in _AS_GOOD_AS_A_MATCH]
        if rivals and (request.allocates or any(map(self._has_iswc, rivals))):
            return Answer(Result.HELD, faults=[_REFERRED], candidates=rivals)
        return self.settle(request, sought, None, found.doubts)

    def answer_claim(self, request: Request, sought: Sought) -> Answer:
        """For a work that has just been registered. It is held while a twin has an ISWC."""
        claim = self._matcher.claims[request.work.submitter_work_number]
        if not claim.is_live:
            return _rejected(
                Fault(Error.NOT_FOUND, "The claim has ended.", "Register the work again.")
            )
        if not claim.work.iswc and (faults := self._faults(request)):
            return _rejected(*faults)
        return self._answer_own(request, sought, claim.work)

    def own_work(self, request: Request, sought: Sought) -> WorkState | None:
        """The one that the account's work code names."""
        for work, profiles in self._matcher.works_under(sought.work.submitter_work_number):
            if self._may_be(request, work) and has_anything_in_common(sought.profile, profiles):
                return work
        return None

    def _has_iswc(self, work_id: int) -> bool:
        return bool(self._withdrawn.iswc_of(self._ledger.works[work_id]))

    def _may_be(self, request: Request, work: WorkState) -> bool:
        """A work is neither its own source, nor one that is made from other sources."""
        if not (others := request.disambiguate_from + request.sources):
            return True
        if not {self._withdrawn.iswc_of(work), *work.iswcs}.isdisjoint(others):
            return False
        theirs = {iswc for each in work.descriptions for iswc in each.sources}
        return not (theirs and request.sources) or not theirs.isdisjoint(request.sources)

    def _is_code_taken(self, sought: Sought) -> bool:
        coded = self._matcher.works_under(sought.work.submitter_work_number)
        said = [each for work, _ in coded for each in work.profiles]
        return bool(said) and not has_anything_in_common(sought.profile, said)

    def _faults(self, request: Request) -> list[Fault]:
        return [
            *unidentified_creators(request.work),
            *self._parties.rejected(request.work),
            *(
                Fault(
                    Error.UNKNOWN_ISWC,
                    f"No work in the society's registry has the ISWC {iswc}.",
                    "Disambiguate only from ISWCs that the society has answered with.",
                )
                for iswc in request.disambiguate_from
                if iswc not in self._holders
            ),
        ]

    def _match(self, request: Request, sought: Sought, own: WorkState | None = None) -> Match:
        """By the registry's rules, but that one account may have several codes for one Work."""
        works, weighed = self._ledger.works, self._parties.weighed
        found = self._withdrawn.added_to(self._matcher.candidates(sought, but=own), sought, own)
        if not (found := [each for each in found if self._may_be(request, works[each.id])]):
            return Match()
        alone = not weighed(sought.profile).writers.named
        candidates = [
            Candidate(pk, [weighed(each, old_masters_count=alone) for each in profiles], is_cited)
            for pk, profiles, is_cited, _ in found
        ]
        return match(weighed(sought.profile, old_masters_count=alone), candidates, may_join=not own)

    def _answer_own(self, request: Request, sought: Sought, own: WorkState) -> Answer:
        if not self._has_iswc(own.id) and (doubts := self._match(request, sought, own).doubts):
            apart = self._matcher.ruled_apart(own)
            twins = [
                each
                for each in doubts
                if each.likeness in _AS_GOOD_AS_A_MATCH
                and self._has_iswc(each.work_id)
                and each.work_id not in apart
            ]
            if twins:
                self._matcher.doubt(own, twins)
                candidates = [own.id, *(each.work_id for each in twins)]
                return Answer(Result.HELD, faults=[_REFERRED], candidates=candidates)
        return self.settle(request, sought, own)

    def settle(
        self, request: Request, sought: Sought, work: WorkState | None, doubts: Sequence[Doubt] = ()
    ) -> Answer:
        """Given that the request is about this Work, or about none in the registry."""
        if work and (known := self._withdrawn.iswc_of(work)):
            if request.allocates:
                if not work.iswc:
                    self._ledger.give_iswc(work, known)
                self.remember(sought, work)
            return Answer(Result.VERIFIED, known, work.id, work.number)
        if not request.allocates:
            return _rejected(_not_found(work))
        iswc = self._not_eligible(sought, work) or self._block.take()
        if isinstance(iswc, Fault):
            return _rejected(iswc)
        if not work:
            work = self._ledger.new_work()
            work.title = sought.work.title
            self._matcher.doubt(work, doubts)
        self._holders[iswc] = work.id
        self._ledger.give_iswc(work, iswc)
        self.describe(sought, work, _Origin.ALLOCATED, request.disambiguation_reason)
        self.set_apart(work.id, [self._holders[each] for each in request.disambiguate_from])
        return Answer(Result.ALLOCATED, iswc, work.id, work.number)

    def _not_eligible(self, sought: Sought, work: WorkState | None) -> Fault | None:
        """A request gives no affiliations, but the claims on its Work do."""
        fault = self._parties.not_eligible(sought.work, sought.profile)
        if fault and work and fault.error is Error.NOT_ELIGIBLE:
            for claim in work.live:
                if not self._parties.not_eligible(self._ledger.statement(claim), claim.profile):
                    return None
        return fault

    def remember(self, sought: Sought, work: WorkState) -> None:
        """Makes the account's work code name this Work from now on."""
        coded = self._matcher.works_under(sought.work.submitter_work_number)
        if not coded or coded[0][0] is not work or work.iswc not in work.iswcs:
            self.describe(sought, work, _Origin.MATCHED)

    def describe(self, sought: Sought, work: WorkState, origin: str, why: str = "") -> None:
        ledger = self._ledger
        profile = sought.profile._replace(iswc=work.iswc or "")
        keys = ledger.index.with_iswc(sought.keys, profile.iswc)
        ledger.descriptions.add(
            work,
            sought.work,
            profile,
            keys,
            origin=origin,
            account_id=self._account_id,
            told_apart_for=why,
        )

    def set_apart(self, work_id: int, others: Sequence[int]) -> None:
        """Staff are never asked whether these are one."""
        self._apart += [(max(work_id, pk), min(work_id, pk)) for pk in others if pk != work_id]

    def save(self) -> None:
        ledger = self._ledger
        self._block.save(ledger.at)
        ledger.save()
        self._matcher.save_doubts()
        for newer, older in self._apart:
            Duplicate.objects.update_or_create(
                newer_id=newer,
                older_id=older,
                defaults={"state": Duplicate.State.DIFFERENT},
                create_defaults={
                    "society": ledger.society,
                    "state": Duplicate.State.DIFFERENT,
                    "likeness": Likeness.OTHER_ISWC.value,
                    "score": Likeness.OTHER_ISWC.score,
                    "created_at": ledger.at,
                },
            )


def _code_taken(sought: Sought) -> Fault:
    code = sought.work.submitter_work_number
    return Fault(
        Error.CODE_TAKEN,
        f"Your work code {code} names a work with another title and other creators.",
        "Give this work a code of its own.",
    )


def _not_found(work: WorkState | None) -> Fault:
    problem = "The work is registered, but has no ISWC." if work else "No registered work matches."
    return Fault(
        Error.NOT_FOUND, problem, "If it has never had an ISWC, ask for one to be allocated."
    )
