"""When two submitters mean the same writer or publisher."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

from works.domain.names import Identity, words


@lru_cache(maxsize=16384)
def name_forms(party: Identity) -> frozenset[str]:
    """The name without its spacing, and with its words in order: "DOE, JANE" is JANE DOE."""
    parts = words(str(party))
    return frozenset({"".join(parts), " ".join(sorted(parts))} - {""})


def _by_number(one: Identity, other: Identity) -> bool | None:
    """None if they have no kind of IPI number in common."""
    verdict = None
    if one.ipi_base_number and other.ipi_base_number:
        verdict = one.ipi_base_number == other.ipi_base_number
    if one.ipi_name_number and other.ipi_name_number:
        return verdict or one.ipi_name_number == other.ipi_name_number
    return verdict


def same_party(one: Identity, other: Identity) -> bool:
    """By IPI base or name number, else by name. Two numbers under one name are two parties."""
    verdict = _by_number(one, other)
    return not name_forms(one).isdisjoint(name_forms(other)) if verdict is None else verdict


def identify(parties: Iterable[Identity]) -> dict[Identity, int]:
    """A number for each, shared by those that are one party. Their order does not matter.

    A name with no IPI number that fits two namesakes is taken for neither.
    """
    group = {party: frozenset([party]) for party in sorted(set(parties))}

    def join(members: Iterable[Identity]) -> None:
        joined = frozenset[Identity]().union(*(group[each] for each in members))
        group.update(dict.fromkeys(joined, joined))

    numbered, named = defaultdict(list), defaultdict(list)
    for party in group:
        for number in filter(None, party[2:]):
            numbered[number].append(party)
        for form in name_forms(party):
            named[form].append(party)
    for members in numbered.values():
        join(members)
    for _, members in sorted(named.items()):
        has_namesakes = any(
            _by_number(a, b) is False
            for one, other in combinations({group[each] for each in members}, 2)
            for a in one
            for b in other
        )
        join([each for each in members if not (has_namesakes and any(each[2:]))])
    numbers: dict[frozenset[Identity], int] = {}
    return {party: numbers.setdefault(members, len(numbers)) for party, members in group.items()}
