"""When two titles are the same, and when they are close."""

import re
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from works.domain.names import in_ascii, normalised, words

_ARTICLES = "THE|AN|A|LES|LE|LA|EL|LOS|LAS|IL|DER|DAS"
_ARTICLE_WORDS = frozenset(_ARTICLES.split("|"))
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_NUMBER = re.compile(r"[0-9]+|\b[IVX]+$")
SHORTEST_MISSPELT = 5  # In a shorter title, one letter makes another word.


def _article(articles: str) -> re.Pattern[str]:
    return re.compile(rf"^\W*(?:(?:{articles})\s+|L['`]\s*)|[,(]\W*(?:{articles}|L')\W*$")


_ARTICLE, _GERMAN_ARTICLE = _article(_ARTICLES), _article(f"{_ARTICLES}|DIE")


class TitleForms(NamedTuple):
    full: str  # Without case, accents, punctuation or spacing.
    bare: str  # Without its article too.
    core: str  # Without any article, or what is in brackets.
    numbers: str  # PART 1 is not a misspelling of PART 2.


@lru_cache(maxsize=8192)
def forms_of(title: str, language: str = "") -> TitleForms:
    plain = in_ascii(title).upper()
    text = (_GERMAN_ARTICLE if language == "DE" else _ARTICLE).sub("", plain)
    parts = outside = words(text)
    full = "".join(parts) if parts and text == plain else normalised(title)
    if (unbracketed := _BRACKETS.sub(" ", text).replace("&", " AND ")) != text:
        outside = words(unbracketed)
    core = "".join([word for word in outside if word not in _ARTICLE_WORDS] or parts) or full
    numbers = " ".join(each.lstrip("0") for each in _NUMBER.findall(" ".join(parts)))
    return TitleForms(full, "".join(parts) or full, core, numbers)


def same_title(one: TitleForms, other: TitleForms) -> bool:
    """An article may be left out or moved, but THE WALTZ is only close to A WALTZ."""
    if one.full in (other.full, other.bare) or one.bare == other.full:
        return True
    return one.bare == other.bare and sorted(one.full) == sorted(other.full)


def close_title(one: TitleForms, other: TitleForms) -> bool:
    """Misspelt, reordered, or different only in brackets."""
    if one.numbers != other.numbers:
        return False
    a, b = one.core, other.core
    if len(a) == len(b) and sorted(a) == sorted(b):
        return True
    length = max(len(a), len(b))
    slips = 1 if length < 20 else 2  # Letters added, dropped, changed or swapped.
    return length >= SHORTEST_MISSPELT and OSA.distance(a, b, score_cutoff=slips) <= slips
