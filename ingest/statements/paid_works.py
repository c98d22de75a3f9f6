"""Knows the works that a statement's lines name, from this statement or an earlier one."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import Any

from ingest.formats.crd.layout import Layout
from ingest.formats.crd.reading import Detail
from ingest.formats.crd.records import text_of
from works.db.bulk import batches, insert_rows, reserve_ids
from works.domain.names import normalised
from works.royalties.models import PaidWork
from works.royalties.societies import numbering_society

MOST_HELD = 100_000
_NOTHING = " \nT0"  # Zeros, as in T0000000000, identify no work.
_COLUMNS = ("id", "key", "number", "work_code", "iswc", "title", "parties")
_PARTIES = tuple(f"interested_party_{n}" for n in range(1, 5))


@cache
def _identifiers(layout: Layout) -> Callable[[str], tuple[str, ...]]:
    return layout.picker("publisher_song_code", "work_code", "iswc", "work_number")


@cache
def _names(layout: Layout) -> Callable[[str], tuple[str, ...]]:
    return layout.picker("work_title", *_PARTIES)


class PaidWorks:
    def __init__(self, publisher_id: int, society_code: str) -> None:
        self._publisher_id, self._society = publisher_id, numbering_society(society_code)
        self._ids: dict[str, int] = {}  # By the text of a line's identifiers.

    def ids_of(self, details: list[Detail]) -> list[int]:
        """New ones are stored, so call it with the catalogue locked."""
        if len(self._ids) > MOST_HELD:
            self._ids.clear()
        texts, unknown = [], {}
        for _, layout, line, *_ in details:
            text = "\n".join(_identifiers(layout)(line))
            if not text.strip(_NOTHING):
                text += "\n".join(_names(layout)(line))
            texts.append(text)
            if text not in self._ids and text not in unknown:
                unknown[text] = self._described(layout, line)
        for batch in batches(unknown.items(), 900):
            self._store(dict(batch))
        return [self._ids[text] for text in texts]

    def _described(self, layout: Layout, line: str) -> tuple[str, ...]:
        number, code, iswc, either = (
            text_of(each).strip().upper() for each in _identifiers(layout)(line)
        )
        if either:  # An adjustment has one field for both.
            code, iswc = ("", either) if re.fullmatch("T[0-9]{10}", either) else (either, "")
        code, iswc = (each if each.strip(_NOTHING) else "" for each in (code, iswc))
        title, *names = (text_of(each).strip() for each in _names(layout)(line))
        parties = ", ".join(filter(None, names))
        key = (
            (number, code, iswc)
            if number or code or iswc
            else (normalised(title), normalised(parties))
        )
        return "\n".join((self._society, *key)), number, code, iswc, title, parties

    def _store(self, wanted: dict[str, tuple[str, ...]]) -> None:
        rows = PaidWork.objects.filter(society_code=self._society)
        known = dict(
            PaidWork.objects.filter(key__in={each[0] for each in wanted.values()}).values_list(
                "key", "pk"
            )
        )
        new = {each[0]: each for each in reversed(wanted.values()) if each[0] not in known}
        # One that gives only an ISWC is the work that other lines give it to, if there is just one.
        bare = {
            key: iswc
            for key, number, code, iswc, *_ in new.values()
            if iswc and not (number or code)
        }
        self._insert([each for key, each in new.items() if key not in bare], known)
        holders = defaultdict(list)
        for iswc, pk in rows.filter(iswc__in=bare.values()).values_list("iswc", "pk"):
            holders[iswc].append(pk)
        known |= {key: holders[iswc][0] for key, iswc in bare.items() if len(holders[iswc]) == 1}
        self._insert([new[key] for key in bare if key not in known], known)
        self._ids |= {text: known[each[0]] for text, each in wanted.items()}

    def _insert(self, new: list[tuple[str, ...]], known: dict[str, int]) -> None:
        rows: list[tuple[Any, ...]] = [
            (pk, *each) for pk, each in zip(reserve_ids(PaidWork, len(new)), new, strict=True)
        ]
        same = {"publisher": self._publisher_id, "society_code": self._society, "match": ""}
        insert_rows(PaidWork, _COLUMNS, rows, **same)
        known |= {key: pk for pk, key, *_ in rows}
