"""The bar above a list. Only what a list declares here can be asked of the database."""

from datetime import date, datetime, time, timedelta
from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingest.review.queue import deciders
from ingest.uploads.models import Submission
from works.tenants.models import Account

Rows = QuerySet[Any]


class Filters(django_filters.FilterSet):
    """A subclass says what `search` does, and in `hint` what it looks at."""

    hint: StrOrPromise = ""
    q = django_filters.CharFilter(
        label=_("Search"), method="_search", max_length=200, widget=forms.SearchInput
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.form.fields["q"].widget.attrs["placeholder"] = self.hint

    def _search(self, rows: Rows, name: str, words: str) -> Rows:
        return self.search(rows, words)

    def search(self, rows: Rows, words: str) -> Rows:
        raise NotImplementedError

    def as_they_are(self, rows: Rows, name: str, value: str) -> Rows:
        """The method of a filter that `filter_queryset` or the list's order applies."""
        return rows

    @classmethod
    def kept_from(cls, request: HttpRequest) -> str:
        """The query that carries a queue's filters along, from the list and from row to row."""
        chosen = {name: value for name in cls.base_filters if (value := request.GET.get(name))}
        return f"?{urlencode(chosen)}" if chosen else ""


_NO_SUCH_CHOICE = {"invalid_choice": _("There is no such choice. Pick one from the list.")}


def choice(label: StrOrPromise, choices: Any, **options: Any) -> Any:
    return django_filters.ChoiceFilter(
        label=label,
        choices=choices,
        empty_label=_("Any"),
        error_messages=_NO_SUCH_CHOICE,
        **options,
    )


def accounts_by_name() -> Rows:
    return Account.objects.select_related("publisher").order_by("publisher__name")


def file() -> Any:
    """Set by a link, and not shown in the bar."""
    return django_filters.ModelChoiceFilter(
        "submission",
        label=_("File"),
        queryset=lambda request: Submission.objects.all(),
        widget=forms.HiddenInput,
        error_messages={"invalid_choice": _("There is no such file. Choose one under Files.")},
    )


def publisher(**options: Any) -> Any:
    """Its value is an account."""
    return django_filters.ModelChoiceFilter(
        label=_("Publisher"),
        empty_label=_("Any"),
        queryset=lambda request: accounts_by_name(),
        error_messages=_NO_SUCH_CHOICE,
        **options,
    )


def _assignees() -> list[tuple[str, StrOrPromise]]:
    staff = [(str(user.pk), str(user)) for user in deciders()]
    return [("me", _("Me")), ("nobody", _("Nobody")), *staff]


class Assignee(django_filters.ChoiceFilter):
    def __init__(self) -> None:
        super().__init__(
            label=_("Assigned to"),
            choices=_assignees,
            empty_label=_("Any"),
            error_messages=_NO_SUCH_CHOICE,
        )

    def filter(self, rows: Rows, who: str) -> Rows:
        named = {"me": self.parent.request.user, "nobody": None}
        return rows.filter(assignee=named.get(who, who)) if who else rows


class Day(django_filters.DateFilter):
    """From or to a whole day, in the site's time zone."""

    def __init__(self, field_name: str, *, label: StrOrPromise, is_last: bool = False) -> None:
        super().__init__(
            field_name,
            "lt" if is_last else "gte",
            label=label,
            widget=forms.DateInput(attrs={"type": "date"}),
            validators=[MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(2999, 12, 31))],
        )
        self.is_last = is_last

    def filter(self, rows: Rows, day: date | None) -> Any:
        if not day:
            return rows
        midnight = datetime.combine(day + timedelta(days=self.is_last), time.min)
        return super().filter(rows, timezone.make_aware(midnight))


class Age(django_filters.Filter):
    """The least number of days since the moment in this field."""

    field_class = forms.IntegerField

    def __init__(self, field_name: str) -> None:
        super().__init__(
            field_name, "lte", label=_("Days old, at least"), min_value=0, max_value=36500
        )

    def filter(self, rows: Rows, days: int | None) -> Any:
        return rows if days is None else super().filter(rows, timezone.now() - timedelta(days))
