"""A list that never counts or skips rows: each page starts from a row of its neighbour."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext as _
from unfold.views import ChangeList

from cwrportal.staff.dashboard.queues import next_queue
from cwrportal.staff.filters import Rows
from works.db.planner import by_id

AFTER, BEFORE = "after", "before"


def backwards(order: Sequence[str]) -> list[str]:
    return [key[1:] if key.startswith("-") else f"-{key}" for key in order]


def past(order: Sequence[str], values: Sequence[Any]) -> Q:
    """The rows that this order puts after one with these values."""
    name, beyond = order[0].removeprefix("-"), "lt" if order[0].startswith("-") else "gt"
    later = Q(**{f"{name}__{beyond}": values[0]})
    if len(order) == 1:
        return later
    return Q(**{f"{name}__{beyond}e": values[0]}) & (later | past(order[1:], values[1:]))


class Listing(ChangeList):
    """Django's own lookups and sorting by query string are off: a join could reach other tenants."""

    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        self.problems: list[str] = []
        super().__init__(request, *args, **kwargs)
        self.title = self.model_admin.title
        if self.model_admin.is_queue and not self.result_list:
            self.next_queue = next_queue(request)

    def get_queryset(self, request: HttpRequest, exclude_parameters: Any = None) -> Rows:
        """All that the filters select, on every page."""
        self.filters = self.model_admin.filters(request.GET, self.root_queryset, request=request)
        form = self.filters.form
        self.is_filtered = any(request.GET.get(name) for name in form.fields)
        self.problems = [f"{form[name].label}: {' '.join(e)}" for name, e in form.errors.items()]
        self.problems += [
            _('This list has no filter called "%(name)s". Use those above.') % {"name": name}
            for name in request.GET
            if name not in (*form.fields, AFTER, BEFORE)
        ]
        rows: Rows = self.root_queryset.none() if self.problems else self.filters.qs
        return rows

    def get_results(self, request: HttpRequest) -> None:
        self.bulk_actions = self.model_admin.bulk_actions_for(request)
        self.filter_query = self.get_query_string({AFTER: None, BEFORE: None})
        if self.bulk_actions:  # First, so that it covers nothing unseen.
            self.newest = (
                by_id(self.root_queryset).order_by("-pk").values_list("pk", flat=True).first()
            )
        order = self.model_admin.order_for(self.filters.form.cleaned_data)
        is_back = BEFORE in request.GET
        way = backwards(order) if is_back else order
        rows = self.queryset.order_by(*way)
        if start := request.GET.get(BEFORE if is_back else AFTER):
            rows = self._from(start, rows, way)
        found = list(rows[: self.list_per_page + 1])
        has_more = len(found) > self.list_per_page
        self.result_list = page = found[: self.list_per_page][:: -1 if is_back else 1]
        self.model_admin.complete(page)
        query = self.filters.kept_from(request)
        for row in page:
            row.kept_filters = query
        has_previous, has_next = (has_more, bool(start)) if is_back else (bool(start), has_more)
        self.previous_url = self._link(BEFORE, page[0]) if page and has_previous else ""
        self.next_url = self._link(AFTER, page[-1]) if page and has_next else ""
        self.result_count, self.full_result_count = len(page), None
        self.show_full_result_count = self.can_show_all = self.multi_page = False
        self.show_admin_actions = True

    def _from(self, start: str, rows: Rows, order: Sequence[str]) -> Rows:
        keys = self.root_queryset.prefetch_related(None).values_list(
            *(key.removeprefix("-") for key in order)
        )
        try:
            values = keys.filter(pk=forms.IntegerField().clean(start)).first()
        except forms.ValidationError:
            values = None
        if not values:
            self.problems.append(_("This list has no such page. Start again from its first."))
        return rows.filter(past(order, values)) if values else rows.none()

    def _link(self, way: str, row: Any) -> str:
        return str(self.get_query_string({AFTER: None, BEFORE: None, way: row.pk}))

    def get_ordering_field_columns(self) -> dict[int, str]:
        return {}
