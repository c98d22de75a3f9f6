"""Registering, revising and withdrawing."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.audit.services import log_change
from works.catalogue.versions import save_rows
from works.conflicts.models import Conflict
from works.domain import work as domain
from works.domain.collection import claims_anything
from works.domain.matching import Reason
from works.domain.rulings import carried_over
from works.domain.searching import SearchWords
from works.domain.statuses import Status
from works.registration.differing import differs, open_cases
from works.registration.ledger import Ledger
from works.registration.matching import Matcher, Sought
from works.registration.preparing import Preparation, prepare
from works.registration.settling import settle
from works.registration.state import ClaimState, Event
from works.registry.acting import changing
from works.registry.models import Claim, ClaimEvent
from works.registry.texts import checked_text
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Account, Membership, Society

_Kind, _Ending = ClaimEvent.Kind, Conflict.Ending
Notice = tuple[str, str, str]  # The problem, its fix, and the header's field, if it is about one.

_WITHDRAWS = (
    "This revision has no controlled collection, so it withdraws your claim.",
    "If you did not mean that, send the work again with SPT and SWT records for this society.",
    "",
)
_STILL_CAPPED = (
    "A ruling or concession limits this claim, and stands until its shares or territories change.",
    "See the closed case for what you keep. The society can reopen it.",
    "",
)
_STILL_TRANSFERRED = (
    "The society has transferred this claim to another publisher.",
    "Stop sending this work. If the transfer is wrong, tell the society.",
    "",
)


class Statement(NamedTuple):
    work: domain.Work
    reason: str  # Where it came from, for the claim's history.
    preparation: Preparation | None = None  # If it was made in advance.


class Registration(NamedTuple):
    claim_id: int
    event_id: int
    work_number: str  # The society's.
    kind: str
    status: Status  # AS, CO, AC or RC.
    rival_version_id: int | None  # The earliest rival's, when it is CO.
    warnings: list[Notice]


@scopes_disabled()  # Matching reads every account of the society.
def register_works(
    *,
    society: Society,
    account: Account,
    statements: Sequence[Statement],
    by_id: int | None,
    at: datetime,
) -> list[Registration]:
    """Register or revise each work, in order. `society` must come from `lock_registry`."""
    works = [statement.work for statement in statements]
    ledger = Ledger(society, by_id, at)
    prepared = [each.preparation or prepare([each.work], society.pk)[0] for each in statements]
    matcher = Matcher(ledger, account.pk, works, prepared)
    matcher.load_likely_rivals()
    rows = [each.rows for each in prepared]
    version_ids = save_rows(publisher_id=account.publisher_id, rows=rows, at=at)
    ledger.statements |= zip(version_ids, works, strict=True)
    registrar = _Registrar(ledger, matcher, account.pk)
    done = [
        registrar.apply(sought, version_id, preparation.words, statement.reason)
        for sought, version_id, preparation, statement in zip(
            matcher.sought, version_ids, prepared, statements, strict=True
        )
    ]
    ledger.save()
    matcher.save_doubts()
    open_cases(society.pk, registrar.differing, at)
    return [
        Registration(e.claim, e.id, e.work_number, e.kind, e.status, e.rival_version, warnings)
        for e, warnings in done
    ]


class _Registrar:
    def __init__(self, ledger: Ledger, matcher: Matcher, account_id: int) -> None:
        self.ledger, self.matcher, self.account_id = ledger, matcher, account_id
        self.differing: list[tuple[ClaimState, domain.Work]] = []

    def apply(
        self, sought: Sought, version_id: int, words: SearchWords, reason: str
    ) -> tuple[Event, list[Notice]]:
        ledger, stated = self.ledger, sought.work
        warnings: list[Notice] = []
        claim = self.matcher.claims.get(stated.submitter_work_number)
        matched_by: str = Reason.SAME_CLAIM
        before = (claim.work, claim.profile.iswc) if claim and claim.is_live else None
        if not claim:
            kind, claim = _Kind.REGISTERED, self._register(sought, version_id)
            matched_by = claim.matched_by
        elif claim.status == Claim.Status.TRANSFERRED and self._is_unchanged(claim, stated):
            kind, warnings = _Kind.REVISED, [_STILL_TRANSFERRED]
        elif claims_anything(stated):
            kind, matched_by = _Kind.REVISED, self._revise(sought, claim)
        else:
            kind, warnings = _Kind.WITHDRAWN, [_WITHDRAWS]
            end_claim(ledger, claim, Claim.Status.WITHDRAWN)
        claim.version_id, claim.search_text = version_id, words.text(claim.work.number)
        if claim.is_live:
            warnings += self._index(sought, claim, before == (claim.work, stated.iswc))
        ledger.describe(claim.work)
        ending = _Ending.REVISION if claim.is_live else _Ending.WITHDRAWAL
        settle(ledger, claim.work, acting=claim, ending=ending)
        if claim.caps:
            warnings.append(_STILL_CAPPED)
        event = ledger.record(claim, kind.value, reason, announce=False, matched_by=matched_by)
        return event, warnings

    def _is_unchanged(self, claim: ClaimState, stated: domain.Work) -> bool:
        return carried_over([], self.ledger.statement(claim), stated) is not None

    def _register(self, sought: Sought, version_id: int) -> ClaimState:
        ledger, number = self.ledger, sought.work.submitter_work_number
        found = self.matcher.match_new(sought)
        work = ledger.works[found.work_id] if found.work_id else ledger.new_work()
        self.matcher.doubt(work, found.doubts)
        claim = ledger.new_claim(work, self.account_id, number, version_id, sought.profile)
        claim.matched_by, self.matcher.claims[number] = found.reason, claim
        return claim

    def _revise(self, sought: Sought, claim: ClaimState) -> str:
        """Returns how it was matched."""
        ledger, left = self.ledger, claim.work
        found = self.matcher.match_revision(sought, claim)
        if claim.is_live:
            ledger.index.remove(claim.id, claim.profile)
        else:
            claim.status = Claim.Status.REGISTERED
        if not found:
            if claim.caps:
                claim.caps = carried_over(claim.caps, ledger.statement(claim), sought.work) or []
            return Reason.SAME_CLAIM
        ledger.move(claim, ledger.works[found.work_id] if found.work_id else ledger.new_work())
        claim.matched_by, claim.caps = found.reason, []
        self.matcher.doubt(claim.work, found.doubts)
        ledger.load_statements(left.live)
        ledger.describe(left)
        settle(ledger, left, ending=_Ending.REVISION)
        return found.reason

    def _index(self, sought: Sought, claim: ClaimState, had_its_iswc: bool) -> list[Notice]:
        """Makes the Work answer to the statement, but not to an identifier that is another's."""
        warnings, keys, claim.profile = [], sought.keys, sought.profile
        iswc = sought.work.iswc
        if not had_its_iswc and differs(claim, iswc):
            self.differing.append((claim, sought.work))
            problem = (
                f"This work has the ISWC {claim.work.iswc}, not {iswc}. Staff will look at it."
            )
            warnings.append((problem, "If yours is mistyped, send a revision.", "iswc"))
        elif self.matcher.holder_of_iswc(sought, claim.work):
            problem = (
                f"ISWC {iswc} belongs to another registered work, so this one was not given it."
            )
            warnings.append((problem, "Check the ISWC. If it is right, tell the society.", "iswc"))
        if warnings:
            claim.profile = sought.profile._replace(iswc="")
            keys = self.ledger.index.keys_of(claim.profile)
        for number in self.matcher.numbers_of_others(sought, claim.work):
            problem = f"Work number {number} belongs to another work, which this one did not join."
            fix = "Check the number in your XRF or ARI record. If it is right, tell the society."
            warnings.append((problem, fix, ""))
        self.ledger.index.add(claim.id, keys)
        return warnings


def end_claim(ledger: Ledger, claim: ClaimState, status: str) -> None:
    """The caller settles its Work, and records it."""
    if claim.is_live:
        ledger.index.remove(claim.id, claim.profile)
    claim.status, claim.caps = status, []
    ledger.load_statements(claim.work.live)


def withdraw_claim(*, claim: Claim, by: Membership, at: datetime, reason: str = "") -> None:
    """As a REV with no controlled collection would. Its last version stays on record."""
    if not by.may_send or claim.account.publisher_id != by.tenant_id:
        raise NotAllowed(_("Only an admin or editor of the claim's publisher may withdraw it."))
    if not claim.account.may_register:
        why = claim.account.state_in_words.lower()
        raise Invalid(
            claim=_("Your account cannot change the registry now (%(why)s). Ask the society.")
            % {"why": why}
        )
    reason = checked_text(reason, "reason", required=False)
    with changing(claim.account.society_id) as society:
        claim.refresh_from_db()
        if claim.status == Claim.Status.WITHDRAWN:
            raise AlreadyDecided(_("This claim has already been withdrawn."))
        if claim.status == Claim.Status.TRANSFERRED:
            raise AlreadyDecided(_("This claim has already been transferred."))
        ledger = Ledger(society, by.user_id, at)
        work = ledger.work(claim.work_id)
        state = ledger.claims[claim.pk]
        end_claim(ledger, state, Claim.Status.WITHDRAWN)
        ledger.describe(work)
        settle(ledger, work, acting=state, ending=_Ending.WITHDRAWAL)
        ledger.record(state, _Kind.WITHDRAWN, reason or "Withdrawn by the publisher")
        ledger.save()
        log_change(claim, action="withdrawn", tenant=by.tenant, by=by.user, reason=reason)
        claim.refresh_from_db()
