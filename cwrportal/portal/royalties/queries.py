"""Which statements a page is about, and pages of lists that are in order of amount."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from cwrportal.portal.lists import ListForm, Page, address, chips
from works.royalties.selectors import Facet, Scope, currencies, ready_statements

PAGE_SIZE = 25


class ScopeForm(ListForm):
    statement = forms.IntegerField(required=False, min_value=1, max_value=2**31 - 1)
    currency = forms.RegexField("^[A-Z]{3}$", required=False)
    year = forms.IntegerField(required=False, min_value=1, max_value=9999)
    by = forms.ChoiceField(required=False, choices=Facet.choices)
    value = forms.CharField(required=False, max_length=100, strip=False)


def scope_in(filters: dict[str, Any]) -> Scope:
    scope = Scope(
        statement=filters["statement"], currency=filters["currency"], year=filters["year"]
    )
    if scope.statement and not scope.statements:
        raise Http404
    return scope


def scope_context(request: HttpRequest, scope: Scope) -> dict[str, Any]:
    """With the chips that change it, and the query that keeps it on another page."""
    kept: dict[str, Any] = (
        {"statement": scope.statement}
        if scope.statement
        else {"currency": scope.unit, "year": scope.year}
    )
    kept = {name: value for name, value in kept.items() if value}
    context = {"section": "royalties", "scope": scope, "kept": kept, "query": urlencode(kept)}
    if scope.statement:
        return context | {"statement": scope.statements[0]}
    known = currencies()
    months = ready_statements().filter(currency=scope.unit).dates("month", "year", "DESC")
    years = [("", _("All years")), *((str(each.year),) * 2 for each in months)]
    units = [
        each._replace(is_current=each.label == scope.unit)
        for each in chips(request, "currency", zip(known, known, strict=True))
    ]
    return context | {
        "currencies": units if len(known) > 1 else [],
        "years": chips(request, "year", [(value, label) for value, label in years])
        if len(years) > 2
        else [],
    }


def ranked_page(
    request: HttpRequest, rows: QuerySet[Any, Any], filters: dict[str, Any]
) -> Page[Any]:
    """`after` counts rows, since a sum has no key."""
    start = min(filters["after"] or 0, 2**31)
    found = list(rows[start : start + PAGE_SIZE + 1])
    return Page(
        found[:PAGE_SIZE],
        address(request, after=max(start - PAGE_SIZE, 0) or "") if start else "",
        address(request, after=start + PAGE_SIZE) if len(found) > PAGE_SIZE else "",
    )
