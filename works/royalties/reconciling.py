"""What was paid, against what is registered: things to do, the largest amount first."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from django.db.models import (
    BigIntegerField,
    Exists,
    F,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    TextChoices,
)
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import CatalogueWork
from works.royalties.matching import suggestions_for
from works.royalties.models import PaidWork, Statement, WorkTotal
from works.royalties.selectors import Earned, Facet, Scope, by_work, labelled, ready_statements
from works.royalties.societies import registers_for
from works.standings.models import Outcome, Standing
from works.standings.selectors import standing_is, standings, standings_of
from works.tenants.scoping import unscoped


class Finding(TextChoices):
    UNMATCHED = "unmatched", _("Not in the catalogue")
    UNREGISTERED = "unregistered", _("Not registered, or rejected")
    IN_CONFLICT = "in_conflict", _("In conflict")
    STOPPED = "stopped", _("Earned before, but not now")


class Task(NamedTuple):
    earned: Earned
    standings: list[Standing]  # With the societies that paid.
    suggestions: list[CatalogueWork]

    def standing_to_mend(self, kind: str) -> Standing | None:
        first = Outcome.IN_CONFLICT if kind == Finding.IN_CONFLICT else Outcome.REJECTED
        return min(
            self.standings,
            key=lambda each: (each.outcome != first, each.outcome == Outcome.REGISTERED),
            default=None,
        )


def findings(scope: Scope, kind: str) -> QuerySet[Any, Any]:
    """`tasks_of` makes rows of a slice of it."""
    totals = scope.rows(WorkTotal)
    if kind == Finding.UNMATCHED:
        aside = PaidWork.objects.filter(match=PaidWork.Match.SET_ASIDE).values(whose=-F("pk"))
        return by_work(totals.filter(whose__lt=0).exclude(whose__in=aside))
    wanted = Q(pk__in=[])
    for society in {each.society_code for each in scope.statements}:
        own = [each for each in scope.statements if each.society_code == society]
        if kind == Finding.STOPPED:
            wanted |= _stopped(scope, own[-1])
        else:
            wanted |= Q(statement__in=own) & _out_of_step(society, kind)
    if kind != Finding.STOPPED:
        return by_work(totals.filter(wanted, whose__gt=0)).filter(~Q(sum=0))
    totals = Scope(currency=scope.unit).rows(WorkTotal)  # It looks back past the scope.
    removed = unscoped(CatalogueWork).filter(pk=OuterRef("whose"), is_removed=True)
    return by_work(totals.filter(wanted, ~Exists(removed), whose__gt=0)).filter(sum__gt=0)


def _out_of_step(society: str, kind: str) -> Q:
    """A work that has left the catalogue is judged as any other: the society still pays for it."""
    codes = registers_for(society)
    there = Standing.objects.filter(society_code__in=codes)
    if kind == Finding.IN_CONFLICT:
        return Q(whose__in=there.filter(outcome=Outcome.IN_CONFLICT).values("work"))
    # A rejected revision leaves a registration standing, but it is still to be mended.
    is_settled = Q(outcome__in=(Outcome.REGISTERED, Outcome.IN_CONFLICT))
    is_settled |= Q(outcome=Outcome.PENDING, was_registered=True)
    since = unscoped(Standing).filter(
        is_settled,
        work=OuterRef("work"),
        society_code__in=codes,
        answered_at__gt=OuterRef("answered_at"),
    )
    rejected = there.filter(~Exists(since), society_code=society, outcome=Outcome.REJECTED)
    return ~Q(whose__in=there.filter(is_settled).values("work")) | Q(
        whose__in=rejected.values("work")
    )


def _stopped(scope: Scope, last: Statement) -> Q:
    """Paid in the year before the latest main distribution up to `last`, and not in that or since.

    The smaller distributions between main ones, whose codes end in a letter, pay few works.
    """
    rows = ready_statements().filter(society_code=last.society_code)
    months = {each: each.month or date.min for each in rows}
    own = {each: month for each, month in months.items() if each.currency == scope.unit}
    main = [
        m for s, m in own.items() if m <= (last.month or m) and not s.distribution[-1:].isalpha()
    ]
    now = max(main, default=date.min)
    before = [each for each, month in own.items() if month < now and (now - month).days <= 366]
    since = unscoped(WorkTotal).filter(statement__in=[s for s, m in months.items() if m >= now])
    # Money that is only taken back is no sign of life.
    return Q(statement__in=before) & ~Q(Exists(since.filter(whose=OuterRef("whose"), amount__gt=0)))


def tasks_of(scope: Scope, rows: Sequence[dict[str, Any]]) -> list[Task]:
    found = labelled(Facet.WORK, rows)
    stands = standings_of([each.work for each in found if each.work])
    suggested = suggestions_for([each.paid for each in found if each.paid])
    payers = set().union(*(registers_for(each.society_code) for each in scope.statements))
    return [
        Task(each, [], suggested[each.paid.pk])
        if each.paid
        else Task(each, [s for code, s in stands[int(each.value)].items() if code in payers], [])
        for each in found
    ]


def earned_by(scope: Scope, work: Any) -> Coalesce:
    """For an annotation. `work` is an expression for the id of a catalogue work."""
    totals = scope.rows(WorkTotal).filter(whose=work).values("whose")
    return Coalesce(
        Subquery(totals.annotate(sum=Sum("amount")).values("sum")),
        0,
        output_field=BigIntegerField(),
    )


def at_stake(scope: Scope, show: str, at: datetime) -> QuerySet[Standing]:
    """Rejections or conflicts at any society, each with what its work has `earned`, most first."""
    rows = standings().filter(standing_is(show, at)).select_related("work")
    return rows.annotate(earned=earned_by(scope, OuterRef("work"))).order_by("-earned", "pk")
