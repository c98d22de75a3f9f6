"""Working through a queue from row to row, without going back to its list."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Model
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from cwrportal.staff.cells import address_of
from cwrportal.staff.filters import Rows
from cwrportal.staff.listing import backwards, past


class Place(NamedTuple):
    """Of a row in a queue. It need not be in the queue any more."""

    row: Model
    queue: Rows
    order: Sequence[str]
    query: str  # The filters that gave `queue`.

    def _neighbour(self, order: Sequence[str]) -> Model | None:
        """After the last comes the first."""
        values = [getattr(self.row, key.removeprefix("-")) for key in order]
        others = self.queue.exclude(pk=self.row.pk).order_by(*order)
        return others.filter(past(order, values)).first() or others.first()

    def links(self) -> dict[str, Any]:
        """For staff/stepping.html."""
        after = self._neighbour(self.order)
        if not (after and (before := self._neighbour(backwards(self.order)))):
            return {"query": self.query}
        return {
            "query": self.query,
            "next": after,
            "next_url": address_of(after) + self.query,
            "previous": before,
            "previous_url": address_of(before) + self.query,
        }

    def onwards(self) -> HttpResponseBase:
        """After a decision: to the next row, or to the list if none is left."""
        if after := self._neighbour(self.order):
            return redirect(address_of(after) + self.query)
        kind = self.row._meta
        return redirect(
            reverse(f"admin:{kind.app_label}_{kind.model_name}_changelist") + self.query
        )
