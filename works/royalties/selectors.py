"""Statements, added up. Amounts in different currencies never meet: a Scope has one."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from tempfile import TemporaryFile
from typing import Any, NamedTuple, TypeVar

from django.conf import settings
from django.db.models import Count, F, Max, Model, Q, QuerySet, Sum, TextChoices
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import CatalogueParty, CatalogueWork
from works.db.bulk import batches
from works.royalties.models import Line, PaidWork, Statement, Subtotal, WorkTotal, WriterPart
from works.tenants.scoping import unscoped

M = TypeVar("M", bound=Model)
NO_WRITER = "No controlled writer, or not matched"


class Facet(TextChoices):
    WORK = "work", _("Work")
    WRITER = "writer", _("Writer")
    RIGHT = "right", _("Right")
    USAGE = "usage", _("Usage")
    TERRITORY = "territory", _("Territory")
    PERIOD = "period", _("Period")


class Earned(NamedTuple):
    """One row of a breakdown."""

    value: str  # Names it in a query for its lines.
    label: str
    amount: int
    lines: int | None = None
    work: CatalogueWork | None = None
    paid: PaidWork | None = None  # If it is matched to no work.
    due: int | None = None  # To a writer.
    unrated: int = 0  # How many of a writer's parts have no rate.


def ready_statements() -> QuerySet[Statement]:
    return Statement.objects.filter(state=Statement.State.READY)


def currencies() -> list[str]:
    """The most used first."""
    counted = ready_statements().values_list("currency").annotate(n=Count("pk"))
    return [code for code, __ in counted.order_by("-n", "currency")]


@dataclass(frozen=True, kw_only=True)
class Scope:
    """One statement, or those of one currency and perhaps one year."""

    statement: int | None = None
    currency: str = ""
    year: int | None = None

    @cached_property
    def statements(self) -> list[Statement]:
        rows = ready_statements().order_by("month", "pk")
        if self.statement:
            return list(rows.filter(pk=self.statement))
        rows = rows.filter(currency=self.currency or next(iter(currencies()), ""))
        return list(rows.filter(month__year=self.year) if self.year else rows)

    @property
    def unit(self) -> str:
        return self.statements[0].currency if self.statements else self.currency

    @property
    def amount(self) -> int:
        return sum(each.amount for each in self.statements)

    @property
    def is_current(self) -> bool:
        """Whether none of its statements has been removed since they were first read."""
        ids = {each.pk for each in self.statements} | (
            {self.statement} if self.statement else set()
        )
        return ready_statements().filter(pk__in=ids).count() == len(ids)

    def rows(self, model: type[M]) -> QuerySet[M]:
        return unscoped(model).filter(statement__in=[each.pk for each in self.statements])

    def by_month(self) -> list[tuple[date, int]]:
        months = groupby(self.statements, lambda each: each.month or date.min)
        return [(month, sum(each.amount for each in own)) for month, own in months]


def grouped(scope: Scope, facet: str) -> QuerySet[Any, Any]:
    """Largest first; periods, latest first. `labelled` makes rows of a slice of it."""
    if facet == Facet.WORK:
        return by_work(scope.rows(WorkTotal))
    if facet == Facet.WRITER:
        parts = scope.rows(WriterPart).values(key=F("writer"))
        unrated = Count("amount") - Count("due")
        return parts.annotate(sum=Sum("amount"), owed=Sum("due"), unrated=unrated).order_by(
            "-sum", "key"
        )
    rows = scope.rows(Subtotal).filter(facet=facet).values(key=F("value"))
    found = rows.annotate(sum=Sum("amount"), count=Sum("lines"), name=Max("label"))
    return found.order_by("-key") if facet == Facet.PERIOD else found.order_by("-sum", "key")


def by_work(totals: QuerySet[WorkTotal]) -> QuerySet[Any, Any]:
    rows = totals.values(key=F("whose")).annotate(sum=Sum("amount"), count=Sum("lines"))
    return rows.order_by("-sum", "key")


def labelled(facet: str, rows: Sequence[dict[str, Any]]) -> list[Earned]:
    """In two queries at most. PostgreSQL gives a sum as a Decimal."""
    keys = [row["key"] for row in rows]
    if facet == Facet.WORK:
        works = CatalogueWork.objects.in_bulk([0, *(key for key in keys if key > 0)])
        paid = PaidWork.objects.in_bulk([0, *(-key for key in keys if key < 0)])
        return [
            Earned(
                str(key),
                str(works.get(key) or paid[-key]),
                int(row["sum"]),
                int(row["count"]),
                works.get(key),
                paid.get(-key),
            )
            for key, row in zip(keys, rows, strict=True)
        ]
    if facet == Facet.WRITER:
        names = CatalogueParty.objects.in_bulk([key or 0 for key in keys])
        return [
            Earned(
                str(key or 0),
                str(names.get(key, NO_WRITER)),
                int(row["sum"]),
                due=int(row["owed"] or 0),
                unrated=row["unrated"] if key else 0,
            )
            for key, row in zip(keys, rows, strict=True)
        ]
    return [Earned(row["key"], row["name"], int(row["sum"]), int(row["count"])) for row in rows]


def whole_breakdown(scope: Scope, facet: str) -> Iterator[Earned]:
    """By way of a file, since on SQLite a job cannot note its progress while a query is open."""
    with TemporaryFile("w+", dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        for batch in batches(grouped(scope, facet).iterator(), 900):
            print(json.dumps(batch, default=int), file=file)
        file.seek(0)
        for line in file:
            yield from labelled(facet, json.loads(line))


def as_id(value: str) -> int:
    """What is no number finds nothing."""
    digits = value.removeprefix("-")
    return int(value) if digits.isascii() and digits.isdigit() and len(digits) < 18 else -(2**62)


def sum_of(scope: Scope, facet: str, value: str) -> Earned | None:
    key: Any = as_id(value) or None if facet in (Facet.WORK, Facet.WRITER) else value
    return next(iter(labelled(facet, list(grouped(scope, facet).filter(key=key)))), None)


def lines_in(scope: Scope, facet: str = "", value: str = "") -> QuerySet[Line]:
    """A writer's are those of the works in which the writer has a part."""
    if facet in (Facet.WORK, Facet.WRITER):
        totals = scope.rows(WorkTotal).filter(whose=as_id(value)).values("paid")
        parts = scope.rows(WriterPart).filter(writer=as_id(value) or None).values("total__paid")
        paid: QuerySet[Any, Any] = totals if facet == Facet.WORK else parts
        return scope.rows(Line).filter(paid__in=paid)
    ranges = [each.line_ids for each in scope.statements] or [(0, 0)]
    within = Q(pk__range=(min(ranges)[0], max(ranges)[1]))
    if facet == Facet.RIGHT:
        within &= Q(right=int(value) if value in ("0", "1", "2") else -1)
    elif facet:
        within &= Q(**{Facet(facet).value: value})
    return scope.rows(Line).filter(within)


def unmatched_in(scope: Scope) -> int:
    """The amount that is matched to no catalogue work."""
    return int(scope.rows(WorkTotal).filter(whose__lt=0).aggregate(sum=Sum("amount"))["sum"] or 0)


def listed_statements() -> QuerySet[Statement]:
    return Statement.objects.exclude(state=Statement.State.REMOVED)


def earnings_of(work: CatalogueWork) -> list[tuple[Statement, int]]:
    """In each statement that pays it, latest first."""
    totals = WorkTotal.objects.filter(paid__in=PaidWork.objects.filter(work=work))
    sums = dict(totals.values_list("statement").annotate(Sum("amount")))
    rows = ready_statements().filter(pk__in=[0, *sums]).order_by("-month", "-pk")
    return [(each, int(sums[each.pk])) for each in rows]
