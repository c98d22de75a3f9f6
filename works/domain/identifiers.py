"""The shapes and check digits of the trade's identifiers."""

import re
from functools import lru_cache
from operator import mul

_ISWC = re.compile(r"T[0-9]{10}")
_IPI_NAME_NUMBER = re.compile(r"[0-9]{11}")
_IPI_BASE_NUMBER = re.compile(r"I-[0-9]{9}-[0-9]")
_ISRC = re.compile(r"[A-Z]{2}[A-Z0-9]{3}[0-9]{7}")
_EAN = re.compile(r"[0-9]{13}")
_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))


def _weighted(digits: str, weights: range) -> int:
    return sum(map(mul, digits.encode().translate(_VALUES), weights))


def iswc_from(stem: str) -> str:
    """The ISWC with these nine digits."""
    return f"T{stem}{-(1 + _weighted(stem, range(1, 10))) % 10}"


def ipi_name_number_from(stem: str) -> str:
    """The IPI name number with these nine digits."""
    return f"{stem}{-_weighted(stem, range(10, 1, -1)) % 101 % 100:02d}"


def ipi_base_number_from(stem: str) -> str:
    """The IPI base number with these nine digits."""
    return f"I-{stem}-{-(2 + _weighted(stem, range(1, 10))) % 10}"


def is_iswc(text: str) -> bool:
    return bool(_ISWC.fullmatch(text)) and text == iswc_from(text[1:10])


@lru_cache(maxsize=8192)
def is_ipi_name_number(text: str) -> bool:
    return bool(_IPI_NAME_NUMBER.fullmatch(text)) and text == ipi_name_number_from(text[:9])


def is_ipi_base_number(text: str) -> bool:
    return bool(_IPI_BASE_NUMBER.fullmatch(text)) and text == ipi_base_number_from(text[2:11])


def is_isrc(text: str) -> bool:
    """The prefix is not looked up: many, such as QM and ZZ, are no country."""
    return bool(_ISRC.fullmatch(text))


def is_ean(text: str) -> bool:
    from stdnum import ean  # noqa: PLC0415  Slow to import, and most files never need it.

    return bool(_EAN.fullmatch(text) and ean.is_valid(text))


def is_isni(text: str) -> bool:
    from stdnum import isni  # noqa: PLC0415

    return bool(re.fullmatch("[0-9]{15}[0-9X]", text) and isni.is_valid(text))


def _is_checked_hexadecimal(digits: str, size: int, check: str) -> bool:
    from stdnum.iso7064 import mod_37_36  # noqa: PLC0415

    shaped = re.fullmatch(f"[0-9A-F]{{{size}}}", digits)
    return bool(shaped and mod_37_36.calc_check_digit(digits) == check)


def is_isan(root: str, episode: str, check_1: str, version: str, check_2: str) -> bool:
    """The version and its check character may both be left out."""
    if not _is_checked_hexadecimal(root + episode, 16, check_1):
        return False
    return not (version or check_2) or _is_checked_hexadecimal(
        root + episode + version, 24, check_2
    )


def is_eidr(root: str, check: str) -> bool:
    return _is_checked_hexadecimal(root, 20, check)


def printed_iswc(iswc: str) -> str:
    """T0345246801 as people write it: T-034.524.680-1."""
    return f"T-{iswc[1:4]}.{iswc[4:7]}.{iswc[7:10]}-{iswc[10:]}" if iswc else ""
