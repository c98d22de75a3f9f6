"""Reading cases. What a publisher gets of a rival has been through `as_shown_to_a_rival`."""

import hashlib
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from works.conflicts.models import Conflict, Evidence, Participant, Ruling, Side
from works.conflicts.policy import policy_of
from works.conflicts.stakes import caps_from, live_stakes, stakes_of
from works.domain.lines import Stake
from works.domain.overlap import Comparison
from works.domain.picture import Region, picture_of
from works.domain.privacy import as_shown_to_a_rival
from works.domain.rulings import Case
from works.domain.work import Work
from works.registry.models import Claim
from works.tenants.errors import NotAllowed
from works.tenants.models import Account, Membership, Tenant

QUEUE_ORDERS = {  # Each has an index, given a state.
    "deadline": ("deadline", "pk"),
    "priority": ("-priority", "pk"),
    "size": ("-size", "pk"),
}


def conflicts() -> QuerySet[Conflict]:
    """With all that a list shows. The assignee and the priority are for staff."""
    return Conflict.objects.select_related("work", "society", "assignee")


def queue(order: str = "deadline") -> QuerySet[Conflict]:
    return conflicts().filter(state=Conflict.State.OPEN).order_by(*QUEUE_ORDERS[order])


def _cases_of(**account: int) -> QuerySet[Side, dict[str, int]]:
    with scopes_disabled():
        return Side.objects.filter(has_left=False, **account).values("conflict")  # type: ignore[return-value]


def cases_between(one: Account, other: Account) -> QuerySet[Conflict]:
    """The open cases in which both have a side."""
    found = queue().filter(pk__in=_cases_of(claim__account=one.pk))
    return found.filter(pk__in=_cases_of(claim__account=other.pk)).order_by("pk")


def with_a_third_side(one: Account, other: Account) -> QuerySet[Conflict]:
    """For staff: the cases between the two that a decision on them all leaves open."""
    cases = cases_between(one, other)
    sides = Side.objects.filter(conflict__in=cases.values("pk"), has_left=False)
    return cases.filter(pk__in=sides.exclude(claim__account__in=(one, other)).values("conflict"))


def fingerprint(conflict: Conflict) -> str:
    """It changes with anything that a ruling rests on, including what the sides have said."""
    with scopes_disabled():
        claims = Claim.objects.filter(work__conflicts=conflict.pk).order_by("pk")
        said = conflict.entries.filter(account__isnull=False).order_by("pk")
        basis = (
            list(claims.values_list("pk", "version", "status", "caps")),
            list(conflict.sides.order_by("pk").values_list("claim", "version", "has_left")),
            said.values_list("pk", flat=True).last(),
            policy_of(conflict.society_id).scope,
        )
    return hashlib.sha256(repr(basis).encode()).hexdigest()


def cases_of(claim: Claim) -> QuerySet[Conflict]:
    return conflicts().filter(sides__claim=claim).order_by("-pk")


def publishers_in(cases: Iterable[Conflict]) -> dict[int, list[str]]:
    """The sides' names for each of a page of cases, in one query."""
    names: dict[int, list[str]] = {case.pk: [] for case in cases}
    with scopes_disabled():  # The cases are ones that the tenant may see.
        rows = Participant.objects.filter(conflict__in=names).order_by("pk")
        for case, name in rows.values_list("conflict", "account__publisher__name"):
            names[case].append(name)
    return names


def evidence() -> QuerySet[Evidence]:
    """Serve one as a download, from `default_storage.open(each.path)`."""
    return Evidence.objects.select_related("entry")


def _require_sight(conflict: Conflict, tenant: Tenant) -> None:
    if tenant.pk != conflict.society_id and not (
        conflict.participants.filter(account__publisher=tenant.pk).exists()
    ):
        raise NotAllowed(_("This case is not yours."))


class TimelineItem(NamedTuple):
    id: int
    at: datetime
    kind: str
    label: str
    text: str
    organisation: str  # Blank for what happened by itself.
    person: str  # Only for staff, and for the writer's own colleagues.
    is_staff_only: bool
    evidence: Evidence | None


def timeline(conflict: Conflict, viewer: Membership) -> list[TimelineItem]:
    """Oldest first."""
    items, is_staff = [], viewer.tenant.is_society
    with scopes_disabled():
        _require_sight(conflict, viewer.tenant)
        entries = conflict.entries.select_related("by", "account__publisher", "evidence")
        for each in (entries if is_staff else entries.exclude(shared_in=None)).order_by("pk"):
            tenant = each.account.publisher if each.account else conflict.society
            is_known = each.by and (is_staff or tenant.pk == viewer.tenant_id)
            items.append(
                TimelineItem(
                    *(each.pk, each.at, each.kind, each.get_kind_display(), each.text),
                    organisation=tenant.name if each.by else "",
                    person=str(each.by) if is_known else "",
                    is_staff_only=each.shared_in_id is None,
                    evidence=getattr(each, "evidence", None),
                )
            )
    return items


class ShownSide(NamedTuple):
    claim: int  # As in the figures, and in awards.
    account: int
    publisher: str
    is_newcomer: bool
    is_own: bool
    has_left: bool
    work: Work


class Picture(NamedTuple):
    sides: list[ShownSide]  # The earliest first, and the newcomer last.
    regions: list[Region]  # As things stand; once closed, as they last stood in dispute.
    ruling: Ruling | None  # What closed it, if a ruling or a concession did.
    outcome: list[Region] | None  # What that left, unless it found different works.
    ending: str  # A Conflict.Ending; blank while the case is open.


def case_of(sides: Iterable[Side]) -> Case:
    present = sorted(
        (each for each in sides if not each.has_left), key=lambda s: (s.is_newcomer, s.claim_id)
    )
    return Case(present[-1].claim_id, [each.claim_id for each in present])


def picture(conflict: Conflict, viewer: Membership) -> Picture:
    """A rival's later revisions are no part of a case that it has left, or that is closed."""
    with scopes_disabled():
        _require_sight(conflict, viewer.tenant)
        related = conflict.sides.select_related("claim__account__publisher")
        sides = list(related.order_by("is_newcomer", "claim_id"))
        last = stakes_of((each.claim_id, each.version_id, each.caps) for each in sides)
        case, scope = case_of(sides), policy_of(conflict.society_id).scope
        stakes = {claim: last[claim] for claim in case.sides}
        ruling = outcome = None
        if conflict.is_open:
            stakes = live_stakes(conflict.work_id) | stakes
        elif conflict.ending in (Conflict.Ending.RULING, Conflict.Ending.CONCESSION):
            ruling = conflict.rulings.filter(revoked_at=None).order_by("pk").last()
        if ruling and not ruling.regrouping_id:
            after = {
                claim: Stake(work, [*caps, *caps_from(ruling.caps.get(str(claim)))])
                for claim, (work, caps) in stakes.items()
            }
            outcome = picture_of(Comparison(after, scope), case)
        shown = [_shown(each, last[each.claim_id].work, conflict, viewer) for each in sides]
        regions = picture_of(Comparison(stakes, scope), case)
        return Picture(shown, regions, ruling, outcome, conflict.ending)


def _shown(side: Side, work: Work, conflict: Conflict, viewer: Membership) -> ShownSide:
    account = side.claim.account
    is_own = account.publisher_id == viewer.tenant_id
    if not (is_own or viewer.tenant.is_society):
        work = as_shown_to_a_rival(work, conflict.work.number)
    name = account.publisher.name
    return ShownSide(side.claim_id, account.pk, name, side.is_newcomer, is_own, side.has_left, work)
