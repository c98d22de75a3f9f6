"""What the sources share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import models, transaction
from django.utils.translation import gettext as _

from works.local import writing

M = TypeVar("M", bound=models.Model)
AT_A_TIME = 1000  # Events in one notification.
NAMED = 5


@contextmanager
def telling(rows: models.QuerySet[M]) -> Iterator[list[M]]:
    """The oldest of these that are untold and that no other worker has. They are told on leaving."""
    with transaction.atomic():
        due = rows.filter(is_untold=True).order_by("pk")
        taken = list(due.select_for_update(skip_locked=True, no_key=True, of=["self"])[:AT_A_TIME])
        yield taken
        told = rows.model._base_manager.filter(pk__in=[each.pk for each in taken])
        told.update(is_untold=False)


def untold(rows: models.QuerySet[M]) -> list[int]:
    """Asked first, since a transaction takes SQLite's one lock even if there is nothing to do."""
    return list(rows.filter(is_untold=True).order_by("pk").values_list("pk", flat=True)[:100])


def some_of(names: Iterable[str], total: int) -> str:
    first = [name for name, __ in zip(names, range(NAMED), strict=False)]
    listed, more = ", ".join(first), total - len(first)
    if more <= 0:
        return listed
    return _("%(names)s and %(count)s more") % {"names": listed, "count": writing.number(more)}
