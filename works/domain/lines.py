"""Claims broken into lines: writer, original publisher, collector and share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from works.domain.collection import collection_of
from works.domain.names import Identity
from works.domain.sameness import identify
from works.domain.shares import RIGHTS, Right, Share, divide
from works.domain.territories import Countries
from works.domain.work import Publisher, Work, Writer

NOBODY = -1
LineKey = tuple[int, int, int]  # A Line's parties, numbered alike across claims.
Path = tuple[int, ...]  # The start of a LineKey names a sum: (), (writer,) or (writer, publisher).


class Line(NamedTuple):
    writer: Identity | None  # None: no writer is tied to the chain.
    publisher: Identity | None  # The original publisher. None: the writer's own share.
    collector: Identity


class Cap(NamedTuple):
    """The most that a ruling leaves to one line of a claim.

    One with no countries cuts nothing. It fixes a writer of a chain that no PWR cites, so that the
    chain stays divided as it was when it was cut.
    """

    line: Line
    right: Right
    countries: Countries
    share: Share
    ruling: int = 0

    def to_plain(self) -> list[Any]:
        return [self.line, int(self.right), f"{self.countries:x}", self.share, self.ruling]

    @classmethod
    def from_plain(cls, plain: Sequence[Any]) -> "Cap":
        line, right, countries, share, ruling = plain
        parties = Line._make(each and Identity(*each) for each in line)
        return cls(parties, Right(right), int(countries, 16), share, ruling)


class Stake(NamedTuple):
    """A live claim."""

    work: Work
    caps: Sequence[Cap] = ()


class Piece(NamedTuple):
    key: LineKey
    countries: Countries
    share: Share


class Numbering:
    """Numbers the parties of several claims alike."""

    def __init__(self, works: Sequence[Work]) -> None:
        self.writers = identify(each.identity for work in works for each in work.writers)
        self.publishers = identify(each.identity for work in works for each in work.publishers)

    def key(self, line: Line) -> LineKey:
        writer = self.writers[line.writer] if line.writer else NOBODY
        if line.publisher is None:
            return writer, NOBODY, NOBODY
        return writer, self.publishers[line.publisher], self.publishers[line.collector]


def _chains(work: Work) -> Iterator[tuple[list[Publisher], list[Writer]]]:
    """Each chain of title, with the writers whose PWRs cite it."""
    chains, citing = defaultdict(list), defaultdict(list)
    for publisher in work.publishers:
        chains[publisher.publisher_sequence].append(publisher)
    for writer in work.writers:
        for sequence in {link.publisher_sequence for link in writer.publishers}:
            citing[sequence].append(writer)
    return ((chain, citing[sequence]) for sequence, chain in chains.items())


def _collects(party: Publisher | Writer) -> bool:
    return any(collection_of(each for each in party.territories if each.controlled))


def _weight(writer: Writer, work: Work) -> Share:
    """Its PR ownership. CWR 3.0 states none, so there it is the most PR that it collects anywhere."""
    if work.states_ownership:
        return writer.pr_share
    return max((share for _, share in collection_of(writer.territories)[Right.PR]), default=0)


class Breakdown:
    """One claim's lines. Each list is indexed by Right."""

    def __init__(self, stake: Stake, numbering: Numbering, vouched: set[tuple[int, int]]) -> None:
        """`vouched` are the writers and publishers through whom other claims collect."""
        self._stake, self._numbering = stake, numbering
        self.lines: dict[LineKey, Line] = {}
        self.claimed: list[list[Piece]] = [[] for _ in RIGHTS]  # Controlled collection.
        self.stated: list[list[Piece]] = [[] for _ in RIGHTS]  # All collection.
        self.owned: list[dict[Path, Share]] = [defaultdict(int) for _ in RIGHTS]
        self.caps: list[list[Piece]] = [[] for _ in RIGHTS]
        self.uncited: list[Line] = []  # The original publishers' own, in chains that no PWR cites.
        self.published = {numbering.writers[w.identity] for w in stake.work.writers if w.publishers}
        for chain, citing in _chains(stake.work):
            original = chain[0].identity
            writers = citing or self._presumed(original, vouched)
            if not citing:
                tied = [each.identity for each in writers]
                self.uncited += [Line(each, original, original) for each in tied or (None,)]
            for publisher in chain:
                collector = publisher.identity
                lines = [Line(each.identity, original, collector) for each in writers]
                weights = [_weight(each, stake.work) for each in writers]
                self._add(publisher, lines or [Line(None, original, collector)], weights or [1])
        for writer in stake.work.writers:
            self._add(writer, [Line(writer.identity, None, writer.identity)], [1])
        for cap in stake.caps:
            self.caps[cap.right].append(Piece(numbering.key(cap.line), cap.countries, cap.share))

    def _presumed(self, original: Identity, vouched: set[tuple[int, int]]) -> list[Writer]:
        """The writers of a chain that no PWR cites."""
        writers, numbers = self._stake.work.writers, self._numbering
        fixed = [cap.line for cap in self._stake.caps if not cap.countries]
        if ruled := {line.writer for line in fixed if line.publisher == original}:
            return [each for each in writers if each.identity in ruled]
        publisher = numbers.publishers[original]
        if known := [w for w in writers if (numbers.writers[w.identity], publisher) in vouched]:
            return known
        return writers if all(each.controlled for each in writers) else []

    def _add(self, party: Publisher | Writer, lines: list[Line], weights: list[int]) -> None:
        keys = [self._numbering.key(line) for line in lines]
        for key, line in zip(keys, lines, strict=True):
            self.lines.setdefault(key, line)
        claimed = collection_of(each for each in party.territories if each.controlled)
        stated = collection_of(party.territories)
        for right in RIGHTS:
            for key, part in zip(keys, divide(party.shares[right], weights), strict=True):
                self.owned[right][key[:1]] += part
                self.owned[right][key[:2]] += part
            for pieces, collection in ((self.claimed, claimed), (self.stated, stated)):
                for countries, share in collection[right]:
                    parts = zip(keys, divide(share, weights), strict=True)
                    pieces[right] += [Piece(key, countries, part) for key, part in parts if part]

    def claimed_in(self, right: Right, region: Countries) -> dict[LineKey, Share]:
        return _added(self.claimed[right], region)

    def capped_in(self, right: Right, region: Countries) -> dict[LineKey, Share]:
        shares = self.claimed_in(right, region)
        for key, countries, share in self.caps[right]:
            if countries & region and key in shares:
                shares[key] = min(shares[key], share)
        return {key: share for key, share in shares.items() if share}

    def counted(self, shares: dict[LineKey, Share]) -> dict[LineKey, Share]:
        """A published writer's own share counts only where the claim's publishers collect."""
        if any(key[1] != NOBODY for key in shares):
            return shares
        return {key: share for key, share in shares.items() if key[0] not in self.published}

    def limits_in(self, right: Right, region: Countries) -> Iterator[tuple[Path, Share]]:
        """What it has each writer and chain own, and collect."""
        collected: dict[Path, Share] = defaultdict(int)
        for key, share in _added(self.stated[right], region).items():
            collected[key[:1]] += share
            collected[key[:2]] += share
        for path, share in (*self.owned[right].items(), *collected.items()):
            if path[-1] != NOBODY:
                yield path, share


def _added(pieces: Iterable[Piece], region: Countries) -> dict[LineKey, Share]:
    shares: dict[LineKey, Share] = {}
    for key, countries, share in pieces:
        if countries & region:
            shares[key] = shares.get(key, 0) + share
    return shares


def break_down(stakes: Mapping[int, Stake]) -> dict[int, Breakdown]:
    numbering = Numbering([stake.work for stake in stakes.values()])
    through = {
        claim: {
            (numbering.writers[writer.identity], numbering.publishers[publisher.identity])
            for chain, citing in _chains(stake.work)
            for collector in filter(_collects, chain)
            for publisher in (chain[0], collector)
            for writer in citing
        }
        for claim, stake in stakes.items()
    }
    return {
        claim: Breakdown(
            stakes[claim],
            numbering,
            {pair for other, pairs in through.items() if other != claim for pair in pairs},
        )
        for claim in sorted(stakes)
    }


def regions_of(masks: Iterable[Countries]) -> list[Countries]:
    """The largest sets of countries that no mask divides, largest first."""
    regions: list[Countries] = []
    for mask in set(masks):
        rest = mask & ~sum(regions)
        parts = [part for region in regions for part in (region & mask, region & ~mask)]
        regions = [region for region in (*parts, rest) if region]
    return sorted(regions, key=lambda region: (-region.bit_count(), region))
