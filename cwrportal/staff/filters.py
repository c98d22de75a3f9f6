"""The bar above a list. Only what a list declares here can be asked of the database."""

from datetime import date, datetime, time, timedelta
from typing import Any

import django_filters
from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.utils import timezone

from works.tenants.models import Account

Rows = QuerySet[Any]


class Filters(django_filters.FilterSet):
    """A subclass says what `search` does, and in `hint` what it looks at."""

    hint = ""
    q = django_filters.CharFilter(
        label="Search", method="_search", max_length=200, widget=forms.SearchInput
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.form.fields["q"].widget.attrs["placeholder"] = self.hint

    def _search(self, rows: Rows, name: str, words: str) -> Rows:
        return self.search(rows, words)

    def search(self, rows: Rows, words: str) -> Rows:
        raise NotImplementedError


_NO_SUCH_CHOICE = {"invalid_choice": "There is no such choice. Pick one from the list."}


def choice(label: str, choices: Any, **options: Any) -> Any:
    return django_filters.ChoiceFilter(
        label=label, choices=choices, empty_label="Any", error_messages=_NO_SUCH_CHOICE, **options
    )


def publisher(**options: Any) -> Any:
    """Its value is an account."""
    return django_filters.ModelChoiceFilter(
        label="Publisher",
        empty_label="Any",
        queryset=lambda _: Account.objects.select_related("publisher").order_by("publisher__name"),
        error_messages=_NO_SUCH_CHOICE,
        **options,
    )


class Day(django_filters.DateFilter):
    """From or to a whole day, in the site's time zone."""

    def __init__(self, field_name: str, *, label: str, is_last: bool = False) -> None:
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
            field_name, "lte", label="Days old, at least", min_value=0, max_value=36500
        )

    def filter(self, rows: Rows, days: int | None) -> Any:
        return rows if days is None else super().filter(rows, timezone.now() - timedelta(days))
