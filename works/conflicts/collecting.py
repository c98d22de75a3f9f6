"""Who collects what in a country, and who did on a date. For a society's staff."""

from datetime import date, datetime, time
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from works.conflicts.policy import policy_of
from works.conflicts.stakes import stakes_of
from works.domain.lines import Line
from works.domain.overlap import Comparison
from works.domain.picture import payable_in
from works.domain.shares import Right, Share
from works.domain.territories import countries_of
from works.registry.models import Claim, ClaimEvent, Work
from works.registry.selectors import claims
from works.tenants.errors import Invalid, NotAllowed


class Collecting(NamedTuple):
    right: Right
    line: Line
    paid: Share
    held: Share
    claims: list[Claim]  # Those that state it, each with its account.


def _standing(which: Q, on: date | None) -> list[ClaimEvent]:
    """The last event by the end of that day, of each of these claims that was live."""
    events = ClaimEvent.objects.filter(which)
    if on and on < timezone.localdate():
        end = timezone.make_aware(datetime.combine(on, time.max))
        events = events.filter(Q(at__lte=end) | Q(as_of__lte=on))
    last = {event.claim_id: event for event in events.order_by("pk")}
    return [event for event in last.values() if event.is_live]


def who_collects(work: Work, country: str, on: date | None = None) -> list[Collecting]:
    """`country` is a TIS code. Claims that were then on another Work are compared as they were."""
    if not Work.objects.filter(pk=work.pk).exists():
        raise NotAllowed(_("Only the society's staff may see every claim on a work."))
    mask = countries_of(country)
    if mask.bit_count() != 1:
        raise Invalid(country=_("Choose one country, by its four-digit TIS code."))
    here = set(work.claims.values_list("pk", flat=True))
    scope, found = policy_of(work.society_id).scope, []
    for then in sorted({work.pk, *(each.work_id for each in _standing(Q(claim__in=here), on))}):
        ever = ClaimEvent.objects.filter(work=then).values("claim")
        events = [each for each in _standing(Q(claim__in=ever), on) if each.work_id == then]
        stakes = stakes_of((each.claim_id, each.version_id, each.caps) for each in events)
        stored = claims().in_bulk(stakes)
        found += [
            Collecting(right, line, paid, held, [stored[pk] for pk in stating])
            for right, line, paid, held, stating in payable_in(Comparison(stakes, scope), mask)
            if then == work.pk or not here.isdisjoint(stating)
        ]
    return sorted(found, key=lambda each: each.right)
