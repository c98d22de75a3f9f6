"""Collection as CWR 3.0 wants it: wherever a publisher collects, all 100% is accounted for.

What a party is stated to collect never changes. The rest is made from ownership, and said.
"""

from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from ingest.convert.covering import double_of, hold_places
from ingest.convert.notes import Notes
from ingest.convert.parties import in_words, name_of
from works.domain.collection import Collection, by_region, collection_of
from works.domain.owning import chains_of
from works.domain.restating import Holding, stated_as
from works.domain.shares import HALF, RIGHTS, TOLERANCE, WHOLE, Right, Share, Shares, divide, nearly
from works.domain.territories import WORLD, Countries, countries_of, describe
from works.domain.work import Publisher, TerritoryShare, Work, Writer


class _Role(Enum):
    WRITER = auto()
    PUBLISHER = auto()
    SILENT_PUBLISHER = auto()  # Nobody in its chain is stated to collect anything.


class _Party(NamedTuple):
    role: _Role
    owns: Shares
    collects: Collection


def _area(collection: Collection) -> Countries:
    area = 0
    for spread in collection:
        for countries, _ in spread:
            area |= countries
    return area


def _collection(party: Publisher | Writer, controlled: bool) -> Collection:
    return collection_of(each for each in party.territories if each.controlled == controlled)


def _holdings(collection: Collection) -> list[Holding]:
    return [(countries, shares) for countries, (shares,) in by_region([collection])]


def _states_a_country_twice(stated: Sequence[TerritoryShare]) -> bool:
    """In 2.2 the later record replaces the earlier; in 3.0 it is a fault (SPTR002)."""
    seen = [0, 0, 0]
    for each in stated:
        countries = countries_of(each.tis_code)
        for right, share in enumerate((each.pr_share, each.mr_share, each.sr_share)):
            if each.inclusion_indicator == "E":
                seen[right] &= ~countries
            elif share and seen[right] & countries:
                return True
            elif share:
                seen[right] |= countries
    return False


def _restate(party: Publisher | Writer, notes: Notes) -> None:
    """2.2 applies a party's controlled and other records apart, and 3.0 applies them together."""
    stated = party.territories
    if len(stated) < 2:
        return
    ours, others = _collection(party, True), _collection(party, False)
    is_mixed = any(ours) and any(others)
    if not is_mixed and not _states_a_country_twice(stated):
        return
    taken = [_area((spread,)) for spread in ours]
    kept = tuple(
        tuple((where & ~taken[right], share) for where, share in spread if where & ~taken[right])
        for right, spread in enumerate(others)
    )
    if kept != others:
        notes.lost("Uncontrolled collection beside a publisher's controlled share", name_of(party))
    party.territories = stated_as(_holdings(ours), controlled=True)
    party.territories += stated_as(_holdings(kept), controlled=False, spared=_area(ours))
    notes.changed("Overlapping territories, stated again with the same shares", name_of(party))


def _fill(parties: Sequence[_Party], stated: list[Shares], right: Right) -> list[Share]:
    """In one region and right: what to add to each party, and last what is left for nobody."""
    gap = WHOLE - sum(shares[right] for shares in stated)
    if gap <= TOLERANCE:
        return [0] * (len(parties) + 1)
    pairs = list(zip(parties, stated, strict=True))
    must_be_whole = any(party.role is _Role.PUBLISHER and s[right] for party, s in pairs)
    offers = [
        0 if party.role is _Role.PUBLISHER or any(s) else party.owns[right] for party, s in pairs
    ]
    if not must_be_whole and not nearly(sum(offers), gap):
        # A publisher's share here would call for all 100%, which nothing stated gives.
        offers = [
            o * (party.role is _Role.WRITER) for o, party in zip(offers, parties, strict=True)
        ]
    if sum(offers) > gap + TOLERANCE:
        offers = divide(gap, offers)
    rest = gap - sum(offers)
    return [*offers, rest if must_be_whole and rest > TOLERANCE else 0]


@lru_cache(maxsize=1024)  # A catalogue has the same few splits over and over.
def _additions(parties: tuple[_Party, ...]) -> list[list[Holding]]:
    """For each party, and last for an unknown publisher."""
    additions: list[list[Holding]] = [[] for _ in range(len(parties) + 1)]
    regions = by_region([party.collects for party in parties])
    for countries, stated in regions:
        added = zip(*(_fill(parties, stated, right) for right in RIGHTS), strict=True)
        for holdings, shares in zip(additions, added, strict=True):
            if any(shares):
                holdings.append((countries, shares))
    for n, party in enumerate(parties):
        # Writers must all cover the same countries (SWTF016), or state none.
        is_silent_writer = party.role is _Role.WRITER and not any(party.collects)
        if is_silent_writer and 0 < len(additions[n]) < len(regions):
            return _additions((*parties[:n], party._replace(owns=(0, 0, 0)), *parties[n + 1 :]))
    return additions


@lru_cache(maxsize=1024)
def _described(holdings: tuple[Holding, ...]) -> str:
    alike: dict[Shares, Countries] = {}
    for countries, shares in holdings:
        alike[shares] = alike.get(shares, 0) | countries
    return "; ".join(f"{in_words(s)} in {describe(where, 3)}" for s, where in alike.items())


def _counts(stated: TerritoryShare) -> bool:
    shares = (stated.pr_share, stated.mr_share, stated.sr_share)
    return stated.inclusion_indicator != "I" or any(shares)


def _add_unknown_publishers(work: Work, rest: list[Holding], notes: Notes) -> None:
    """Two, if it is more of the performing right than one may collect (SPTF003)."""
    first = [(where, (min(pr, HALF), mr, sr)) for where, (pr, mr, sr) in rest]
    second = [(where, (pr - HALF, 0, 0)) for where, (pr, _, _) in rest if pr > HALF]
    for holdings in filter(None, (first, second)):
        sequence = max(each.publisher_sequence for each in work.publishers) + 1
        unknown = Publisher(controlled=False, unknown_indicator="Y", publisher_sequence=sequence)
        unknown.territories = stated_as(holdings, controlled=False)
        work.publishers.append(unknown)
        notes.derived("An unknown publisher, for what nobody collects", _described(tuple(holdings)))


def complete_collection(work: Work, notes: Notes) -> None:
    """For a work that states ownership, as CWR 2 does."""
    chains, parties = chains_of(work), work.parties
    if not all(countries_of(each.tis_code) for party in parties for each in party.territories):
        return  # What is stated cannot be told, so neither can the rest. The edits will say so.
    for party in parties:
        _restate(party, notes)
    collects = [collection_of(party.territories) for party in parties]
    collecting = {
        party.publisher_sequence
        for party, collection in zip(parties, collects, strict=True)
        if isinstance(party, Publisher) and any(collection)
    }
    roles = [
        _Role.PUBLISHER if each.publisher_sequence in collecting else _Role.SILENT_PUBLISHER
        for each in work.publishers
    ] + [_Role.WRITER] * len(work.writers)
    *additions, rest = _additions(tuple(map(_Party, roles, (p.shares for p in parties), collects)))
    for chain in chains:
        has_spt = any(each.controlled for party in chain for each in party.territories)
        if chain[0].controlled and not has_spt:  # WRKT002 wants one, and this one claims nothing.
            chain[0].territories.insert(0, TerritoryShare(tis_code=WORLD, inclusion_indicator="E"))
            notes.changed("A chain that claims nothing, given an empty SPT", name_of(chain[0]))
    for party, collection, holdings in zip(parties, collects, additions, strict=True):
        if isinstance(party, Writer):  # 3.0 includes no territory without a share (SWTR001).
            party.territories = [t for t in party.territories if any(collection) and _counts(t)]
        if not holdings:
            continue
        detail = f"{name_of(party)}: {_described(tuple(holdings))}"
        if isinstance(party, Writer) and party.controlled:
            work.writers.append(double := double_of(party))
            double.territories = stated_as(holdings, controlled=False)
            notes.derived(
                "An uncontrolled record, for what a writer owns but does not claim", detail
            )
        else:
            party.territories += stated_as(holdings, controlled=False, spared=_area(collection))
            notes.derived("Uncontrolled collection (OPT, OWT), from ownership", detail)
    _add_unknown_publishers(work, rest, notes)
    hold_places(work, notes)
