"""Ending a case by ruling or concession, and reopening one."""

from collections.abc import Callable, Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.audit.services import log_change
from works.conflicts.casework import require_open, sides_of
from works.conflicts.models import Conflict, Entry, Ruling
from works.conflicts.policy import policy_of, start_clock
from works.conflicts.selectors import case_of, cases_between
from works.conflicts.stakes import live_stakes, plain_caps
from works.domain.lines import Stake
from works.domain.overlap import Comparison, Scope
from works.domain.picture import Region, picture_of
from works.domain.rulings import Award, CannotRule, Caps, Case, give_way, split
from works.domain.statuses import Status
from works.local.english import in_english
from works.registration.ledger import Ledger
from works.registration.regrouping import caps_among, split_off, undo
from works.registration.settling import News, close, hand_over, note, settle
from works.registration.state import ANSWERS, CaseState
from works.registry.acting import as_staff, changing
from works.registry.models import Claim, ClaimEvent
from works.registry.texts import checked_text
from works.tenants.errors import AlreadyDecided, Invalid, NotAllowed
from works.tenants.models import Account, Membership, Society

Decision = Ruling.Decision
DECISIONS = (Decision.UPHOLD, Decision.ACCEPT, Decision.SPLIT, Decision.DIFFERENT_WORKS)


def _check(decision: str, awards: Sequence[Award] = ()) -> None:
    if decision not in DECISIONS:
        raise Invalid(decision=_("Choose one of %(choices)s.") % {"choices": ", ".join(DECISIONS)})
    if awards and decision != Decision.SPLIT:
        raise Invalid(shares=_("Only a split takes shares. Leave them out."))


def _caps(
    stakes: dict[int, Stake],
    scope: Scope,
    case: Case,
    decision: str,
    awards: Sequence[Award] = (),
    conceding: Collection[int] = (),
) -> Caps:
    if decision == Decision.DIFFERENT_WORKS:
        return {}
    comparison = Comparison(stakes, scope, [award.countries for award in awards])
    losers: dict[str, Collection[int]] = {
        Decision.UPHOLD: {case.newcomer},
        Decision.ACCEPT: set(case.sides) - {case.newcomer},
        Decision.CONCEDE: conceding,
    }
    try:
        if decision == Decision.SPLIT:
            return split(comparison, case, awards)
        return give_way(comparison, case, losers[decision])
    except CannotRule as error:
        raise Invalid(**{"shares" if awards else "decision": str(error)}) from error


class Preview(NamedTuple):
    regions: list[Region]  # For different works, without the claim that would leave.
    statuses: dict[int, Status]  # What each side's new ACK would say, by claim.


@scopes_disabled()
def _staying(conflict: Conflict, leaving: int) -> dict[int, Stake]:
    """The other claims, without the caps that they had only on account of that one."""
    ledger = Ledger(conflict.society, None, conflict.opened_at)  # Never saved.
    work = ledger.work(conflict.work_id)
    others = [claim for claim in work.claims if claim.id != leaving]
    return {
        pk: Stake(stake.work, caps_among(ledger, ledger.claims[pk], others))
        for pk, stake in ledger.stakes(work).items()
        if pk != leaving
    }


def preview_ruling(
    *, conflict: Conflict, decision: str, by: Membership, awards: Sequence[Award] = ()
) -> Preview:
    """What `rule` would leave, or for a publisher `concede`. It changes nothing."""
    with scopes_disabled():
        conceding = []
        if decision == Decision.CONCEDE:
            conceding = [side.claim_id for side in sides_of(by, conflict)]
        elif by.tenant_id == conflict.society_id:
            _check(decision, awards)
        else:
            raise NotAllowed(_("Only the society's staff may preview a ruling."))
        require_open(conflict)
        case, scope = case_of(conflict.sides.all()), policy_of(conflict.society_id).scope
    stakes = live_stakes(conflict.work_id)
    caps = _caps(stakes, scope, case, decision, awards, conceding)
    after = {pk: Stake(work, [*old, *caps.get(pk, ())]) for pk, (work, old) in stakes.items()}
    statuses = dict.fromkeys(case.sides, Status.REGISTERED)
    if decision == Decision.DIFFERENT_WORKS:
        after = _staying(conflict, case.newcomer)
        case = case._replace(sides=[pk for pk in case.sides if pk in after])
    comparison = Comparison(after, scope)
    disputed = {pk for each in comparison.disputes() for pk in each.claims}
    for pk in case.sides:
        if pk in disputed:
            statuses[pk] = Status.IN_CONFLICT
        elif after[pk].caps:
            is_left = comparison.has_anything_left(pk)
            statuses[pk] = ANSWERS[Claim.Status.CUT if is_left else Claim.Status.REJECTED]
    in_cwr_3 = {pk for pk, stake in stakes.items() if not stake.work.states_ownership}
    statuses = {pk: each.in_cwr_3 if pk in in_cwr_3 else each for pk, each in statuses.items()}
    return Preview(picture_of(comparison, case), statuses)


def rule(
    *,
    conflict: Conflict,
    decision: str,
    reason: str,
    by: Membership,
    at: datetime,
    awards: Sequence[Award] = (),
) -> Ruling:
    """Every side reads the reason."""
    with as_staff(by, conflict.society_id) as society:
        require_open(conflict)
        _check(decision, awards)
        return _decide(society, conflict, decision, checked_text(reason, "reason"), by, at, awards)


def concede(*, conflict: Conflict, by: Membership, at: datetime, reason: str = "") -> Ruling:
    """The publisher keeps what fits beside the other sides. Those still at odds carry on."""
    with changing(conflict.society_id) as society:
        sides = sides_of(by, conflict)
        require_open(conflict)
        reason = checked_text(reason, "reason", required=False)
        if len(sides) == conflict.sides.filter(has_left=False).count():
            raise Invalid(
                **{"": _("Every claim in this case is yours. Revise or withdraw one of them.")}
            )
        conceding = [side.claim_id for side in sides]
        return _decide(society, conflict, Decision.CONCEDE, reason, by, at, conceding=conceding)


def _decide(
    society: Society,
    conflict: Conflict,
    decision: str,
    reason: str,
    by: Membership,
    at: datetime,
    awards: Sequence[Award] = (),
    conceding: Sequence[int] = (),
) -> Ruling:
    ledger = Ledger(society, by.user_id, at)
    work = ledger.work(conflict.work_id)
    state = next(each for each in work.cases if each.conflict == conflict)
    case = case_of(state.sides.values())
    caps = _caps(ledger.stakes(work), ledger.policy.scope, case, decision, awards, conceding)
    ruling = Ruling.objects.create(
        conflict=conflict, decision=decision, reason=reason, by=by.user, at=at
    )
    for pk, new in caps.items():
        ledger.claims[pk].caps += [cap._replace(ruling=ruling.pk) for cap in new]
        ruling.caps[str(pk)] = plain_caps(new)
    what = "Conceded" if conceding else in_english(Decision(decision).label)
    text = ": ".join(filter(None, [what, reason]))
    news: News = dict.fromkeys(case.sides, (ClaimEvent.Kind.SETTLED, text))
    if conceding:
        account = ledger.claims[conceding[0]].account_id
        note(ledger, state, Entry.Kind.CONCESSION, reason, by=by.user, account_id=account)
        settle(ledger, work, ending=Conflict.Ending.CONCESSION, news=news)
    else:
        note(ledger, state, Entry.Kind.RULING, text, by=by.user)
        close(ledger, work, state, Conflict.Ending.RULING, news)
        if decision == Decision.DIFFERENT_WORKS:
            ruling.regrouping = split_off(
                ledger, work, [ledger.claims[case.newcomer]], reason, news
            )
        else:
            settle(ledger, work, news=news)
    ruling.save()
    ledger.save()
    action, after = "conceded" if conceding else "ruled", {"decision": decision}
    log_change(conflict, action=action, tenant=by.tenant, by=by.user, after=after, reason=reason)
    conflict.refresh_from_db()
    return ruling


class Together(NamedTuple):
    decided: list[Ruling]
    left_open: list[Conflict]  # Another publisher has a side in each, so it needs its own decision.


def _each_between(one: Account, other: Account, decide: Callable[[Conflict], Ruling]) -> Together:
    if one.pk == other.pk or one.society_id != other.society_id:
        raise Invalid(other=_("Choose two different publishers of one society."))
    done = Together([], [])
    for conflict in list(cases_between(one, other)):
        conflict.refresh_from_db()  # One decision may end another case.
        sides = conflict.sides.filter(has_left=False)
        if not conflict.is_open:
            continue
        if sides.exclude(claim__account__in=(one, other)).exists():
            done.left_open.append(conflict)
            continue
        try:
            done.decided.append(decide(conflict))
        except Invalid:
            done.left_open.append(conflict)
    return done


def rule_together(
    *, favoured: Account, other: Account, decision: str, reason: str, by: Membership, at: datetime
) -> Together:
    """Every open case between the two.

    Either may have come first, so `uphold` and `accept` both mean that `favoured` wins each case.
    """

    def decide(conflict: Conflict) -> Ruling:
        each = decision
        if decision in (Decision.UPHOLD, Decision.ACCEPT):
            is_new = conflict.sides.filter(is_newcomer=True, claim__account=favoured).exists()
            each = Decision.ACCEPT if is_new else Decision.UPHOLD
        return rule(conflict=conflict, decision=each, reason=reason, by=by, at=at)

    with as_staff(by, favoured.society_id, other.society_id):
        _check(decision)
        checked_text(reason, "reason")
        return _each_between(favoured, other, decide)


def concede_together(
    *, account: Account, other: Account, by: Membership, at: datetime, reason: str = ""
) -> Together:
    """`account` concedes every open case between it and `other`."""
    if not by.may_send or account.publisher_id != by.tenant_id:
        raise NotAllowed(_("Only an admin or editor of the publisher may concede its cases."))
    checked_text(reason, "reason", required=False)
    with changing(account.society_id):
        return _each_between(
            account, other, lambda each: concede(conflict=each, by=by, at=at, reason=reason)
        )


def reopen(*, conflict: Conflict, reason: str, by: Membership, at: datetime) -> None:
    """Revokes its rulings and concessions, and starts a new deadline."""
    with as_staff(by, conflict.society_id) as society:
        reason = checked_text(reason, "reason")
        conflict.refresh_from_db()
        if conflict.is_open:
            raise AlreadyDecided(_("This case is already open."))
        ledger, standing = Ledger(society, by.user_id, at), conflict.rulings.filter(revoked_at=None)
        sides = {side.claim_id: side for side in conflict.sides.all()}
        state = CaseState(Conflict.objects.get(pk=conflict.pk), sides)
        for pk, side in list(sides.items()):
            if (heir := ledger.heir_of(pk)).id not in sides:
                hand_over(ledger, state, side, heir)
        case, work = state.conflict, ledger.claims[state.newcomer].work
        case.state, case.ending, case.closed_at = Conflict.State.OPEN, "", None
        start_clock(case, ledger.policy, at)
        work.cases.append(state)
        note(ledger, state, Entry.Kind.REOPENED, reason, by=by.user)
        revoked, news = set(standing.values_list("pk", flat=True)), News()
        lifts = any(cap.ruling in revoked for each in ledger.claims.values() for cap in each.caps)
        for claim in ledger.claims.values():
            kept = [cap for cap in claim.caps if cap.ruling not in revoked]
            if claim.id in state.present or kept != claim.caps:
                claim.caps, news[claim.id] = kept, (ClaimEvent.Kind.DISPUTED, f"Reopened: {reason}")
        parted = standing.filter(regrouping__isnull=False, regrouping__undone_at=None).first()
        if parted and parted.regrouping:
            undo(ledger, parted.regrouping, news)
        else:
            settle(ledger, work, news=news)
        if not case.is_open:
            raise Invalid(**{"": _("The claims no longer overlap, so there is nothing to reopen.")})
        others = [each for each in ledger.claims[state.newcomer].work.cases if each is not state]
        if not (lifts or parted) and any(state.at_odds <= each.at_odds for each in others):
            raise Invalid(**{"": _("Another open case already has this dispute. Decide it there.")})
        standing.update(revoked_at=at)
        ledger.save()
        log_change(conflict, action="reopened", tenant=society, by=by.user, reason=reason)
        conflict.refresh_from_db()
