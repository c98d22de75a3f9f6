"""Text in any script, in the characters that CISAC allows in titles and in names."""

import re
import unicodedata
from functools import lru_cache

from works.domain.names import in_ascii

# CISAC's character set annex writes these out. Other letters only lose their accent.
_WRITTEN_OUT = str.maketrans(
    {"Ä": "AE", "Æ": "AE", "Å": "AA", "Ö": "OE", "Ø": "OE", "Œ": "OE", "Ü": "UE"}
)
_FOR_NAMES = str.maketrans(
    {'"': "'", "[": "(", "{": "(", "<": "(", "]": ")", "}": ")", ">": ")", "\\": "/", "|": "/"}
    | {";": ",", "~": "-", "£": "GBP", "€": "EUR"}
)

# Each is the inside of a character class. The edits check what this module writes.
IN_A_TITLE = r" -`{-~£€"
IN_A_NATIONAL_TITLE = IN_A_TITLE + "À-ÖØ-ÞŒŠŽŸ"
# CISAC's list has no comma, but the layouts ask for one in a name that is not split.
IN_A_NAME = r" A-Z0-9!#$%&'()+,\-./?@`"
NATIONAL_TITLE_TYPES = ("OL", "AL")

_NOT_IN_A_TITLE = re.compile(f"[^{IN_A_TITLE}]+")
_NOT_IN_A_NATIONAL_TITLE = re.compile(f"[^{IN_A_NATIONAL_TITLE}]")
_NOT_IN_A_NAME = re.compile(f"[^{IN_A_NAME}]")


def as_typed(text: str, size: int) -> str:
    """In its own script, on one line."""
    if not text.isprintable():
        text = " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())
    return unicodedata.normalize("NFC", text).strip()[:size].rstrip()


@lru_cache(maxsize=4096)
def _in_capitals(text: str) -> str:
    text = as_typed(text, len(text) * 3).upper()
    if _NOT_IN_A_TITLE.search(text):
        text = _NOT_IN_A_TITLE.sub(lambda found: _romanised(found[0]), text)
        text = " ".join(text.split())
    return text


def _romanised(text: str) -> str:
    return _NOT_IN_A_TITLE.sub(" ", in_ascii(text.translate(_WRITTEN_OUT)).upper())


def _cut(spelt: str, typed: str, size: int) -> str:
    """Something that was typed never becomes nothing."""
    return spelt[:size].rstrip() or ("?" if typed.strip() else "")


def as_title(text: str, size: int = 60) -> str:
    """Björk's Straße gives BJOERK'S STRASSE."""
    return _cut(_in_capitals(text), text, size) if text else ""


@lru_cache(maxsize=4096)
def as_name(text: str, size: int = 45) -> str:
    spelt = _in_capitals(text)
    if _NOT_IN_A_NAME.search(spelt):
        spelt = " ".join(_NOT_IN_A_NAME.sub(" ", spelt.translate(_FOR_NAMES)).split())
    return _cut(spelt, text, size)


def as_national_title(text: str, size: int = 60) -> str:
    """In capitals that keep their accents; blank if CISAC's national characters cannot hold it."""
    spelt = as_typed(text, len(text) * 3).upper()
    return "" if len(spelt) > size or _NOT_IN_A_NATIONAL_TITLE.search(spelt) else spelt


def loses_something(text: str, size: int) -> bool:
    """Whether CISAC's spelling drops more than case and the style of punctuation."""
    if text.isascii():
        return len(text.strip()) > size
    kinds = (unicodedata.category(each) for each in text if not each.isascii())
    is_foreign = any(kind[0] in "LMN" or kind == "So" for kind in kinds)
    return is_foreign or len(_in_capitals(text)) > size
