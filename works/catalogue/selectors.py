from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db.models import BooleanField, Exists, ExpressionWrapper, F, OuterRef, Q, QuerySet
from django.db.models.functions import Upper

from works.catalogue.models import CatalogueParty, CatalogueWork, WorkVersion
from works.catalogue.models.entries import HAS_SMALL_LETTERS
from works.catalogue.versions import read_works
from works.db.text_index import containing
from works.domain.searching import terms_in
from works.domain.work import Work

Rows = TypeVar("Rows", bound=QuerySet[Any])


def catalogue_works() -> QuerySet[CatalogueWork]:
    return CatalogueWork.objects.filter(is_removed=False)


def numbered_in_any_case(numbers: set[str]) -> list[tuple[str, int]]:
    """The number and id of each work whose number, in capitals, is one of these."""
    in_capitals = catalogue_works().filter(number__in=numbers)
    others = catalogue_works().alias(capitals=Upper("number"))
    others = others.filter(HAS_SMALL_LETTERS, capitals__in=numbers)
    return [*in_capitals.values_list("number", "pk"), *others.values_list("number", "pk")]


def needs_a_revision() -> Q:
    """Something that it rests on has changed, or a society was last sent another version."""
    sent = CatalogueWork._base_manager.filter(pk=OuterRef("pk")).annotate(
        sent=F("standings__sent_digest")
    )
    return ~Q(outdated_by="") | Q(Exists(sent.filter(sent__gt="").exclude(sent=F("digest"))))


def flagged(rows: QuerySet[CatalogueWork]) -> QuerySet[CatalogueWork]:
    """Each with `needs_a_revision`."""
    return rows.annotate(needs_a_revision=ExpressionWrapper(needs_a_revision(), BooleanField()))


def catalogue_parties(kind: str) -> QuerySet[CatalogueParty]:
    return CatalogueParty.objects.filter(kind=kind)


def matching(rows: Rows, query: str, *, or_exactly: str = "title") -> Rows:
    """Every word must occur. A query with no word, such as "???", is compared with one field."""
    terms = terms_in(query)
    if query.strip() and not terms:
        return rows.filter(**{or_exactly: query.replace("\0", "").strip()})
    return containing(rows, terms)


def works_in_versions(ids: Iterable[int]) -> dict[int, Work]:
    return read_works(WorkVersion.objects.filter(pk__in=set(ids)))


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
