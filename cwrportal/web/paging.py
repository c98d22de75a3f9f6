"""A list's filters read from the address, and its pages found by key."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django import forms
from django.core.exceptions import BadRequest
from django.db.models import Model, Q, QuerySet, Subquery
from django.http import HttpRequest

M = TypeVar("M", bound=Model)
PAGE_SIZE = 50
LARGEST_ID = 2**63 - 1


class ListForm(forms.Form):
    """A list's query string. Each list adds its own filters."""

    q = forms.CharField(required=False, max_length=200)
    after = forms.IntegerField(required=False, min_value=0, max_value=LARGEST_ID)
    before = forms.IntegerField(required=False, min_value=0, max_value=LARGEST_ID)

    def read(self) -> dict[str, Any]:
        if not self.is_valid():
            name = next(iter(self.errors))
            raise BadRequest(f'"{name}" in the address cannot be used. {self.errors[name][0]}')
        return self.cleaned_data


def address(request: HttpRequest, **changes: object) -> str:
    """This list's first page with some filters changed. A blank one is dropped."""
    query = request.GET.copy()
    for name, value in ({"after": "", "before": ""} | changes).items():
        if value == "":
            query.pop(name, None)
        else:
            query[name] = str(value)
    return f"{request.path}?{query.urlencode()}".removesuffix("?")


@dataclass
class Page(Generic[M]):
    rows: list[M]
    previous: str
    next: str


def page_of(
    request: HttpRequest,
    rows: QuerySet[M],
    filters: dict[str, Any],
    order: str = "-pk",
    first_by: str = "",
) -> Page[M]:
    """One query and no count, however deep the page. `order` names a unique integer.

    With `first_by`, rows are sorted by that field, in the same direction, and `order` breaks ties.
    """
    key, is_back = order.removeprefix("-"), filters["before"] is not None
    cursor = filters["before" if is_back else "after"]
    descends = order.startswith("-") != is_back
    beyond, sign = ("lt", "-") if descends else ("gt", "")
    if cursor is not None:
        following = Q(**{f"{key}__{beyond}": cursor})
        if first_by:
            edge = Subquery(rows.model._default_manager.filter(**{key: cursor}).values(first_by))
            following |= Q(**{f"{first_by}__{beyond}": edge})
            following &= Q(**{f"{first_by}__{beyond}e": edge})  # Where an index can start.
        rows = rows.filter(following)
    found = list(rows.order_by(*(sign + each for each in (first_by, key) if each))[: PAGE_SIZE + 1])
    if not found:
        return Page([], address(request) if cursor is not None else "", "")
    has_more, found = len(found) > PAGE_SIZE, found[:PAGE_SIZE]
    if is_back:
        found.reverse()
    has_previous, has_next = (has_more, True) if is_back else (cursor is not None, has_more)
    return Page(
        found,
        address(request, before=getattr(found[0], key)) if has_previous else "",
        address(request, after=getattr(found[-1], key)) if has_next else "",
    )
