"""What the works that a society's edits stop have earned. Only their publisher may ask."""

from collections import Counter
from typing import Any

from django.db.models import BigIntegerField, Case, OuterRef, QuerySet, Subquery, When

from ingest.review.models import EditFailure
from works.catalogue.selectors import catalogue_works
from works.royalties.reconciling import earned_by
from works.royalties.selectors import Scope


def by_earnings(failures: QuerySet[EditFailure], scope: Scope) -> QuerySet[Any]:
    """Each with what the catalogue's work of that number has `earned`, most first."""
    named = catalogue_works().filter(number=OuterRef(OuterRef("number")))
    earned = earned_by(scope, Subquery(named.values("pk")))
    of_works = Case(When(record_type="AGR", then=0), default=earned, output_field=BigIntegerField())
    return failures.annotate(earned=of_works).order_by("-earned", "pk")


def earned_by_cause(failures: QuerySet[EditFailure], scope: Scope) -> Counter[tuple[int, str]]:
    """By account and edit. A work that was sent twice counts once."""
    rows = by_earnings(failures, scope).order_by().exclude(earned=0).distinct()
    totals = Counter[tuple[int, str]]()
    for account, edit, _, earned in rows.values_list("account", "edit", "number", "earned"):
        totals[account, edit] += int(earned)
    return totals
