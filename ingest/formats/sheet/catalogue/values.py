"""Reads the cells that can mean only one thing. Each reader takes tidied text and may raise Wrong."""

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache

from ingest.formats.sheet.cells import NOTHING, Wrong, name_number, whole_number
from works.domain.codes import code_table
from works.domain.identifiers import is_isrc, is_iswc
from works.domain.names import normalised, words

LONGEST_TEXT = 500
_CONTROL = re.compile("[\0-\x1f\x7f-\x9f]")
_ERROR_VALUE = re.compile(r"#(?:REF!|VALUE!|NAME\?|DIV/0!|N/A|NUM!|NULL!|SPILL!)|#{4,}")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+[Ee]\+[0-9]+")
_CODE_AND_WORDS = re.compile(r"(\w+)(?: ?[-\u2013\u2014:] ?| \()(.+?)\)?")
_YES = frozenset("YES Y TRUE T 1 X JA J OUI SI SIM WAHR VRAI CONTROLLED GENERAL G".split())
_NO = frozenset("NO N FALSE F 0 NEIN NON NEE NAO FALSCH FAUX UNCONTROLLED NOTCONTROLLED".split())


def text(cell: str) -> str:
    if len(cell) > LONGEST_TEXT:
        raise Wrong(f"The text is longer than {LONGEST_TEXT} characters.", "Shorten it.")
    if _CONTROL.search(cell):
        raise Wrong("The text has a control character in it.", "Type it again.")
    if _ERROR_VALUE.fullmatch(cell):
        raise Wrong("The cell holds a formula's error.", "Type the value itself.")
    return cell


def reference(cell: str) -> str:
    """The publisher's own number for something, which may be any text."""
    if _ROUNDED.fullmatch(cell):
        return whole_number(cell)
    return text(cell[1:] if re.fullmatch("'[0-9]+", cell) else cell)


@lru_cache(maxsize=8192)
def ipi_name_number(cell: str) -> str:
    return "" if cell.upper() in NOTHING or not cell.strip("0.") else name_number(cell)


def iswc(cell: str) -> str:
    if cell.upper() in NOTHING:
        return ""
    if not re.fullmatch("T[0-9]{10}", code := normalised(cell).removeprefix("ISWC")):
        raise Wrong("An ISWC is T and ten digits.", "Write it as in T-034.524.680-1.")
    if not is_iswc(code):
        problem = "The ISWC's last digit does not check out against the others."
        raise Wrong(problem, "Compare it with its source, or leave it blank.")
    return code


def isrc(cell: str) -> str:
    if cell.upper() in NOTHING:
        return ""
    if not is_isrc(code := normalised(cell)):
        problem = "An ISRC is two letters, three letters or digits, and seven digits."
        raise Wrong(problem, "Give one in each column, as in GB-AAA-25-00001.")
    return code


def padded(size: int, name: str) -> Callable[[str], str]:
    """A number whose leading zeros a spreadsheet may have dropped."""

    def read(cell: str) -> str:
        if cell.upper() in NOTHING:
            return ""
        digits = normalised(whole_number(cell))
        if len(digits) > size or not re.fullmatch("[0-9]+X?", digits):
            raise Wrong(f"{name} has up to {size} digits.", "Correct it, or leave it blank.")
        return digits.zfill(size)

    return read


def count(cell: str) -> int:
    if not re.fullmatch("[0-9]{1,4}", digits := whole_number(cell)):
        raise Wrong("This is no whole number from 0 to 9999.", "Correct it, or leave it blank.")
    return int(digits)


@lru_cache(maxsize=256)
def yes_or_no(cell: str) -> bool:
    key = re.sub(r"^([01])[.,]0+$", r"\1", cell)
    if (key := normalised(key)) in _YES or cell in "✓✔":
        return True
    if key in _NO or cell in NOTHING:
        return False
    raise Wrong("This is neither yes nor no.", 'Write "Yes" or "No".')


def flag(cell: str) -> str:
    if normalised(cell) in ("U", "UNKNOWN"):
        return "U"
    return "Y" if yes_or_no(cell) else "N"


def _meaning_key(meaning: str) -> str:
    return "".join(word for word in words(meaning) if word != "AND")


def coded(table: str, what: str, also: Mapping[str, str] | None = None) -> Callable[[str], str]:
    """Takes a code, its meaning, or both, as in "CA - Composer and lyricist"."""

    @cache
    def known() -> dict[str, str]:
        codes = code_table(table)
        others = {each: code for code, names in (also or {}).items() for each in names.split(", ")}
        spellings = {meaning: code for code, meaning in codes.items()} | others
        return {_meaning_key(each): code for each, code in spellings.items()} | {
            c: c for c in codes
        }

    @lru_cache(maxsize=256)
    def read(cell: str) -> str:
        if code := known().get(_meaning_key(cell)):
            return code
        if cell.upper() in NOTHING:
            return ""
        both = _CODE_AND_WORDS.fullmatch(cell[:100])
        code = both[1].upper() if both else ""
        if both and code in code_table(table) and known().get(_meaning_key(both[2]), code) == code:
            return code
        listed = [f"{code} ({meaning})" for code, meaning in code_table(table).items()]
        some = f"one of {', '.join(listed)}" if len(listed) < 12 else f"a code such as {listed[0]}"
        raise Wrong(f"This is no {what}.", f"Write {some}.")

    return read


role = coded(
    "writer_designation",
    "writer's role",
    {
        "C": "music, Komponist, compositeur, compositor",
        "A": "author, lyrics, words, text, Textdichter, auteur, autor",
        "CA": "composer author, author composer, lyricist composer, music lyrics, words music, "
        "music words, lyrics music, songwriter, auteur compositeur",
        "AD": "adaptor",
    },
)
