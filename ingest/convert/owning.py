"""Ownership for a work that states only collection, as CWR 3.0 does.

Each writer and chain is taken to own what it collects in the largest area where all 100% is stated.
"""

from functools import lru_cache
from typing import NamedTuple

from ingest.convert.notes import Notes
from ingest.convert.parties import chains_of, in_words, name_of
from ingest.edits.cwr2.parties import PUBLIC_DOMAIN_NAMES
from works.domain.collection import Collection, added, by_region, collection_of
from works.domain.shares import HALF, RIGHTS, TOLERANCE, WHOLE, Right, Share, Shares, divide, nearly
from works.domain.work import Publisher, Work, Writer


class _Holder(NamedTuple):
    """A writer, or a chain of title."""

    collects: Collection
    is_writer: bool
    is_known: bool = True
    may_own: bool = True  # An income participant may not (SPUR003).
    must_own: bool = False  # A controlled chain must (NWRT025).


def _peak(collection: Collection, right: Right) -> Share:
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
        peaks = [_peak(holders[n].collects, right) * holders[n].is_known for n in chains]
        spare = max(published - sum(peaks), 0)
        unknown = [shares[n] * (not holders[n].is_known) for n in chains]
        weights = [a + b for a, b in zip(peaks, divide(spare, unknown), strict=True)]
    owned = [0] * len(holders)
    _share_out(owned, published, chains, weights)
    weights = [shares[n] for n in writers]
    if not any(weights):
        weights = [_peak(holders[n].collects, Right.PR) for n in writers]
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


def _collected(chain: list[Publisher], *, only_controlled: bool = False) -> Collection:
    return added(
        tuple(
            collection_of(each for each in party.territories if each.controlled >= only_controlled)
            for party in chain
        )
    )


def _owners(chain: list[Publisher]) -> list[Publisher]:
    acquirers = [each for each in chain if each.publisher_type == "AQ"]
    return acquirers or [each for each in chain if each.publisher_type == "E"][:1]


def _give(party: Publisher | Writer, shares: Shares, notes: Notes) -> None:
    party.pr_share, party.mr_share, party.sr_share = shares
    if any(shares):
        notes.derived("Ownership shares, from collection", f"{name_of(party)}: {in_words(shares)}")


def _give_chain(chain: list[Publisher], shares: Shares, notes: Notes) -> None:
    if owners := _owners(chain):
        weights = [sum(_peak(_collected([each]), right) for right in RIGHTS) for each in owners]
        pr, mr, sr = (
            divide(share, weights if all(weights) else [0] * len(owners)) for share in shares
        )
        for owner, part in zip(owners, zip(pr, mr, sr, strict=True), strict=True):
            _give(owner, part, notes)
    claimed = _collected(chain, only_controlled=True)[Right.PR]
    if owners and not all(nearly(share, shares[Right.PR]) for _, share in claimed):  # NWRT027
        for territory in (each for party in chain for each in party.territories):
            if territory.controlled and territory.inclusion_indicator == "I":
                territory.shares_change = "Y"
        notes.derived("Shares change, where a chain's collection varies", name_of(chain[0]))


def derive_ownership(work: Work, notes: Notes) -> None:
    """Sets each party's ownership in place, for a work with no recipient codes."""
    chains = chains_of(work)
    holders = [
        _Holder(
            _collected(chain),
            is_writer=False,
            is_known=chain[0].unknown_indicator != "Y",
            may_own=bool(_owners(chain)),
            must_own=chain[0].controlled and chain[0].publisher_type != "PA",
        )
        for chain in chains
    ]
    holders += [_Holder(collection_of(each.territories), is_writer=True) for each in work.writers]
    is_free = PUBLIC_DOMAIN_NAMES.issuperset(each.last_name for each in work.writers)  # NWRT024
    owned = _ownership(tuple(holders), RIGHTS[1:] if is_free else RIGHTS)
    for chain, shares in zip(chains, owned, strict=False):
        _give_chain(chain, shares, notes)
    for writer, shares in zip(work.writers, owned[len(chains) :], strict=True):
        _give(writer, shares, notes)
    work.states_ownership = True
