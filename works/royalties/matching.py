"""Finds the catalogue work that a paid work is, or those that it may be."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Q
from rapidfuzz.fuzz import token_sort_ratio

from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import catalogue_works
from works.domain.names import words
from works.royalties.models import PaidWork
from works.royalties.societies import registers_for
from works.standings.selectors import standings

Match = PaidWork.Match
BY_HAND = (Match.CHOSEN, Match.SET_ASIDE)
MOST_SUGGESTED, MOST_COMPARED = 5, 500


def _sets(pairs: Iterable[tuple[str, int | None]]) -> dict[str, set[int | None]]:
    found = defaultdict(set)
    for key, work_id in pairs:
        found[key].add(work_id)
    return found


def find_matches(paid: Sequence[PaidWork]) -> list[PaidWork]:
    """Sets `work` and `match` on each that nobody has decided, and gives those that changed.

    The first identifier that finds anything decides. If it finds several works, a person does.
    """
    changed = []
    for society in {each.society_code for each in paid}:
        own = [each for each in paid if each.society_code == society and each.match not in BY_HAND]
        rules = _rules(own, society) if own else []
        for each in own:
            candidates = ((how, found.get(getattr(each, name))) for how, name, found in rules)
            how, works = next((pair for pair in candidates if pair[1]), ("", None))
            outcome = (next(iter(works)), how) if works and len(works) == 1 else (None, "")
            # A work that has been removed or renumbered since was still the one that earned it.
            if works and outcome != (each.work_id, each.match):
                each.work_id, each.match = outcome
                changed.append(each)
    return changed


def _rules(paid: list[PaidWork], society: str) -> list[tuple[str, str, dict[str, set[int | None]]]]:
    numbers, codes, iswcs = (
        {getattr(each, n) for each in paid} - {""} for n in ("number", "work_code", "iswc")
    )
    known = PaidWork.objects.filter(society_code=society)
    chosen = known.filter(match=Match.CHOSEN)
    registered = standings().filter(
        society_code__in=registers_for(society), society_work_number__in=codes
    )
    # An adjustment gives only the ISWC, which other lines may give beside their work code.
    twins = known.filter(
        iswc__in=iswcs, match__in=(Match.NUMBER, Match.SOCIETY_NUMBER, Match.CHOSEN)
    )
    return [
        (
            Match.REMEMBERED,
            "work_code",
            _sets(chosen.filter(work_code__in=codes).values_list("work_code", "work")),
        ),
        (
            Match.NUMBER,
            "number",
            _sets(catalogue_works().filter(number__in=numbers).values_list("number", "pk")),
        ),
        (
            Match.SOCIETY_NUMBER,
            "work_code",
            _sets(registered.values_list("society_work_number", "work")),
        ),
        (
            Match.REMEMBERED,
            "iswc",
            _sets(chosen.filter(iswc__in=iswcs).values_list("iswc", "work")),
        ),
        (
            Match.ISWC,
            "iswc",
            _sets(catalogue_works().filter(iswc__in=iswcs).values_list("iswc", "pk")),
        ),
        (Match.REMEMBERED, "iswc", _sets(twins.values_list("iswc", "work"))),
    ]


def _title_keys(title: str) -> set[str]:
    """With and without a bracket, as in "Kiln Song (Live)"."""
    return {" ".join(words(each)) for each in (title, re.sub(r"[(\[].*", "", title))} - {""}


def _ranked(paid: PaidWork, candidates: Iterable[CatalogueWork]) -> list[CatalogueWork]:
    title, names = " ".join(words(paid.title)), set(words(paid.parties))

    def likeness(work: CatalogueWork) -> tuple[bool, int]:
        shared = len(names & set(words(work.credits)))
        return bool(paid.iswc) and work.iswc == paid.iswc, round(
            token_sort_ratio(title, work.title_key)
        ) + 15 * shared

    return sorted(candidates, key=likeness, reverse=True)[:MOST_SUGGESTED]


def suggestions_for(paid: Sequence[PaidWork]) -> dict[int, list[CatalogueWork]]:
    """Works with the same title or ISWC, likeliest first. In one query."""
    keys = {each.pk: _title_keys(each.title) for each in paid}
    like = Q(title_key__in=set().union(*keys.values())) | Q(iswc__in={p.iswc for p in paid} - {""})
    found = list(catalogue_works().filter(like)[: MOST_COMPARED * 4])
    return {
        each.pk: _ranked(
            each,
            [w for w in found if w.title_key in keys[each.pk] or (w.iswc and w.iswc == each.iswc)],
        )
        for each in paid
    }


def further_suggestions(paid: PaidWork) -> list[CatalogueWork]:
    """Also works that share a long word of its title."""
    like = Q(pk__in=[])
    for word in sorted(set(words(paid.title)), key=len)[-2:]:
        like |= Q(title_key__contains=word[:5])
    near = catalogue_works().filter(like)[:MOST_COMPARED]
    return _ranked(paid, {*suggestions_for([paid])[paid.pk], *near})
