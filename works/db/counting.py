"""Counts for pages, which stop early."""

from typing import Any

from django.db.models import QuerySet

MOST_COUNTED = 10_000


class MoreThan(int):
    """Where counting stopped. It is written as 10,000+."""


def counted(rows: QuerySet[Any]) -> int:
    count = rows.order_by()[: MOST_COUNTED + 1].count()
    return MoreThan(MOST_COUNTED) if count > MOST_COUNTED else count
