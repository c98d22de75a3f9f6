"""Finds the catalogue work that a paid work is, or those that it may be."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Q, QuerySet
from rapidfuzz.fuzz import token_sort_ratio

from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import catalogue_works, numbered_in_any_case
from works.domain.names import words
from works.royalties.models import PaidWork
from works.royalties.societies import registers_for
from works.standings.selectors import standings
from works.tenants.scoping import unscoped

Match = PaidWork.Match
BY_HAND = (Match.CHOSEN, Match.SET_ASIDE)
FOLLOWING = ("", Match.REMEMBERED)  # These have no match of their own.
MOST_SUGGESTED, MOST_COMPARED = 5, 500


def _sets(pairs: Iterable[tuple[str, int | None]]) -> dict[str, set[int | None]]:
    found = defaultdict(set)
    for key, work_id in pairs:
        found[key].add(work_id)
    return found


def alike(paid: Sequence[PaidWork]) -> QuerySet[PaidWork]:
    """Those that have the work code or the ISWC of one of these."""
    ids: set[int] = set()
    for name in ("work_code", "iswc"):  # Apart, so that each has its index.
        wanted = {(each.society_code, getattr(each, name)) for each in paid if getattr(each, name)}
        found = PaidWork.objects.filter(**{f"{name}__in": {value for _, value in wanted}})
        rows = found.values_list("pk", "society_code", name)
        ids |= {pk for pk, society, value in rows if (society, value) in wanted}
    return unscoped(PaidWork).filter(pk__in=ids)


def find_matches(paid: Sequence[PaidWork]) -> list[PaidWork]:
    """Sets `work` and `match` on each that nobody has decided, and gives those that changed."""
    changed = []
    for society in {each.society_code for each in paid}:
        own = [each for each in paid if each.society_code == society and each.match not in BY_HAND]
        if not own:
            continue
        known = _Known(own, society)
        for each in own:
            # With none: a work that has been removed since was still the one that earned it.
            outcome = known.outcome(each) or (each.work_id, each.match)
            if outcome not in ((each.work_id, each.match), (each.work_id, Match.REMEMBERED)):
                each.work_id, each.match = outcome
                changed.append(each)
    return changed


class _Known:
    """The works that each identifier of some paid works stands for."""

    def __init__(self, paid: list[PaidWork], society: str) -> None:
        numbers, codes, iswcs = (
            {getattr(each, n) for each in paid} - {""} for n in ("number", "work_code", "iswc")
        )
        self.numbered = _sets((number.upper(), pk) for number, pk in numbered_in_any_case(numbers))
        self.with_iswc = _sets(catalogue_works().filter(iswc__in=iswcs).values_list("iswc", "pk"))
        registered = standings().filter(
            society_code__in=registers_for(society),
            society_work_number__in=codes | {code.lower() for code in codes},
        )
        pairs = registered.values_list("society_work_number", "work")
        self.registered = _sets((code.upper(), work) for code, work in pairs)
        others = PaidWork.objects.filter(society_code=society).exclude(match__in=FOLLOWING)
        by_code = list(others.filter(work_code__in=codes).values_list("work_code", "work", "match"))
        by_iswc = list(others.filter(iswc__in=iswcs).values_list("iswc", "work", "match"))
        self.decided = _sets((code, work) for code, work, how in by_code if how in BY_HAND)
        self.chosen = _sets((iswc, work) for iswc, work, how in by_iswc if how == Match.CHOSEN)
        self.same_code = _sets((code, work) for code, work, _ in by_code if work)
        self.same_iswc = _sets((iswc, work) for iswc, work, _ in by_iswc if work)

    def outcome(self, paid: PaidWork) -> tuple[int | None, str] | None:
        """The first identifier that finds anything decides. If it finds several, a person does."""
        holders = self.with_iswc.get(paid.iswc, set())
        # A choice is about one work code. It says nothing of another that has the same ISWC.
        has_only_iswc = not (paid.work_code or paid.number) and len(holders) < 2
        for how, works in (
            (Match.REMEMBERED, self.decided.get(paid.work_code)),
            (Match.NUMBER, self.numbered.get(paid.number)),
            (Match.SOCIETY_NUMBER, self.registered.get(paid.work_code)),
            (Match.REMEMBERED, self.chosen.get(paid.iswc) if has_only_iswc else None),
            (Match.ISWC, holders),
            # An adjustment gives one identifier, which other lines may give beside another.
            (Match.REMEMBERED, self.same_code.get(paid.work_code)),
            (Match.REMEMBERED, self.same_iswc.get(paid.iswc)),
        ):
            if works:
                if len(works) > 1:
                    return None, ""
                (work,) = works
                return work, how if work else Match.SET_ASIDE
        return None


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
