"""Cells that can be read in more than one way: shares, dates, durations and whole names.

A Doubt lists the ways. A column's own cells may rule all but one out; if not, its sender is asked.
"""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from typing import Any, NamedTuple

from ingest.formats.sheet.catalogue.values import text
from ingest.formats.sheet.cells import NOTHING, Wrong
from ingest.formats.sheet.shown import EPOCH
from works.domain.names import in_ascii
from works.domain.shares import WHOLE, Share, as_percent


class Reading(NamedTuple):
    label: str
    read: Callable[[str], Any]


class Doubt(NamedTuple):
    name: str
    question: str
    readings: dict[str, Reading]
    show: Callable[[Any], str]
    # Where some cells are open to one doubt and some to another, which cells are open to this.
    concerns: Callable[[str], object] = bool


def _nearest(number: Decimal) -> int:
    return int(number.to_integral_value(ROUND_HALF_UP))


_NUMBER = r"(?:[0-9]{1,9}(?:[.,][0-9]{0,20})?|[.,][0-9]{1,20})(?:[eE][-+]?[0-9]{1,2})?"
_SHARE = re.compile(rf"(%)? ?\+?({_NUMBER}) ?(%|percent|pct)?", re.IGNORECASE)
_RATIO = re.compile(r"(?:([0-9]{1,2}) )?([0-9]{1,3}) ?/ ?([1-9][0-9]{0,2}) ?(%)?")


def _share(cell: str, *, unit: int) -> Share:
    cell = in_ascii(cell).strip()
    if cell.upper() in NOTHING:
        return 0
    if found := _SHARE.fullmatch(cell):
        share = Decimal(found[2].replace(",", ".")) * (100 if found[1] or found[3] else unit)
    elif found := _RATIO.fullmatch(cell):
        ratio = int(found[1] or 0) + Decimal(found[2]) / int(found[3])
        share = ratio * (100 if found[1] or found[4] else WHOLE)
    else:
        raise Wrong("This is no share.", "Write it as in 50% or 33.33%.")
    if share > WHOLE:
        raise Wrong("The share is more than 100%.", "Correct it, and write it with a % sign.")
    return _nearest(share)


SHARES = Doubt(
    "shares",
    "How are shares without a % sign written?",
    {
        "percent": Reading("As percentages", partial(_share, unit=100)),
        "fraction": Reading("As fractions of one", partial(_share, unit=WHOLE)),
    },
    as_percent,
)

_MONTHS = {
    name: number
    for number, names in enumerate(
        "jan ene gen,feb fev,mar mrz mae,apr avr abr,may mai mag mei,jun juin giu,jul juil lug,"
        "aug aou ago,sep set,oct okt ott out,nov,dec dez dic".split(","),
        1,
    )
    for name in names.split()
}
_TIME_OF_DAY = re.compile(r"[ t,]+[0-9]{1,2}:[0-9]{2}[0-9:.]* ?(?:[ap]m)? ?(?:z|utc|[-+][0-9:]+)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b")
_FILLERS = frozenset("st nd rd th of de er".split())


def _date_parts(cell: str, order: str) -> tuple[str, str, str]:
    """Year, month and day. Raises ValueError."""
    if re.fullmatch("[0-9]{8}", cell):
        return cell[:4], cell[4:6], cell[6:]
    parts = [each for each in re.findall("[0-9]+|[a-z]+", cell) if each not in _FILLERS]
    if named := [each for each in parts if each.isalpha()]:
        day, year = (each for each in parts if each.isdigit())
        (name,) = named
        month = str(_MONTHS.get(name[:4]) or _MONTHS.get(name[:3]))
        return (day, month, year) if len(day) == 4 else (year, month, day)
    first, second, third = parts
    if len(first) == 4:
        return first, second, third
    return (third, second, first) if order == "dmy" else (third, first, second)


def _date(cell: str, *, order: str) -> date | None:
    if cell.upper() in NOTHING or not cell.strip("0-"):
        return None
    if re.fullmatch(r"[0-9]{5}(?:[.,][0-9]+)?", cell):  # A spreadsheet's count of days.
        return EPOCH + timedelta(int(cell[:5]))
    try:
        bare = _WEEKDAY.sub("", _TIME_OF_DAY.sub("", in_ascii(cell[:60]).lower()))
        year, month, day = _date_parts(bare, order)
        if len(year) == 2:
            year = ("19" if int(year) > (date.today().year + 5) % 100 else "20") + year
        if len(year) == 4 and year > "1":
            return date(int(year), int(month), int(day))
    except (ValueError, OverflowError):
        pass
    raise Wrong("This is no date with a day, a month and a year.", "Write it as in 2025-01-31.")


DATES = Doubt(
    "dates",
    "Which comes first in a date, the day or the month?",
    {
        "day_first": Reading("The day", partial(_date, order="dmy")),
        "month_first": Reading("The month", partial(_date, order="mdy")),
    },
    lambda day: f"{day.day} {day:%B %Y}" if day else "no date",
)

_CLOCK = re.compile(r"(?:([0-9]{1,3}):)?([0-9]{1,4}):([0-5][0-9])(?:[.,]([0-9]{1,6}))?")
_TAKEN_FOR_A_TIME = re.compile(r"(?:1899-12-3[01] )?(0?[1-9][0-9]?):([0-5][0-9]):00(?: AM)?")
_IN_UNITS = re.compile(
    r"(?:pt)?(?:([0-9]{1,2}) ?h[a-z]*\.? ?)?(?:([0-9]{1,4}) ?(?:m[a-z]*\.?|') ?)?"
    r"(?:([0-9]{1,6}) ?(?:s[a-z]*\.?|\"|'')?)?"
)
_BARE = re.compile(_NUMBER)
_NO_DURATION = ("This is no duration.", "Write minutes and seconds, as in 3:30.")


def _duration(cell: str, *, is_shifted: bool = False) -> int:
    if is_shifted and (found := _TAKEN_FOR_A_TIME.fullmatch(cell)):
        return int(found[1]) * 60 + int(found[2])
    cell = re.sub(r"^1899-12-3[01] | am$|(?<=:..) ?mins?$", "", in_ascii(cell).lower())
    if cell.upper() in NOTHING:
        return 0
    if not (found := _CLOCK.fullmatch(cell) or _IN_UNITS.fullmatch(cell)) or not found.lastindex:
        raise Wrong(*_NO_DURATION)
    hours, minutes, seconds = (int(each or 0) for each in found.groups()[:3])
    if hours and minutes > 59:
        raise Wrong(*_NO_DURATION)
    return hours * 3600 + minutes * 60 + seconds + (found.lastindex == 4 and found[4] >= "5")


def _counted(cell: str, *, unit: int, least: int = 1, most: int = 6 * 3600) -> int:
    number = Decimal(cell.replace(",", "."))
    if number and not least <= number * unit <= most:
        raise Wrong(*_NO_DURATION)
    return _nearest(number * unit)


def _without_colons(cell: str) -> int:
    """3.30, 330 and CWR's own 000330. A spreadsheet makes 3.3 of the first."""
    if found := re.fullmatch(r"([0-9]{1,3})[.,]([0-9]{1,2})", cell):
        return _duration(f"{found[1]}:{found[2]:0<2}")
    if not re.fullmatch("[0-9]{1,6}", cell):
        raise Wrong(*_NO_DURATION)
    digits = cell.zfill(6)
    return _duration(f"{digits[:2]}:{digits[2:4]}:{digits[4:]}")


def _in_words(seconds: int) -> str:
    parts = ((seconds // 3600, "h"), (seconds // 60 % 60, "min"), (seconds % 60, "s"))
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 s"


TIMES = Doubt(
    "times",
    "A spreadsheet takes 3:30 for half past three, and makes 3:30:00 of it. Did that happen here?",
    {
        "minutes": Reading("Yes, these are minutes", partial(_duration, is_shifted=True)),
        "hours": Reading("No, these are hours", _duration),
    },
    _in_words,
    lambda cell: not _BARE.fullmatch(cell),
)
LENGTHS = Doubt(
    "lengths",
    "What is a duration that is just a number?",
    {
        "seconds": Reading("Seconds", partial(_counted, unit=1)),
        "minutes": Reading("Minutes", partial(_counted, unit=60, least=6, most=3 * 3600)),
        "digits": Reading("Minutes and seconds, without the colon", _without_colons),
        "days": Reading("A spreadsheet's part of a day", partial(_counted, unit=86_400)),
        "milliseconds": Reading("Milliseconds", lambda c: _milliseconds(c.replace(",", "."))),
    },
    _in_words,
    _BARE.fullmatch,
)


def _milliseconds(cell: str) -> int:
    return _counted(f"{Decimal(cell) / 1000:f}", unit=1)


_PARTICLES = frozenset("van von de der den del della di da dos du la le ter ten st. al bin".split())
_SUFFIXES = frozenset("jr jr. sr sr. ii iii iv".split())
_SEVERAL = re.compile(r"[/;|&+]| and |,.*,")


def _name(cell: str, *, order: str) -> tuple[str, str]:
    """The last name and the first."""
    if _SEVERAL.search(text(cell)):
        problem = "The cell seems to name several writers."
        raise Wrong(problem, "Give each writer a row, or columns, of their own.")
    last, comma, first = cell.partition(",")
    if comma and first.strip().lower() not in _SUFFIXES:
        return last.strip(), first.strip()
    parts = cell.split()
    if order == "whole" or len(parts) < 2:
        return cell, ""
    if order == "last":
        at = next((n for n, each in enumerate(parts) if each.lower() not in _PARTICLES), 0) + 1
        return " ".join(parts[:at]), " ".join(parts[at:])
    at = len(parts) - 1 - (parts[-1].lower() in _SUFFIXES)
    while at > 1 and parts[at - 1].lower() in _PARTICLES:
        at -= 1
    return " ".join(parts[at:]), " ".join(parts[:at])


NAMES = Doubt(
    "names",
    "Which part of a writer's name is the last name?",
    {
        "first_last": Reading("It comes last", partial(_name, order="first")),
        "last_first": Reading("It comes first", partial(_name, order="last")),
        "whole": Reading("Keep each name whole", partial(_name, order="whole")),
    },
    lambda name: f"last name {name[0]}",
)
