"""Brings a Work's cases, and its claims' statuses, into line with what the claims now say."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import reduce
from operator import or_

from works.conflicts.models import Conflict, Entry, Side, mask_as_bytes
from works.conflicts.policy import start_clock
from works.conflicts.stakes import plain_caps
from works.domain.overlap import Comparison, Dispute
from works.domain.picture import kind_of
from works.domain.shares import Share, as_percent
from works.local.english import in_english
from works.registration.ledger import Ledger
from works.registration.state import CaseState, ClaimState, WorkState
from works.registry.models import Claim, ClaimEvent

_Kind = ClaimEvent.Kind
News = dict[int, tuple[str, str]]  # For each claim whose owner must hear: a kind of event, and why.


def settle(
    ledger: Ledger,
    work: WorkState,
    *,
    acting: ClaimState | None = None,
    moved: Collection[ClaimState] = (),
    ending: str = Conflict.Ending.LAPSE,
    news: News | None = None,
) -> None:
    """Records and announces what befalls each claim, but the caller records `acting` and `moved`.

    The newcomer of a new case is the acting claim, or else the one that was registered last.
    `ending` is the cause to give for a case whose overlap has gone.
    """
    live, news = work.live, {} if news is None else news
    comparison = None
    if len(live) > 1 or work.cases or (live and live[0].caps):
        comparison = Comparison(ledger.stakes(work), ledger.policy.scope)
        _find_cases(ledger, work, comparison, acting.id if acting else None)
        for case in list(work.cases):
            _review(ledger, work, case, comparison, ending, news)
    disputed = {claim for case in work.cases for claim in case.present}
    for claim in live:
        before, claim.status = claim.status, Claim.Status.REGISTERED
        if claim.id in disputed:
            claim.status = Claim.Status.IN_CONFLICT
        elif claim.caps and comparison:
            is_left = comparison.has_anything_left(claim.id)
            claim.status = Claim.Status.CUT if is_left else Claim.Status.REJECTED
        if (
            claim is not acting
            and claim not in moved
            and (claim.id in news or claim.status != before)
        ):
            kind = _Kind.DISPUTED if claim.id in disputed else _Kind.SETTLED
            ledger.record(
                claim, *news.get(claim.id, (kind, in_english(Conflict.Ending(ending).label)))
            )


def note(ledger: Ledger, case: CaseState, kind: str, text: str, **fields: object) -> None:
    ledger.changed_cases[case] = None
    ledger.entries.append(Entry.of(case.conflict, kind, text, at=ledger.at, **fields))


def close(ledger: Ledger, work: WorkState, case: CaseState, ending: str, news: News) -> None:
    conflict = case.conflict
    conflict.state, conflict.ending = Conflict.State.CLOSED, ending
    conflict.closed_at, conflict.remind_at = ledger.at, None
    work.cases.remove(case)
    label = in_english(Conflict.Ending(ending).label)
    note(ledger, case, Entry.Kind.CLOSED, f"{label}.")
    for claim in case.present:
        news.setdefault(claim, (_Kind.SETTLED, label))


def join(ledger: Ledger, case: CaseState, claim: ClaimState) -> Side:
    """As one that has left, until the case is reviewed."""
    if claim.id not in case.sides:
        case.sides[claim.id] = Side(
            conflict=case.conflict, claim_id=claim.id, version_id=claim.version_id, has_left=True
        )
        ledger.changed_cases[case] = None
    return case.sides[claim.id]


def hand_over(ledger: Ledger, case: CaseState, side: Side, heir: ClaimState) -> None:
    join(ledger, case, heir).is_newcomer, side.is_newcomer = side.is_newcomer, False


def _find_cases(
    ledger: Ledger, work: WorkState, comparison: Comparison, acting: int | None
) -> None:
    """Gives every dispute a case that has all its claims."""
    groups = {dispute.claims for dispute in comparison.disputes()}
    for claims in sorted(groups, key=lambda each: (-len(each), sorted(each))):
        theirs = [case for case in work.cases if case.newcomer in claims]
        if any(claims <= case.sides.keys() for case in theirs):
            continue
        arriving = acting if acting is not None and acting in claims else max(claims)
        theirs.sort(key=lambda case: case.newcomer != arriving)
        case = next((each for each in theirs if arriving in each.sides), None)
        case = case or _open(ledger, work, ledger.claims[arriving])
        for claim in sorted(claims):
            join(ledger, case, ledger.claims[claim])


def _open(ledger: Ledger, work: WorkState, newcomer: ClaimState) -> CaseState:
    conflict = Conflict(society_id=ledger.society.pk, title=work.title, opened_at=ledger.at)
    if any(ledger.statement(claim).priority_flag == "Y" for claim in work.live):
        conflict.priority = Conflict.Priority.HIGH
    start_clock(conflict, ledger.policy, ledger.at)
    case = CaseState(conflict, {})
    join(ledger, case, newcomer).is_newcomer = True
    work.cases.append(case)
    return case


def _review(
    ledger: Ledger,
    work: WorkState,
    case: CaseState,
    comparison: Comparison,
    ending: str,
    news: News,
) -> None:
    """A case is about its own sides: a later claim has its own case, and does not prolong this one."""
    disputes = [each for each in comparison.disputes(case.sides) if case.newcomer in each.claims]
    if not disputes:
        close(ledger, work, case, ending, news)
        return
    conflict, before = case.conflict, case.present
    case.at_odds = {each.claims for each in disputes}
    now = set[int]().union(*(each.claims for each in disputes)) & case.sides.keys()
    is_revised = any(case.sides[pk].version_id != ledger.claims[pk].version_id for pk in now)
    for pk, side in case.sides.items():
        side.has_left = pk not in now
        if pk in now:
            claim = ledger.claims[pk]
            side.version_id, side.caps = claim.version_id, plain_caps(claim.caps)
    for pk in now - before:
        news.setdefault(pk, (_Kind.DISPUTED, "Another claim overlaps it"))
    for pk in before - now:
        news.setdefault(pk, (_Kind.SETTLED, in_english(Conflict.Ending(ending).label)))
    was = _summary(conflict) if before else ""
    conflict.work_id = work.id
    _measure(conflict, disputes)
    ledger.changed_cases[case] = None
    if not before:
        note(ledger, case, Entry.Kind.OPENED, _summary(conflict))
    elif is_revised or now != before or was != _summary(conflict):
        cause = "A claim was revised. " if is_revised else "The sides changed. " * (now != before)
        note(ledger, case, Entry.Kind.CHANGED, cause + _summary(conflict))


def _measure(conflict: Conflict, disputes: Sequence[Dispute]) -> None:
    excess: dict[tuple[int, int], Share] = defaultdict(int)
    for each in disputes:
        excess[each.right, each.countries] += each.excess
    conflict.kind = kind_of({each.kind for each in disputes}).value
    conflict.size = max(excess.values())
    conflict.right_bits = reduce(or_, [1 << each.right for each in disputes])
    conflict.country_mask = mask_as_bytes(reduce(or_, [each.countries for each in disputes]))


def _summary(conflict: Conflict) -> str:
    rights = ", ".join(right.label for right in conflict.rights)
    kind, size = in_english(Conflict.Kind(conflict.kind).label), as_percent(conflict.size)
    return f"{kind} ({rights}) in {conflict.where}: together the sides claim up to {size} too much."
