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

from works.catalogue.models import CatalogueWork
from works.royalties.matching import suggestions_for
from works.royalties.models import PaidWork, Statement, WorkTotal
from works.royalties.selectors import Earned, Facet, Scope, by_work, labelled
from works.royalties.societies import registers_for
from works.standings.models import Outcome, Standing
from works.standings.selectors import standing_is, standings, standings_of


class Finding(TextChoices):
    UNMATCHED = "unmatched", "Not in the catalogue"
    UNREGISTERED = "unregistered", "Not registered, or rejected"
    IN_CONFLICT = "in_conflict", "In conflict"
    STOPPED = "stopped", "Earned before, but not now"


class Task(NamedTuple):
    earned: Earned
    standings: list[Standing]  # With the societies that paid.
    suggestions: list[CatalogueWork]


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
            wanted |= _stopped(scope, own)
        else:
            there = standings().filter(society_code__in=registers_for(society))
            disputed = there.filter(outcome=Outcome.IN_CONFLICT)
            # A rejected revision leaves a registration standing, but it is still to be mended.
            settled = there.filter(outcome__in=(Outcome.REGISTERED, Outcome.IN_CONFLICT))
            wanted |= Q(statement__in=own) & (
                Q(whose__in=disputed.values("work"))
                if kind == Finding.IN_CONFLICT
                else ~Q(whose__in=settled.values("work"))
            )
    if kind == Finding.STOPPED:  # It looks back past the scope.
        totals = Scope(currency=scope.unit).rows(WorkTotal)
    return by_work(totals.filter(wanted, whose__gt=0)).filter(~Q(sum=0))


def _stopped(scope: Scope, own: list[Statement]) -> Q:
    """Paid in the year before the latest main distribution, and neither in that nor since.

    The smaller distributions between main ones, whose codes end in a letter, pay few works.
    """
    main = [each for each in own if each.distribution[-1:].isdigit()] or own
    now = main[-1].month or date.min
    every = Scope(currency=scope.unit)
    months = {
        s.pk: s.month or date.min for s in every.statements if s.society_code == own[0].society_code
    }
    before = [pk for pk, month in months.items() if month < now and (now - month).days <= 366]
    since = every.rows(WorkTotal).filter(statement__in=[pk for pk, m in months.items() if m >= now])
    return Q(statement__in=before) & ~Q(Exists(since.filter(whose=OuterRef("whose"))))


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


def at_stake(scope: Scope, show: str, at: datetime) -> QuerySet[Standing]:
    """Rejections or conflicts at any society, each with what its work has `earned`, most first."""
    totals = scope.rows(WorkTotal).filter(whose=OuterRef("work")).values("whose")
    earned = Coalesce(
        Subquery(totals.annotate(sum=Sum("amount")).values("sum")),
        0,
        output_field=BigIntegerField(),
    )
    rows = standings().filter(standing_is(show, at)).select_related("work")
    return rows.annotate(earned=earned).order_by("-earned", "pk")
