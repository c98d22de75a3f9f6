"""For people to read. Files, the API and logs have fixed formats and never come here."""

from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache

from babel import Locale, dates, numbers
from django.template.defaultfilters import filesizeformat
from django.utils import formats, timezone

from works.domain.shares import WHOLE, Share
from works.local.readers import reader


def _local(when: datetime) -> datetime:
    return timezone.localtime(when, reader().zone)


def _here(when: date) -> date:
    return _local(when).date() if isinstance(when, datetime) else when


def number(value: int | Decimal) -> str:
    """12,345"""
    return numbers.format_decimal(value, locale=reader().locale, decimal_quantization=False)


def amount(value: Decimal, places: int) -> str:
    """12,345.6000"""
    locale = reader().locale
    whole = locale.decimal_formats[None].pattern.partition(".")[0]
    pattern = f"{whole}.{'0' * places}".rstrip(".")
    return "\N{MINUS SIGN}" * (value < 0) + numbers.format_decimal(abs(value), pattern, locale)


def percent(share: Share) -> str:
    """12.50%, or 50%"""
    return _percent(share, reader().locale)


@lru_cache(maxsize=4096)
def _percent(share: Share, locale: Locale) -> str:
    pattern = locale.percent_formats[None].pattern.replace("0", "0.00" if share % 100 else "0")
    return numbers.format_percent(Decimal(share) / WHOLE, pattern, locale, group_separator=False)


def file_size(size: int) -> str:
    """1.2 MB"""
    sign = numbers.get_decimal_symbol(reader().locale)
    return filesizeformat(size).replace(formats.get_format("DECIMAL_SEPARATOR"), sign)


def day(when: date) -> str:
    """5 January 2026"""
    return dates.format_date(_here(when), "long", reader().locale)


def short_day(when: date) -> str:
    """5 Jan 2026"""
    return dates.format_date(_here(when), "medium", reader().locale)


def month(when: date) -> str:
    """Jan 2026"""
    return dates.format_skeleton("yMMM", date(when.year, when.month, 1), locale=reader().locale)


def clock(when: datetime) -> str:
    """14:05:09"""
    return dates.format_time(_local(when).time(), "medium", locale=reader().locale)


def minute(when: datetime) -> str:
    """14:05"""
    return dates.format_time(_local(when).time(), "short", locale=reader().locale)


def zoned_minute(when: datetime) -> str:
    """14:05 UTC"""
    return f"{minute(when)} {_local(when).tzname()}"


def moment(when: datetime) -> str:
    """5 Jan 2026, 14:05"""
    return f"{short_day(when)}, {minute(when)}"


def zoned_moment(when: datetime) -> str:
    """5 Jan 2026, 14:05 UTC"""
    return f"{short_day(when)}, {zoned_minute(when)}"


def exact_moment(when: datetime) -> str:
    """5 Jan 2026, 14:05:09"""
    return f"{short_day(when)}, {clock(when)}"
