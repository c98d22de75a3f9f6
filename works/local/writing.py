"""For people to read. Files, the API and logs have fixed formats and never come here."""

from contextvars import ContextVar
from datetime import date, datetime
from decimal import Decimal

from babel import Locale, dates, numbers
from django.utils import timezone

locale: ContextVar[Locale] = ContextVar("locale", default=Locale("en", "GB"))  # noqa: B039


def _here(when: date) -> date:
    return timezone.localtime(when) if isinstance(when, datetime) else when


def number(value: int | Decimal) -> str:
    """12,345"""
    return numbers.format_decimal(value, locale=locale.get(), decimal_quantization=False)


def day(when: date) -> str:
    """5 January 2026"""
    return dates.format_date(_here(when), "long", locale.get())


def short_day(when: date) -> str:
    """5 Jan 2026"""
    return dates.format_date(_here(when), "medium", locale.get())


def month(when: date) -> str:
    """Jan 2026"""
    return dates.format_skeleton("yMMM", date(when.year, when.month, 1), locale=locale.get())


def clock(when: datetime) -> str:
    """14:05:09"""
    return dates.format_time(timezone.localtime(when).time(), "medium", locale=locale.get())


def moment(when: datetime) -> str:
    """5 Jan 2026, 14:05"""
    minute = dates.format_time(timezone.localtime(when).time(), "short", locale=locale.get())
    return f"{short_day(when)}, {minute}"


def zoned_moment(when: datetime) -> str:
    """5 Jan 2026, 14:05 UTC"""
    return f"{moment(when)} {timezone.localtime(when).tzname()}"


def exact_moment(when: datetime) -> str:
    """5 Jan 2026, 14:05:09"""
    return f"{short_day(when)}, {clock(when)}"
