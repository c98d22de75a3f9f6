"""Dates and numbers in the reader's locale and time zone. Every template has these filters."""

from collections.abc import Callable
from typing import Any

from django import template
from django.utils import timezone
from django.utils.functional import Promise

from works.db.counting import MoreThan
from works.local import writing

register = template.Library()


def _unless_text(write: Callable[[Any], str]) -> Callable[[Any], str]:
    """A missing variable arrives as text, and so does what `default` put in its place."""
    return lambda value: (
        str(value or "") if isinstance(value, str | Promise | None) else write(value)
    )


def number(value: Any) -> str:
    return writing.number(value) + "+" * isinstance(value, MoreThan)


for each in (
    *(number, writing.day, writing.short_day, writing.month),
    *(writing.clock, writing.minute, writing.zoned_minute),
    *(writing.moment, writing.zoned_moment, writing.exact_moment),
):
    register.filter(each.__name__, _unless_text(each))
register.filter("filesizeformat", _unless_text(writing.file_size))
# For a moment that stands for a day, as a deadline does: every reader must name the same one.
register.filter("site_date", timezone.localdate)
