"""Ownership for a work that states only collection, as CWR 3.0 does.

Each writer and chain is taken to own what it collects in the largest area where all 100% is stated.
"""

from functools import lru_cache
from typing import NamedTuple

from works.domain.collection import Collection, added, by_region, collection_of
from works.domain.shares import HALF, RIGHTS, TOLERANCE, WHOLE, Right, Share, Shares, divide, nearly
from works.domain.work import Publisher, Work


class _Holder(NamedTuple):
    """A writer, or a chain of title."""

    collects: Collection
    is_writer: bool
    is_known: bool = True
    may_own: bool = True  # An income participant may not (SPUR003).
    must_own: bool = False  # A controlled chain must (NWRT025).


def peak(collection: Collection, right: Right) -> Share:
    return max((share for _, share in collection[right]), default=0)


def _reference(holders: tuple[_Holder, ...], right: Right) -> list[Share]:
    """The shares in the whole region with the most known collectors; zeros if none is whole."""
    regions = by_region([each.collects for each in holders])  # Largest first.
    columns = [[each[right] for each in shares] for _, shares in regions]
    return max(
        (column for column in columns if nearly(sum(column), WHOLE)),
        key=lambda column: sum(
            h.is_known for h, share in zip(holders, column, strict=True) if share
        ),
        default=[0] * len(holders),
    )


def _share_out(shares: list[Share], total: Share, among: list[int], weights: list[int]) -> None:
    for n, share in zip(among, divide(total, weights) if among else (), strict=True):
        shares[n] = share


def _owned(holders: tuple[_Holder, ...], right: Right, seats_every_chain: bool) -> list[Share]:
    shares = _reference(holders, right)
    writers = [n for n, each in enumerate(holders) if each.is_writer]
    chains = [n for n, each in enumerate(holders) if not each.is_writer and each.may_own]
    total, published = sum(shares), sum(shares[n] for n in chains)
    if right is Right.PR and published > HALF + TOLERANCE:  # NWRT004
        published = HALF
    weights = [shares[n] for n in chains]
    if seats_every_chain:
        peaks = [peak(holders[n].collects, right) * holders[n].is_known for n in chains]
        spare = max(published - sum(peaks), 0)
        unknown = [shares[n] * (not holders[n].is_known) for n in chains]
        weights = [a + b for a, b in zip(peaks, divide(spare, unknown), strict=True)]
    owned = [0] * len(holders)
    _share_out(owned, published, chains, weights)
    weights = [shares[n] for n in writers]
    if not any(weights):
        weights = [peak(holders[n].collects, Right.PR) for n in writers]
    _share_out(owned, total - published, writers, weights)
    return owned


@lru_cache(maxsize=1024)  # A catalogue has the same few splits over and over.
def _ownership(holders: tuple[_Holder, ...], rights: tuple[Right, ...]) -> list[Shares]:
    for seats_every_chain in (False, True):  # The second, for chains in different countries.
        pr, mr, sr = (
            _owned(holders, right, seats_every_chain) if right in rights else [0] * len(holders)
            for right in RIGHTS
        )
        owned = list(zip(pr, mr, sr, strict=True))
        if all(any(shares) for each, shares in zip(holders, owned, strict=True) if each.must_own):
            break
    return owned


def collected(chain: list[Publisher], *, only_controlled: bool = False) -> Collection:
    return added(
        tuple(
            collection_of(each for each in party.territories if each.controlled >= only_controlled)
            for party in chain
        )
    )


def owners_of(chain: list[Publisher]) -> list[Publisher]:
    acquirers = [each for each in chain if each.publisher_type == "AQ"]
    return acquirers or [each for each in chain if each.publisher_type == "E"][:1]


def chains_of(work: Work) -> list[list[Publisher]]:
    chains: dict[int, list[Publisher]] = {}
    for publisher in work.publishers:
        chains.setdefault(publisher.publisher_sequence, []).append(publisher)
    return list(chains.values())


def inferred_ownership(work: Work, rights: tuple[Right, ...] = RIGHTS) -> list[Shares]:
    """For each chain and then each writer, of a work with no recipient codes."""
    holders = [
        _Holder(
            collected(chain),
            is_writer=False,
            is_known=chain[0].unknown_indicator != "Y",
            may_own=bool(owners_of(chain)),
            must_own=chain[0].controlled and chain[0].publisher_type != "PA",
        )
        for chain in chains_of(work)
    ]
    holders += [_Holder(collection_of(each.territories), is_writer=True) for each in work.writers]
    return _ownership(tuple(holders), rights)
