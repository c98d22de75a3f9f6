"""Where claims on one Work overlap, and how much of each is held."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from works.domain.lines import NOBODY, LineKey, Path, Stake, break_down, regions_of
from works.domain.shares import RIGHTS, TOLERANCE, WHOLE, Right, Share, divide
from works.domain.territories import Countries

Lines = dict[LineKey, Share]
Table = dict[int, Lines]  # By claim.


class Kind(StrEnum):
    OVERCLAIM = "overclaim"
    RIVAL_CLAIM = "rival_claim"


class Scope(NamedTuple):
    """The rights and countries that a society compares."""

    rights: tuple[Right, ...] = RIGHTS
    countries: Countries | None = None  # None: all.

    def covers(self, right: Right, region: Countries) -> bool:
        return right in self.rights and (self.countries is None or bool(region & self.countries))


EVERYTHING = Scope()


class Sum(NamedTuple):
    path: Path
    total: Share
    limit: Share
    contested: Table  # What the claims that feed it do not all state alike.

    @property
    def excess(self) -> Share:
        return self.total - self.limit

    @property
    def kind(self) -> Kind:
        return Kind.RIVAL_CLAIM if self.path else Kind.OVERCLAIM

    @property
    def claims(self) -> frozenset[int]:
        return frozenset(self.contested)


def within(table: Table, path: Path) -> Table:
    """The lines that feed one sum."""
    depth = len(path)
    fed = {
        claim: {key: share for key, share in lines.items() if share and key[:depth] == path}
        for claim, lines in table.items()
    }
    return {claim: lines for claim, lines in fed.items() if lines}


def once(table: Table) -> Lines:
    """Lines that differ only in share count once, at the largest."""
    largest: Lines = {}
    for lines in table.values():
        for key, share in lines.items():
            largest[key] = max(share, largest.get(key, 0))
    return largest


def unlike(table: Table) -> Table:
    """Each claim's lines, less what all of them state."""
    alike = {key: min(lines.get(key, 0) for lines in table.values()) for key in once(table)}
    rest = {c: {k: share - alike[k] for k, share in lines.items()} for c, lines in table.items()}
    return within(rest, ())


def pro_rata(share: Share, lines: Lines) -> Lines:
    """So much of these lines, or all of them if they come to less."""
    weights = list(lines.values())
    return dict(zip(lines, divide(min(share, sum(weights)), weights), strict=True))


def add_up(table: Table, limits: Mapping[Path, Share]) -> tuple[list[Sum], dict[Path, Share]]:
    """The sums in conflict, innermost first, and the total of every sum."""
    conflicts, totals = [], dict[Path, Share]()
    entering: Iterable[tuple[Path, Share]] = once(table).items()
    for depth in (2, 1, 0):
        level: dict[Path, Share] = defaultdict(int)
        for path, share in entering:
            level[path[:depth]] += share
        totals |= level
        for path, total in sorted(level.items()):
            if total > limits.get(path, total) + TOLERANCE:
                contested = unlike(within(table, path))
                if len(contested) > 1:
                    conflicts.append(Sum(path, total, limits[path], contested))
                    level[path] = limits[path]
        entering = level.items()
    return conflicts, totals


@dataclass
class Cell:
    """One right, in countries that have the same lines."""

    right: Right
    countries: Countries
    table: Table  # After caps.
    limits: dict[Path, Share]  # Empty where the society does not compare.

    @cached_property
    def conflicts(self) -> list[Sum]:
        return add_up(self.table, self.limits)[0] if len(self.table) > 1 else []

    @cached_property
    def free(self) -> Table:
        """What is still paid. The rest of each line is held."""
        free = {claim: dict(lines) for claim, lines in self.table.items()}
        for conflict in self.conflicts:
            feeding = within(self.table, conflict.path)
            left = {c: {key: free[c][key] for key in lines} for c, lines in feeding.items()}
            for claim, lines in unlike(left).items():
                for key, held in pro_rata(conflict.excess, lines).items():
                    free[claim][key] -= held
        return free

    def among(self, claims: Collection[int]) -> "Cell":
        """Without any other claim that is in conflict here."""
        others = {pk for each in self.conflicts for pk in each.contested if pk not in claims}
        if not others:
            return self
        table = {claim: lines for claim, lines in self.table.items() if claim not in others}
        return Cell(self.right, self.countries, table, self.limits)


class Dispute(NamedTuple):
    right: Right
    countries: Countries
    kind: Kind
    excess: Share
    claims: frozenset[int]


class Comparison:
    """A Work's live claims, compared for each right and country."""

    def __init__(
        self,
        stakes: Mapping[int, Stake],
        scope: Scope = EVERYTHING,
        borders: Iterable[Countries] = (),
    ) -> None:
        """No cell lies across one of the `borders`."""
        self.claims = break_down(stakes)
        masks = {
            piece.countries
            for each in self.claims.values()
            for pieces in (*each.claimed, *each.stated, *each.caps)
            for piece in pieces
        }
        self.regions = regions_of([*masks, *borders, scope.countries or 0])
        self.cells = [self._cell(r, region, scope) for region in self.regions for r in RIGHTS]

    def _cell(self, right: Right, region: Countries, scope: Scope) -> Cell:
        table = {
            claim: lines
            for claim, each in self.claims.items()
            if (lines := each.counted(each.capped_in(right, region)))
        }
        limits: dict[Path, Share] = {}
        if len(table) > 1 and scope.covers(right, region):
            limits[()] = WHOLE
            for each in self.claims.values():
                for path, share in each.limits_in(right, region):
                    limits[path] = max(share, limits.get(path, 0))
        return Cell(right, region, table, limits)

    def disputes(self, among: Collection[int] | None = None) -> Iterator[Dispute]:
        """Of all the claims, or those that would remain if only these were in conflict."""
        for cell in self.cells:
            for each in (cell if among is None else cell.among(among)).conflicts:
                yield Dispute(cell.right, cell.countries, each.kind, each.excess, each.claims)

    def has_anything_left(self, claim: int) -> bool:
        """For its publishers; or for its writers, if it never claimed for a publisher."""
        left = [key for cell in self.cells for key in cell.table.get(claim, ())]
        claimed = [piece.key for pieces in self.claims[claim].claimed for piece in pieces]
        if any(key[1] != NOBODY for key in claimed):
            return any(key[1] != NOBODY for key in left)
        return bool(left)
