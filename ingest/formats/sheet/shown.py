"""A workbook's numbers as text. A format says whether 0.5 is a share, noon or just a half."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal

Show = Callable[[str], str]
EPOCH, MAC_EPOCH = date(1899, 12, 30), date(1904, 1, 1)
_DAY = 86_400
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^]]*\]|general|am/pm')
_BUILT_IN = {  # ECMA-376 part 1, §18.8.30. Only the kind of each matters here.
    **dict.fromkeys([9, 10], "0%"),
    **dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)], "d"),
    **dict.fromkeys([*range(18, 22), *range(32, 36), 45, 46, 47], "h"),
}


def plain(number: str) -> str:
    """Without the noise that binary fractions leave after 15 digits."""
    if number.isdigit():
        return number
    return format(Decimal(f"{float(number):.15g}"), "f")


def percentage(number: str) -> str:
    return plain(repr(float(number) * 100)) + "%"


def clock(seconds: int) -> str:
    return f"{seconds // 3600}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"


def show_for(format_id: int, code: str | None, epoch: date) -> Show:
    code = _LITERAL.sub("", (code or _BUILT_IN.get(format_id, "")).lower()).partition(";")[0]

    def time(number: str) -> str:
        return clock(round(float(number) * _DAY)) if 0 <= float(number) < 100 else plain(number)

    def day(number: str) -> str:
        if not 1 <= float(number) < 2_900_000:
            return time(number)
        days, seconds = divmod(round(float(number) * _DAY), _DAY)
        return f"{epoch + timedelta(days)} {clock(seconds) if seconds else ''}".strip()

    if "%" in code:
        return percentage
    if "d" in code or "y" in code:
        return day
    if "h" in code or "s" in code:
        return time
    if re.fullmatch("0{2,30}", code):
        return lambda number: plain(number).zfill(len(code))
    return plain
