from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db.models import BooleanField, Count, ExpressionWrapper, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Upper

from works.catalogue.models import CatalogueParty, CatalogueWork, Credit, WorkVersion
from works.catalogue.models.entries import HAS_SMALL_LETTERS, NEEDS_A_REVISION
from works.catalogue.storing import title_key
from works.catalogue.versions import read_works
from works.db.counting import MOST_COUNTED, MoreThan
from works.db.lookups import value_in
from works.db.planner import where
from works.db.text_index import containing
from works.domain.searching import terms_in
from works.domain.work import Work
from works.tenants.scoping import unscoped

Rows = TypeVar("Rows", bound=QuerySet[Any])


def catalogue_works() -> QuerySet[CatalogueWork]:
    return CatalogueWork.objects.filter(is_removed=False)


def numbered_in_any_case(numbers: set[str]) -> list[tuple[str, int]]:
    """The number and id of each work whose number, in capitals, is one of these."""
    in_capitals = catalogue_works().filter(number__in=numbers)
    others = catalogue_works().alias(capitals=Upper("number"))
    others = others.filter(HAS_SMALL_LETTERS, capitals__in=numbers)
    return [*in_capitals.values_list("number", "pk"), *others.values_list("number", "pk")]


def flagged(rows: QuerySet[CatalogueWork]) -> QuerySet[CatalogueWork]:
    """Each with `needs_a_revision`: something that it rests on has changed, or it has since sent."""
    return rows.annotate(needs_a_revision=ExpressionWrapper(NEEDS_A_REVISION, BooleanField()))


def catalogue_parties(kind: str) -> QuerySet[CatalogueParty]:
    return CatalogueParty.objects.filter(kind=kind)


def work_counts(parties: Sequence[CatalogueParty]) -> dict[int, int]:
    """How many works name each, by its id. Counting stops as it does in `counted`."""
    ids, credits = {each.pk for each in parties}, unscoped(Credit)
    beyond = credits.filter(party=OuterRef("pk")).values("work")[MOST_COUNTED : MOST_COUNTED + 1]
    prolific = unscoped(CatalogueParty).alias(beyond=Subquery(beyond))
    many = set(prolific.filter(pk__in=ids, beyond__isnull=False).values_list("pk", flat=True))
    counts = credits.filter(party__in=ids - many).values_list("party").annotate(Count("work"))
    return dict(counts) | dict.fromkeys(many, MoreThan(MOST_COUNTED))


def matching(rows: Rows, query: str, *, or_exactly: str = "title") -> Rows:
    """Every word must occur. A query with no word, such as "???", is compared with one field."""
    terms = terms_in(query)
    if query.strip() and not terms:
        typed = query.replace("\0", "").strip()
        by_its_index = Q(title_key=title_key(typed)) if or_exactly == "title" else Q()
        return where(rows, Q(**{or_exactly: typed}) & by_its_index)
    return containing(rows, terms)


def works_in_versions(ids: Iterable[int]) -> dict[int, Work]:
    return read_works(WorkVersion.objects.filter(value_in("pk", set(ids))))


def current_works(rows: Sequence[CatalogueWork]) -> list[Work]:
    """In seven queries, however many there are."""
    works = works_in_versions(row.version_id for row in rows)
    return [works[row.version_id] for row in rows]


def in_batches(
    rows: QuerySet[CatalogueWork], *, after: int = 0, size: int = 500
) -> Iterator[list[tuple[CatalogueWork, Work]]]:
    """In order of id, in flat memory."""
    while batch := list(rows.filter(pk__gt=after).order_by("pk")[:size]):
        yield list(zip(batch, current_works(batch), strict=True))
        after = batch[-1].pk
