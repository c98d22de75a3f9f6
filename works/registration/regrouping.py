"""Merging and splitting Works, undoing either, and answering possible duplicates."""

from collections.abc import Collection, Sequence
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.conflicts.models import Side
from works.domain.lines import Cap
from works.domain.matching import Reason
from works.registration.ledger import Ledger
from works.registration.settling import News, settle
from works.registration.state import ClaimState, WorkState
from works.registry.acting import as_staff
from works.registry.models import Claim, ClaimEvent, Duplicate, Regrouping, Work
from works.registry.texts import checked_text
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership

_State = Duplicate.State
_COPIED = ("society_id", "likeness", "score", "state", "created_at")


def merge_works(
    *, source: Work, target: Work, by: Membership, at: datetime, reason: str = ""
) -> Regrouping:
    """The source's claims move to the target, and its number goes on naming the target."""
    with as_staff(by, source.society_id, target.society_id) as society:
        reason = checked_text(reason, "reason", required=False)
        if source.pk == target.pk:
            raise Invalid(target=_("A work cannot be merged with itself. Choose another."))
        ledger = Ledger(society, by.user_id, at)
        old, new = _unmerged(ledger, source.pk), _unmerged(ledger, target.pk)
        merge = _begin(ledger, Regrouping.Kind.MERGE, old, new, old.claims, reason)
        old.merged_into = new.id
        _move(ledger, list(old.claims), old, new, f"{old.number} was merged into {new.number}")
        _inherit_pairs(merge)
        ledger.save()
        log_change(merge, action="merged", tenant=society, by=by.user, reason=reason)
        return merge


def merge_duplicate(
    *, duplicate: Duplicate, by: Membership, at: datetime, reason: str = ""
) -> Regrouping:
    """The older Work keeps its number."""
    with as_staff(by, duplicate.society_id):
        _require_open(duplicate)
        merge = merge_works(
            source=duplicate.newer, target=duplicate.older, by=by, at=at, reason=reason
        )
        duplicate.refresh_from_db()
        return merge


def mark_different(*, duplicate: Duplicate, by: Membership, reason: str = "") -> None:
    """The pair is never asked about again."""
    with as_staff(by, duplicate.society_id) as society:
        reason = checked_text(reason, "reason", required=False)
        _require_open(duplicate)
        duplicate.state = _State.DIFFERENT
        duplicate.inherited_in = None
        duplicate.save()
        log_change(duplicate, action="marked different", tenant=society, by=by.user, reason=reason)


def split_work(
    *, work: Work, claims: Collection[Claim], by: Membership, at: datetime, reason: str = ""
) -> Regrouping:
    """These claims move to a new Work, which is the result's `target`."""
    with as_staff(by, work.society_id) as society:
        reason = checked_text(reason, "reason", required=False)
        ledger = Ledger(society, by.user_id, at)
        old, wanted = _unmerged(ledger, work.pk), {claim.pk for claim in claims}
        moving = [claim for claim in old.live if claim.id in wanted]
        if len(moving) < len(wanted) or not 0 < len(moving) < len(old.live):
            raise Invalid(claims=_("Choose some of this work's live claims, but not all of them."))
        split = split_off(ledger, old, moving, reason)
        ledger.save()
        log_change(split, action="split", tenant=society, by=by.user, reason=reason)
        return split


def undo_regrouping(
    *, regrouping: Regrouping, by: Membership, at: datetime, reason: str = ""
) -> None:
    """Claims that joined since stay with a merge's target, and go back with a split's."""
    with as_staff(by, regrouping.source.society_id) as society:
        reason = checked_text(reason, "reason", required=False)
        ledger = Ledger(society, by.user_id, at)
        undo(ledger, regrouping)
        ledger.save()
        action = f"{regrouping.kind} undone"
        log_change(regrouping, action=action, tenant=society, by=by.user, reason=reason)


def split_off(
    ledger: Ledger,
    old: WorkState,
    claims: Sequence[ClaimState],
    reason: str,
    news: News | None = None,
) -> Regrouping:
    ledger.reserve(works=1)
    new = ledger.new_work()
    split = _begin(ledger, Regrouping.Kind.SPLIT, old, new, claims, reason)
    _move(ledger, claims, old, new, f"Split from {old.number} as a different work", news=news)
    Duplicate.objects.create(
        society=ledger.society,
        newer_id=new.id,
        older_id=old.id,
        score=0,
        state=_State.DIFFERENT,
        created_at=ledger.at,
    )
    return split


def undo(ledger: Ledger, regrouping: Regrouping, news: News | None = None) -> None:
    regrouping.refresh_from_db()
    if regrouping.undone_at:
        if regrouping.kind == Regrouping.Kind.MERGE:
            raise AlreadyDecided(_("This merge has already been undone."))
        raise AlreadyDecided(_("This split has already been undone."))
    current, before = _unmerged(ledger, regrouping.target_id), regrouping.claims
    if regrouping.kind == Regrouping.Kind.MERGE:
        home = ledger.work(regrouping.source_id)
        home.merged_into = None
        claims = [claim for claim in current.claims if str(claim.id) in before]
        Duplicate.objects.filter(inherited_in=regrouping).delete()
        _pairs_of(home.id).filter(state__in=(_State.MOOT, _State.MERGED)).exclude(
            Q(newer__merged_into__isnull=False) & ~Q(newer=home.id)
            | Q(older__merged_into__isnull=False) & ~Q(older=home.id)
        ).update(state=_State.OPEN)
    else:
        home, claims = _unmerged(ledger, regrouping.source_id), list(current.claims)
        current.merged_into = home.id
        _inherit_pairs(regrouping, undoing=True)
    for claim in claims:
        claim.matched_by, iswc = before.get(str(claim.id), (Reason.MERGED, ""))
        is_shared = iswc and any(each.profile.iswc == iswc for each in home.live)
        if claim.is_live and is_shared and ledger.statement(claim).iswc == iswc:
            _set_iswc(ledger, claim, iswc)
    why = f"The {regrouping.kind} of {home.number} and {current.number} was undone"
    _move(ledger, claims, current, home, why, news)
    regrouping.undone_at = ledger.at
    regrouping.save()


def _require_open(duplicate: Duplicate) -> None:
    duplicate.refresh_from_db()
    if duplicate.state != _State.OPEN:
        raise AlreadyDecided(_("This pair has already been decided."))


def _unmerged(ledger: Ledger, work_id: int) -> WorkState:
    work = ledger.work(work_id)
    if work.merged_into:
        survivor = ledger.work(work.merged_into).number
        raise Invalid(
            **{
                "": _("%(number)s has been merged into %(survivor)s. Undo that merge first.")
                % {"number": work.number, "survivor": survivor}
            }
        )
    return work


def _begin(
    ledger: Ledger,
    kind: str,
    source: WorkState,
    target: WorkState,
    claims: Sequence[ClaimState],
    reason: str,
) -> Regrouping:
    before = {claim.id: (claim.matched_by, claim.profile.iswc) for claim in claims}
    for claim in claims:
        claim.matched_by = Reason.MERGED if kind == Regrouping.Kind.MERGE else Reason.SPLIT
    return Regrouping.objects.create(
        kind=kind,
        source_id=source.id,
        target_id=target.id,
        claims=before,
        reason=reason,
        by_id=ledger.by_id,
        at=ledger.at,
    )


def _set_iswc(ledger: Ledger, claim: ClaimState, iswc: str) -> None:
    if iswc != claim.profile.iswc:
        ledger.index.remove(claim.id, claim.profile)
        claim.profile = claim.profile._replace(iswc=iswc)
        ledger.index.add(claim.id, *ledger.index.fetch([claim.profile]))
        ledger.note_change(claim)


def _move(
    ledger: Ledger,
    claims: Sequence[ClaimState],
    old: WorkState,
    new: WorkState,
    why: str,
    news: News | None = None,
) -> None:
    news = {} if news is None else news
    if old.merged_into and new.iswc:
        ledger.keep_iswc(old)
    for claim in claims:
        ledger.move(claim, new)
    leaving = ledger.descriptions.follow(claims, old, new)
    for claim in old.live:
        if claim.profile.iswc in leaving:
            _set_iswc(ledger, claim, "")
    moved = [claim for claim in claims if claim.is_live]
    for case in [each for each in old.cases if ledger.claims[each.newcomer] in moved]:
        old.cases.remove(case)
        new.cases.append(case)
    kept = set(old.iswcs)
    for claim in moved:
        if claim.profile.iswc in kept:  # One ISWC names one Work.
            _set_iswc(ledger, claim, "")
    ledger.load_statements([*old.live, *new.live])
    for work in (old, new):
        _lift_caps_of_parted_rivals(ledger, work, news)
        ledger.describe(work)
    settle(ledger, new, moved=moved, news=news)
    settle(ledger, old, news=news)
    for claim in moved:
        ledger.record(claim, ClaimEvent.Kind.MOVED, why, matched_by=claim.matched_by)


def caps_among(ledger: Ledger, claim: ClaimState, claims: Collection[ClaimState]) -> list[Cap]:
    """A ruling between claims says nothing about them once they are on different Works."""
    beside = [each for each in claims if each is not claim]
    sides = Side.objects.filter(conflict__rulings__in={cap.ruling for cap in claim.caps})
    standing = {
        ruling
        for pk, ruling in sides.values_list("claim", "conflict__rulings")
        if ledger.heir_of(pk) in beside
    }
    if any(each.account_id == claim.account_id for each in beside):
        standing.add(0)  # No ruling: it gave way to its new owner's claim in a transfer.
    return [cap for cap in claim.caps if cap.ruling in standing]


def _lift_caps_of_parted_rivals(ledger: Ledger, work: WorkState, news: News) -> None:
    for claim in (each for each in work.live if each.caps):
        if (caps := caps_among(ledger, claim, work.claims)) != claim.caps:
            claim.caps = caps
            news[claim.id] = (ClaimEvent.Kind.SETTLED, "Its rival is now on a different work")


def _pairs_of(work_id: int) -> QuerySet[Duplicate]:
    return Duplicate.objects.filter(Q(newer=work_id) | Q(older=work_id))


def _inherit_pairs(regrouping: Regrouping, *, undoing: bool = False) -> None:
    """What was asked or answered about the absorbed Work now concerns the survivor."""
    gone, survivor = regrouping.source_id, regrouping.target_id
    if undoing:
        gone, survivor = survivor, gone
    for pair in _pairs_of(gone).filter(state__in=(_State.OPEN, _State.DIFFERENT)):
        other = pair.older_id if pair.newer_id == gone else pair.newer_id
        if other != survivor:
            copied = {name: getattr(pair, name) for name in _COPIED}
            Duplicate.objects.get_or_create(
                newer_id=max(other, survivor),
                older_id=min(other, survivor),
                defaults=copied | {"inherited_in": regrouping},
            )
        if pair.state == _State.OPEN:
            pair.state = _State.MERGED if other == survivor else _State.MOOT
            pair.save()
