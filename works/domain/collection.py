"""Who collects how much in which countries, from the territories that a party states."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Protocol

from works.domain.shares import RIGHTS, SHARE_FIELDS, Share, Shares
from works.domain.territories import Countries, countries_of

if TYPE_CHECKING:  # Slow to import, and `check` makes no works.
    from works.domain.work import Work

Spread = tuple[tuple[Countries, Share], ...]  # Disjoint sets of countries, each with a share.
Collection = tuple[Spread, ...]  # Indexed by Right.
Terms = tuple[str, str, Share, Share, Share]
_terms = attrgetter("inclusion_indicator", "tis_code", *SHARE_FIELDS)


class StatedTerritory(Protocol):
    inclusion_indicator: str
    tis_code: str
    pr_share: Share
    mr_share: Share
    sr_share: Share


def collection_of(stated: Iterable[StatedTerritory]) -> Collection:
    """One party's collection. Its territories apply in order.

    An exclusion removes countries. An inclusion sets each share that is not zero, replacing the
    party's earlier figure there and never adding to it.
    """
    return _collection(*map(_terms, stated))


@lru_cache(maxsize=1024)  # A catalogue states the same few territories over and over.
def _collection(*statement: Terms) -> Collection:
    spreads = []
    for right in RIGHTS:
        by_share: dict[Share, Countries] = {}
        for indicator, code, *shares in statement:
            countries, share = countries_of(code), shares[right]
            included = indicator == "I" and share > 0
            if included or indicator == "E":
                by_share = {old: where & ~countries for old, where in by_share.items()}
            if included:
                by_share[share] = by_share.get(share, 0) | countries
        spreads.append(tuple((where, share) for share, where in by_share.items() if where))
    return tuple(spreads)


@lru_cache(maxsize=1024)
def added(collections: tuple[Collection, ...]) -> Collection:
    """Several parties' collections, summed country by country."""
    return tuple(_sum(collection[right] for collection in collections) for right in RIGHTS)


def _sum(spreads: Iterable[Spread]) -> Spread:
    totals: dict[Share, Countries] = {}
    for spread in spreads:
        for countries, share in spread:
            after: dict[Share, Countries] = {}
            untouched = countries
            for total, where in totals.items():
                untouched &= ~where
                after[total + share] = after.get(total + share, 0) | where & countries
                after[total] = after.get(total, 0) | where & ~countries
            after[share] = after.get(share, 0) | untouched
            totals = {total: where for total, where in after.items() if where}
    return tuple((where, total) for total, where in totals.items())


def by_region(collections: Sequence[Collection]) -> list[tuple[Countries, list[Shares]]]:
    """Sets of countries that are alike, largest first, each with every party's three shares."""
    pieces = {where for collection in collections for spread in collection for where, _ in spread}
    regions: list[Countries] = []
    for piece in pieces:
        rest = piece & ~sum(regions)
        split = [part for region in regions for part in (region & piece, region & ~piece)]
        regions = [region for region in (*split, rest) if region]
    regions.sort(key=lambda region: (-region.bit_count(), region))
    return [(region, [_shares_in(each, region) for each in collections]) for region in regions]


def _shares_in(collection: Collection, region: Countries) -> Shares:
    pr, mr, sr = (sum(share for where, share in spread if where & region) for spread in collection)
    return pr, mr, sr


def claims_anything(work: "Work") -> bool:
    """Only controlled collection is a claim; ownership alone is not."""
    return any(
        any(collection_of(each for each in party.territories if each.controlled))
        for party in work.parties
    )
