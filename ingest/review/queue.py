"""Reading the review queue."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Count, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from ingest.replies.models import LaterAnswer
from ingest.review.models import Action, EditFailure
from works.domain.statuses import Status
from works.tenants.models import Membership, User
from works.tenants.scoping import unscoped


def failures() -> QuerySet[EditFailure]:
    """Open and closed, with all that a list shows."""
    return EditFailure.objects.select_related("account__society", "account__publisher", "assignee")


def open_failures() -> QuerySet[EditFailure]:
    """Priority works first, and then the oldest."""
    return failures().filter(closed_at__isnull=True).order_by("-is_priority", "pk")


class Cause(NamedTuple):
    """The failures of one edit at one society."""

    example: EditFailure
    failures: int
    publishers: int
    asked: int
    answered: int
    oldest: datetime


def by_cause(chosen: QuerySet[EditFailure]) -> list[Cause]:
    """The most frequent first."""
    counted = {
        "first": Min("pk"),
        "total": Count("pk"),
        "publishers": Count("account", distinct=True),
        "asked": Count("pk", filter=Q(state=EditFailure.State.ASKED)),
        "answered": Count("pk", filter=Q(state=EditFailure.State.ANSWERED)),
        "oldest": Min("created_at"),
    }
    rows = list(
        chosen.order_by().values("society", "edit").annotate(**counted).values_list(*counted)
    )
    examples = failures().in_bulk([row[0] for row in rows])
    causes = [Cause(examples[first], *figures) for first, *figures in rows]
    return sorted(causes, key=lambda cause: (-cause.failures, cause.example.edit))


def actions_on(chosen: QuerySet[EditFailure]) -> QuerySet[Action]:
    """Oldest first. `total` may count other publishers' failures, so show it to staff alone."""
    linked = chosen.order_by().values("links__action")
    return unscoped(Action).filter(pk__in=linked).select_related("by", "society").order_by("pk")


def deciders() -> QuerySet[User]:
    """Those of the current society to whom a failure can be assigned."""
    members = Membership.objects.exclude(role=Membership.Role.VIEWER)
    return User.objects.filter(pk__in=members.values("user")).order_by("name", "email")


def open_counts(edits: Iterable[str]) -> dict[str, int]:
    rows = EditFailure.objects.filter(closed_at__isnull=True, edit__in=list(edits))
    return dict(rows.values_list("edit").annotate(Count("pk")))


def remaining(action: Action) -> int:
    """How many of its failures a worker has still to take up."""
    return EditFailure.objects.filter(links__action=action, due__isnull=False).count()


def _after(action: Action) -> QuerySet[Any]:
    """Its failures, with their transactions' status `now`, counting answers about to go out."""
    answers = unscoped(LaterAnswer)  # Its failure is scoped already.
    last = answers.filter(result=OuterRef("result")).order_by("-pk").values("status")
    rows = EditFailure.objects.filter(links__action=action)
    return rows.annotate(now=Coalesce(Subquery(last[:1]), "result__status"))


def statuses_after(action: Action) -> list[tuple[str, int]]:
    """How many of its transactions have each status."""
    counted = _after(action).values_list("now").annotate(Count("result", distinct=True))
    return list(counted.order_by("now"))


def stopped_after(action: Action, most: int) -> list[tuple[int, str, str]]:
    """The id, title and number of its first transactions that are still not accepted."""
    rows = _after(action).filter(now__in=[each for each in Status if not each.is_accepted])
    return list(
        rows.values_list("result", "title", "number").distinct().order_by("result_id")[:most]
    )
