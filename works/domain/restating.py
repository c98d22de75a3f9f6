"""Shares by country, stated again as inclusions and exclusions of TIS codes."""

from collections.abc import Iterable
from functools import cache, lru_cache

from works.domain.shares import Shares
from works.domain.territories import Countries, Territory, territories
from works.domain.work import TerritoryShare

Holding = tuple[Countries, Shares]


@cache
def _largest_first() -> list[Territory]:
    return sorted(territories().values(), key=lambda each: (-each.countries.bit_count(), each.code))


def _cover(countries: Countries) -> list[str]:
    codes = []
    for territory in _largest_first():
        if territory.countries and territory.countries & ~countries == 0:
            codes.append(territory.code)
            countries &= ~territory.countries
    return codes


@lru_cache(maxsize=1024)
def _codes(countries: Countries, spared: Countries) -> tuple[list[str], list[str]]:
    """Few codes to include, and to exclude, for these countries. None touches a spared one."""
    best: tuple[list[str], list[str]] = (_cover(countries), [])
    for group in _largest_first():
        is_mostly_wanted = (
            group.countries & countries
        ).bit_count() * 2 > group.countries.bit_count()
        if is_mostly_wanted and group.countries & ~countries and not group.countries & spared:
            included = [group.code, *_cover(countries & ~group.countries)]
            excluded = _cover(group.countries & ~countries)
            if len(included) + len(excluded) < sum(map(len, best)):
                best = included, excluded
    return best


def stated_as(
    holdings: Iterable[Holding], *, controlled: bool, spared: Countries = 0
) -> list[TerritoryShare]:
    """Records that give each country its shares once. They leave the `spared` countries alone."""
    alike: dict[Shares, Countries] = {}
    for countries, shares in holdings:
        if any(shares):
            alike[shares] = alike.get(shares, 0) | countries
    stated = []
    for (pr, mr, sr), countries in sorted(alike.items(), key=lambda each: -each[1].bit_count()):
        included, excluded = _codes(countries, spared)
        stated += [
            TerritoryShare(
                tis_code=code, pr_share=pr, mr_share=mr, sr_share=sr, controlled=controlled
            )
            for code in included
        ]
        stated += [
            TerritoryShare(tis_code=code, inclusion_indicator="E", controlled=controlled)
            for code in excluded
        ]
        spared |= countries
    return stated
