"""Numbers and societies, as they come out of a spreadsheet's cells."""

import re
from decimal import Decimal
from functools import lru_cache

from works.domain.identifiers import is_ipi_base_number, is_ipi_name_number
from works.domain.names import normalised, words
from works.domain.societies import SOCIETIES, find_society

_SOCIETIES = {normalised(society.name): code for code, society in SOCIETIES.items()}
_SOCIETIES |= {"PRSFORMUSIC": "052", "PUBLICDOMAIN": "000", "NOSOCIETY": "099"}
_PAIRS = {  # The performing society, then the mechanical one.
    frozenset(names): [_SOCIETIES[each] for each in names]
    for names in map(
        str.split,
        "APRA AMCOS,BUMA STEMRA,PRS MCPS,SACEM SDRM,KODA NCB,STIM NCB,TONO NCB,TEOSTO NCB".split(
            ","
        ),
    )
}
NOTHING = frozenset(["", "-", "\u2013", "\u2014", "N/A", "NA", "NONE", "NULL", "\\N"])
_WITH_ZERO_DECIMALS = re.compile(r"([0-9][0-9.,' ]*?)[.,]0{1,2}")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,]([0-9]{1,20}))?[Ee]\+?([0-9]{1,2})")
_GROUPED = re.compile(r"[0-9]+(?:[ .,'\u2019-][0-9]{2,3})+")
_BASE_NUMBER = re.compile(r"I?([0-9]{9})([0-9])")
_CODE_AND_NAME = re.compile(r"([0-9]{1,3})\W+(\D.*?)\)?|(\D.*?)\W+([0-9]{1,3})\)?")


class Wrong(Exception):
    """Its arguments are the problem and the fix."""


def whole_number(text: str) -> str:
    """Undoes what a spreadsheet does to digits that it takes for a number."""
    text = text.removeprefix("'")
    if found := _SCIENTIFIC.fullmatch(text):
        if len(found[1] or "") < int(found[2]):
            raise Wrong(
                "A spreadsheet has rounded the number, and digits are lost.",
                "Format the column as text, and copy the numbers in again from their source.",
            )
        text = format(Decimal(text.replace(",", ".")).normalize(), "f")
    elif found := _WITH_ZERO_DECIMALS.fullmatch(text):
        text = found[1]
    return re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text


def name_number(text: str) -> str:
    if not text.isdigit():
        grouped = re.sub(r"\D", "", text)  # "00458 76 74 00" ends in zeros that are no decimals.
        is_in_pairs = _GROUPED.fullmatch(text) and len(grouped) == 11 and text[0] == "0"
        text = grouped if is_in_pairs else whole_number(text)
    if not text.strip("0"):
        raise Wrong("The party has no IPI name number.", "Fill it in, or remove the row.")
    if len(text) > 11 or not (text.isascii() and text.isdigit()):
        raise Wrong("An IPI name number has up to 11 digits, and nothing else.", "Correct it.")
    if not is_ipi_name_number(number := text.zfill(11)):
        raise Wrong(
            "The last two digits do not check out against the others.",
            "Compare the number with its source.",
        )
    return number


def base_number(text: str) -> str:
    if is_ipi_base_number(text):
        return text
    if text.upper() in NOTHING:
        return ""
    if not (found := _BASE_NUMBER.fullmatch(normalised(text))):
        raise Wrong(
            "An IPI base number is I, nine digits and a check digit.",
            "Write it as in I-000000229-7, or leave it blank.",
        )
    if not is_ipi_base_number(number := f"I-{found[1]}-{found[2]}"):
        raise Wrong(
            "The last digit does not check out against the others.",
            "Compare the number with its source, or leave it blank.",
        )
    return number


@lru_cache(maxsize=1024)
def society(text: str) -> str:
    if text.upper() in NOTHING:
        return ""
    if code := _SOCIETIES.get(normalised(text)):
        return code
    if listed := find_society(whole_number(text[:20])):
        return listed.code
    if both := _CODE_AND_NAME.fullmatch(text[:100]):
        code = (both[1] or both[4]).zfill(3)
        name = normalised(both[2] or both[3])
        if _SOCIETIES.get(name) == code or (
            code in SOCIETIES and name == normalised(SOCIETIES[code].name)
        ):
            return code
    raise Wrong(
        "No society in CISAC's list has this code or name.",
        "Give one society, such as 052 or PRS, or leave it blank.",
    )


def society_for(text: str, *, is_performing: bool) -> str:
    """As `society`. Of two that go by one name, such as BUMA/STEMRA, the one for the right."""
    pair = _PAIRS.get(frozenset(words(text[:40])) - {"AND"})
    return pair[not is_performing] if pair else society(text)
