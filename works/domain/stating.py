"""What a party collects in which countries, as the fewest territories that say so."""

from collections.abc import Sequence
from functools import lru_cache

from works.domain.collection import Collection, Terms, by_region
from works.domain.shares import Share
from works.domain.territories import Countries, cover, territories
from works.domain.work import TerritoryShare

Takings = Sequence[dict[Share, Countries]]  # Indexed by Right.


def territories_for(takings: Takings) -> list[TerritoryShare]:
    """The inverse of `collection_of`."""
    collection = tuple(
        tuple((where, share) for share, where in right.items() if share and where)
        for right in takings
    )
    return [
        TerritoryShare(
            inclusion_indicator=how, tis_code=code, pr_share=pr, mr_share=mr, sr_share=sr
        )
        for how, code, pr, mr, sr in _statement(collection)
    ]


@lru_cache(maxsize=4096)
def _statement(collection: Collection) -> list[Terms]:
    stated: list[Terms] = []
    for countries, ((pr, mr, sr),) in by_region([collection]):
        # An exclusion also takes away what was included before it, so only the first has any.
        included, excluded = _codes(countries, may_exclude=not stated)
        stated += [("I", code, pr, mr, sr) for code in included]
        stated += [("E", code, 0, 0, 0) for code in excluded]
    return stated


@lru_cache(maxsize=1024)
def _codes(countries: Countries, *, may_exclude: bool) -> tuple[list[str], list[str]]:
    included, excluded = cover(countries), cover(0)
    for group in territories().values() if may_exclude and len(included) > 2 else ():
        # With most of a group's countries, no two publishers of a chain can both name it (SPTR005).
        is_most = 2 * countries.bit_count() > group.countries.bit_count()
        if is_most and not countries & ~group.countries:
            missing = cover(group.countries & ~countries)
            if len(missing) + 1 < len(included) + len(excluded):
                included, excluded = [group], missing
    return sorted(each.code for each in included), sorted(each.code for each in excluded)
