"""What every list needs: its filters read from the address, chips, and pages found by key."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from cwrportal.web.paging import PAGE_SIZE, ListForm, Page, address, page_of
from works.tenants.models import Account
from works.tenants.selectors import accounts

__all__ = [
    "PAGE_SIZE",
    "Chip",
    "ListForm",
    "Page",
    "SocietyListForm",
    "address",
    "by_society",
    "chips",
    "page_of",
]


class Chip(NamedTuple):
    label: StrOrPromise
    url: str
    is_current: bool
    total: int | None = None


def chips(
    request: HttpRequest,
    name: str,
    choices: Iterable[tuple[str, StrOrPromise] | tuple[str, StrOrPromise, int]],
) -> list[Chip]:
    """`choices` give a value, a label and perhaps a count. The blank value means no filter."""
    current = request.GET.get(name, "")
    return [
        Chip(choice[1], address(request, **{name: choice[0]}), choice[0] == current, *choice[2:])
        for choice in choices
    ]


class SocietyListForm(ListForm):
    society = forms.CharField(required=False, max_length=3)


def by_society(request: HttpRequest, filters: dict[str, Any]) -> tuple[list[Account], list[Chip]]:
    """The accounts that a `SocietyListForm` chose, and its chips if there is a choice."""
    mine = accounts()
    chosen = [each for each in mine if filters["society"] in ("", each.society.code)]
    choices = [("", _("All societies")), *((a.society.code, a.society.name) for a in mine)]
    return chosen, chips(request, "society", choices) if len(mine) > 1 else []
