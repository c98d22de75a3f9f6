from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from django.db import connection
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery, TextChoices
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import catalogue_works, matching
from works.db.planner import are_many, pointing_to, unindexed
from works.db.text_index import containing
from works.domain.searching import terms_in
from works.standings.models import ENDED, WAITING, IswcOffer, Outcome, Standing
from works.tenants.scoping import unscoped

PATIENCE = timedelta(days=30)


class Show(TextChoices):
    """They overlap: a registered work may have changed since."""

    REJECTED = "rejected", _("Rejected")
    IN_CONFLICT = "in_conflict", _("In conflict")
    NO_ANSWER = "no_answer", format_lazy(_("No answer for {days} days"), days=PATIENCE.days)
    CHANGED = "changed", _("Changed since sent")
    WAITING = "waiting", _("Waiting")
    REGISTERED = "registered", _("Registered")


def standing_is(show: str, at: datetime) -> Q:
    conditions: dict[str, Q] = {
        Show.REJECTED: Q(outcome=Outcome.REJECTED, is_awaited=False),
        Show.IN_CONFLICT: Q(outcome=Outcome.IN_CONFLICT),
        Show.NO_ANSWER: Q(is_awaited=True, sent_at__lte=at - PATIENCE),
        Show.CHANGED: Standing.CHANGED,
        Show.WAITING: WAITING,
        Show.REGISTERED: Q(outcome=Outcome.REGISTERED),
    }
    return conditions[show]


def standings() -> QuerySet[Standing]:
    """Of the works that are in the catalogue."""
    return Standing.objects.filter(work__is_removed=False)


def standings_of(works: Iterable[CatalogueWork]) -> dict[int, dict[str, Standing]]:
    """By the work's id and the society's code, in one query."""
    rows = {work.pk: work for work in works}
    found: dict[int, dict[str, Standing]] = {pk: {} for pk in rows}
    # The works are scoped already. Given the tenant too, SQLite walks all its standings.
    for each in unscoped(Standing).filter(work__in=rows).order_by("work", "society_code"):
        each.work = rows[each.work_id]
        found[each.work_id][each.society_code] = each
    return found


def new_or_changed(works: QuerySet[CatalogueWork], society_code: str) -> QuerySet[CatalogueWork]:
    """Those that this society has not been sent as they now are. A claim that ended is left out."""
    settled = Q(sent_digest=OuterRef("digest")) | Q(outcome__in=ENDED)
    sent = unscoped(Standing).filter(settled, work=OuterRef("pk"), society_code=society_code)
    return works.filter(~Exists(sent))


def works_standing(*, show: str, society_code: str, query: str, at: datetime) -> QuerySet[Any]:
    """The `work_id` of each that stands so with this society, or with any."""
    if show and show != Show.CHANGED:
        # Given a join, PostgreSQL would go through all the newer works to merge them in.
        removed = unscoped(CatalogueWork).filter(pk=OuterRef("work")).values("is_removed")
        found = _like(show, society_code, query, at).alias(is_removed=Subquery(removed))
        return found.filter(is_removed=False).values_list("work_id", named=True).distinct()
    works = matching(catalogue_works(), query)
    if show:
        there = unscoped(Standing).filter(
            Standing.CHANGED, society_code=society_code, work=OuterRef("pk")
        )
        works = works.filter(Exists(there) if society_code else Q(), is_changed=True)
    return works.annotate(work_id=F("pk")).values_list("work_id", named=True)


def standings_like(
    *, show: str = "", society_code: str = "", query: str = "", at: datetime
) -> QuerySet[Standing]:
    """Of the works that are in the catalogue."""
    return _like(show, society_code, query, at).filter(work__is_removed=False)


def _like(show: str, society_code: str, query: str, at: datetime) -> QuerySet[Standing]:
    """Indexes give them in order of id, or of work."""
    rows = Standing.objects.filter(Q(society_code=society_code) if society_code else Q())
    if show == Show.NO_ANSWER:
        rows = _long_unanswered(rows, at)
    elif show:
        rows = rows.filter(standing_is(show, at))
    if show == Show.CHANGED:
        rows = pointing_to(rows, CatalogueWork.objects.filter(is_changed=True), "work")
    if terms := terms_in(query):
        rows = containing(rows, terms, through="work")
    elif query.strip():
        rows = pointing_to(rows, matching(catalogue_works(), query), "work")
    return rows


def _long_unanswered(rows: QuerySet[Standing], at: datetime) -> QuerySet[Standing]:
    """A few are found by their time and sorted. Many are picked out of those that wait."""
    wanted = standing_is(Show.NO_ANSWER, at)
    if connection.vendor != "sqlite":
        return rows.filter(wanted)
    everywhere = Standing.objects.filter(wanted)
    if not are_many(everywhere):
        return rows.filter(pk__in=everywhere.values("pk"))
    return rows.alias(sent=unindexed("sent_at")).filter(is_awaited=True, sent__lte=at - PATIENCE)


def count_works(show: str, *, at: datetime, most: int | None = None) -> int:
    """Counting stops at `most`."""
    if show == Show.CHANGED:
        return CatalogueWork.objects.filter(is_changed=True, is_removed=False)[:most].count()
    return standings_like(show=show, at=at).values("work").distinct()[:most].count()


def societies_dealt_with(publisher_id: int) -> list[str]:
    """Their codes. It steps along the index from one to the next, where DISTINCT would read it all."""
    first = f"SELECT min(society_code) FROM {Standing._meta.db_table} WHERE publisher_id = %s"
    query = (
        f"WITH RECURSIVE found(code) AS (SELECT ({first}) UNION ALL"
        f" SELECT ({first} AND society_code > code) FROM found WHERE code IS NOT NULL)"
        " SELECT code FROM found WHERE code IS NOT NULL"
    )
    with connection.cursor() as cursor:
        cursor.execute(query, [publisher_id] * 2)
        return [code for (code,) in cursor.fetchall()]


def open_offers() -> QuerySet[IswcOffer]:
    """One that its work has been given meanwhile needs no decision."""
    rows = IswcOffer.objects.filter(state=IswcOffer.State.OPEN, work__is_removed=False)
    return rows.exclude(iswc=F("work__iswc")).select_related("work")
