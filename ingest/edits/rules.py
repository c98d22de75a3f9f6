"""Rules for the value of one field: the test, what it allows in words, and the cure."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from ingest.formats.cwr.fields import NOT_A_NUMBER, as_date, as_seconds
from works.domain import identifiers
from works.domain.alphabets import IN_A_NAME, IN_A_NATIONAL_TITLE, IN_A_TITLE
from works.domain.codes import code_table
from works.domain.shares import Share, as_percent
from works.domain.societies import SOCIETIES
from works.domain.territories import territories


class Rule(NamedTuple):
    passes: Callable[[Any], object]
    allowed: str  # Completes "it must be ...".
    fix: str
    shown: Callable[[Any], str] | None = None  # The value in words, where its text would not do.
    forbidden: re.Pattern[str] | None = None  # Finds a character that is not allowed.


def blank_or(test: Callable[[str], object], value: str) -> object:
    return not value or test(value)


def if_entered(test: Callable[[str], object], allowed: str, fix: str) -> Rule:
    return Rule(partial(blank_or, test), allowed, fix)


def either(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} or {last}" if others else last


def one_of(codes: Iterable[str], *, required: bool = False, allowed: str = "") -> Rule:
    codes = list(codes)
    fix = "Enter one of those codes" + ("." if required else ", or leave it blank.")
    valid = frozenset(codes if required else [*codes, ""])
    return Rule(valid.__contains__, allowed or either(codes), fix)


def listed(table: str, *, required: bool = False) -> Rule:
    codes = code_table(table)
    named = f"a code from CISAC's {table.replace('_', ' ')} table"
    return one_of(codes, required=required, allowed=named if len(codes) > 12 else "")


def share_up_to(ceiling: Share) -> Rule:
    return Rule(
        range(ceiling + 1).__contains__,
        f"from 0 to {as_percent(ceiling)}",
        "Correct the share. It has five digits and no point: 02500 is 25%.",
        shown=lambda share: "" if share == NOT_A_NUMBER else as_percent(share),
    )


def _characters(members: str, allowed: str) -> Rule:
    fix = "Write it in plain capitals; the original spelling can go in a non-Roman record."
    passes = re.compile(f"[{members}]*").fullmatch
    return Rule(passes, allowed, fix, forbidden=re.compile(f"[^{members}]"))


TITLE_CHARACTERS = _characters(IN_A_TITLE, "capitals A to Z, digits and punctuation")
NATIONAL_TITLE_CHARACTERS = _characters(
    IN_A_NATIONAL_TITLE, "Latin capitals, with or without accents, digits and punctuation"
)
NAME_CHARACTERS = _characters(
    IN_A_NAME, "capitals A to Z, digits and ! # $ % & ' ( ) + , - . / ? @ `"
)

ENTERED = Rule(bool, "entered", "Fill it in.")
BLANK = Rule({""}.__contains__, "blank", "Leave it blank.")
YES_OR_NO = one_of("YN")
LANGUAGE = listed("language")
INCLUSION = one_of("IE", required=True, allowed="I (included) or E (excluded)")
NUMERIC = Rule(NOT_A_NUMBER.__ne__, "a number", "Enter digits only, filled with zeros on the left.")
ABOVE_ZERO = Rule((0).__lt__, "a number above zero", NUMERIC.fix)
TAX_ID = if_entered(re.compile("[0-9]+").fullmatch, "digits only", "Remove the other characters.")

DATE = if_entered(as_date, "a real date, written YYYYMMDD", "Correct it, or enter zeros.")
REQUIRED_DATE = Rule(as_date, DATE.allowed, "Enter the date.")
DURATION = if_entered(
    as_seconds, "HHMMSS, with minutes and seconds below 60", "Correct it: 000345 is 3 min 45 s."
)

SOCIETY = Rule(
    frozenset([*SOCIETIES, ""]).__contains__,
    "a code from CISAC's list of societies",
    "Look up the society's three-digit code; 099 means no society.",
)
TERRITORY = Rule(
    frozenset(territories()).__contains__,
    "a four-digit TIS code",
    "Look up the territory's code: 2136 is the world and 0826 the United Kingdom.",
)

_RECHECK = "Check it against its source for a typing mistake, or leave it blank."
ISWC = if_entered(identifiers.is_iswc, "T and ten digits, the last a correct check digit", _RECHECK)
IPI_NAME_NUMBER = if_entered(
    identifiers.is_ipi_name_number, "eleven digits, the last two correct check digits", _RECHECK
)
IPI_BASE_NUMBER = if_entered(
    identifiers.is_ipi_base_number, "like I-000000229-7, with a correct check digit", _RECHECK
)
EAN = if_entered(identifiers.is_ean, "thirteen digits, the last a correct check digit", _RECHECK)
ISRC = if_entered(
    identifiers.is_isrc, "two letters, three letters or digits, then seven digits", _RECHECK
)
