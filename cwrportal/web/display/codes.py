"""Rules and findings, for a reader who does not know CWR's codes.

They keep the codes, since those are what a file needs, and ACKs carry the same sentences.
"""

import re
from collections.abc import Iterator

from cwrportal.web.display.facts import right_in_words
from ingest.formats.cwr.fields import field_label
from works.domain.codes import code_table, spelt_out
from works.domain.shares import Right

_RECORD = re.compile(r"\b([A-Z]{3})s?\b")
_CODE = re.compile(r'"[A-Z]{1,2}"|[A-Z]{1,2}\b')
_ONE = rf"(?:{_CODE.pattern})"
# Such as: C, A or CA. Not in brackets, where the word has come first, nor in a name or a number.
_LIST = re.compile(
    rf"""(?<![\w("'/.-])(?<![A-Z]{{2}} ){_ONE}(?:(?:, | or | and )(?:an? )?{_ONE})*"""
    r"""(?![\w)'/-]|\.\w| (?!AGR\b)[A-Z]{2})"""
)
_TABLES = ("writer_designation", "publisher_type", "agreement_type", "agreement_role")
# One code alone could be a name, a country or a word, unless it follows one of these.
_CUE = re.compile(r"\b(?:[Rr]oles?(?: is| are:)?|[Tt]ypes?|[Ii]ts type is|an) $")


def records_named(rule: str) -> list[tuple[str, str]]:
    """Each record type in the rule, once, with its meaning."""
    meanings = {code: spelt_out("record_type", code) for code in _RECORD.findall(rule)}
    return [(code, meaning) for code, meaning in meanings.items() if meaning != code]


def glossed(text: str) -> str:
    """Each right, role and type of agreement gets its meaning once: "role C (composer)"."""
    pieces, done, start = [], set(), 0
    for end, code, meaning in _codes_in(text):
        if (code, meaning) not in done and not text.startswith(" (", end):
            pieces += [text[start:end], f" ({meaning[:1].lower()}{meaning[1:]})"]
            start = end
        done.add((code, meaning))
    return "".join(pieces) + text[start:]


def glossed_field(name: str) -> str:
    """pr_share is "PR (performing) share"."""
    return glossed(field_label(name))


def _codes_in(text: str) -> Iterator[tuple[int, str, str]]:
    """Where each ends, the code, and its meaning."""
    for listed in _LIST.finditer(text):
        found = list(_CODE.finditer(text, *listed.span()))
        codes = [each[0].strip('"') for each in found]
        meanings = _meanings(codes, text[: listed.start()], is_quoted='"' in listed[0])
        for each, code in zip(found, codes, strict=True):
            if code in meanings:
                yield each.end(), code, meanings[code]


def _meanings(codes: list[str], before: str, *, is_quoted: bool) -> dict[str, str]:
    """From the one table that has them all, since SR is both a right and a role."""
    cue = _CUE.search(before)
    is_role = bool(cue and "ole" in cue[0])
    if set(codes) <= Right.__members__.keys() and not (is_role or is_quoted):
        return {code: right_in_words(Right[code]) for code in codes}
    if cue or (len(codes) > 1 and any(len(code) > 1 for code in codes)):
        for table in map(code_table, _TABLES):
            if set(codes) <= table.keys():
                return dict(table)
    return {}
