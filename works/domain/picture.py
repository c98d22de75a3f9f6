"""A comparison as people read it: for each region and right, who claims, holds and keeps what."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from works.domain.lines import NOBODY, Line, LineKey
from works.domain.names import Identity
from works.domain.overlap import Cell, Comparison, Kind, Lines, Sum, once, within
from works.domain.rulings import Case, contested_in
from works.domain.shares import RIGHTS, WHOLE, Right, Share
from works.domain.territories import Countries, describe


class LineFigures(NamedTuple):
    line: Line
    claimed: Share
    cut: Share  # By rulings.
    held: Share
    kept: Share


class ClaimFigures(NamedTuple):
    claim: int
    claimed: Share
    cut: Share
    held: Share
    kept: Share
    contested: Share  # The most that a split can award it.
    lines: tuple[LineFigures, ...]


class Part(NamedTuple):
    """The lines that just these sides state, each counted once. The parts add up to the total."""

    claims: tuple[int, ...]
    paid: Share
    held: Share


class Overflow(NamedTuple):
    """A sum that passes its limit: a chain's, a writer's or, naming neither, the work's."""

    writer: Identity | None
    publisher: Identity | None
    total: Share
    limit: Share


class RightFigures(NamedTuple):
    right: Right
    total: (
        Share  # Of the sides, after cuts, and with a line that several claims state counted once.
    )
    excess: Share
    kind: Kind | None  # None: not in dispute.
    claims: tuple[ClaimFigures, ...]
    parts: tuple[Part, ...]  # What several sides state comes first.
    overflows: tuple[Overflow, ...]  # Innermost first.


class Region(NamedTuple):
    countries: Countries
    rights: tuple[RightFigures, ...]  # Indexed by Right.

    @property
    def name(self) -> str:
        return describe(self.countries, 4)

    @property
    def is_disputed(self) -> bool:
        return any(each.kind for each in self.rights)


def kind_of(kinds: Collection[Kind]) -> Kind:
    """A case that has both is a rival claim, the graver of the two."""
    return Kind.RIVAL_CLAIM if Kind.RIVAL_CLAIM in kinds else Kind.OVERCLAIM


def _leftovers(comparison: Comparison, cell: Cell) -> Lines:
    """Writers' own shares that count in no claim are paid from what the other lines leave."""
    counted, paid = once(cell.table), Lines()
    stated = [each.capped_in(cell.right, cell.countries) for each in comparison.claims.values()]
    left = max(WHOLE - sum(counted.values()), 0)
    for key in sorted({key for lines in stated for key in lines} - counted.keys()):
        paid[key] = min(left, *(lines[key] for lines in stated if key in lines))
        left -= paid[key]
    return paid


def _lines(comparison: Comparison, cell: Cell, claim: int) -> tuple[LineFigures, ...]:
    each = comparison.claims[claim]
    counted, figures = cell.table.get(claim, {}), []
    for key, claimed in each.counted(each.claimed_in(cell.right, cell.countries)).items():
        if key in counted:
            left, held = counted[key], counted[key] - cell.free[claim][key]
        else:  # A writer's own share is cut with its publishers', unless there is room for it.
            capped = each.capped_in(cell.right, cell.countries).get(key, 0)
            left, held = capped and _leftovers(comparison, cell).get(key, 0), 0
        figures.append(LineFigures(each.lines[key], claimed, claimed - left, held, left - held))
    return tuple(figures)


def _parts(cell: Cell, case: Case) -> tuple[Part, ...]:
    table = {pk: cell.table.get(pk, {}) for pk in case.sides}
    free = once({pk: cell.free.get(pk, {}) for pk in case.sides})
    parts: dict[tuple[int, ...], Part] = {}
    for key, share in once(table).items():
        claims = tuple(pk for pk in table if key in table[pk])
        _, paid, held = parts.get(claims, (claims, 0, 0))
        parts[claims] = Part(claims, paid + free[key], held + share - free[key])
    places = list(case.sides).index
    return tuple(sorted(parts.values(), key=lambda p: (-len(p.claims), [*map(places, p.claims)])))


def _overflow(comparison: Comparison, cell: Cell, conflict: Sum) -> Overflow:
    claim, keys = next(iter(within(cell.table, conflict.path).items()))
    line, depth = comparison.claims[claim].lines[next(iter(keys))], len(conflict.path)
    writer, publisher = line.writer if depth else None, line.publisher if depth > 1 else None
    return Overflow(writer, publisher, conflict.total, conflict.limit)


def _figures(comparison: Comparison, cell: Cell, case: Case) -> RightFigures:
    sides, contested, claims = cell.among(case.sides), contested_in(cell, case), []
    for claim in case.sides:
        lines = _lines(comparison, cell, claim)
        claimed, cut, held, kept = map(sum, zip((0, 0, 0, 0), *(f[1:] for f in lines), strict=True))
        at_stake = sum(contested.get(claim, {}).values())
        claims.append(ClaimFigures(claim, claimed, cut, held, kept, at_stake, lines))
    ours = [each for each in sides.conflicts if case.newcomer in each.contested]
    return RightFigures(
        cell.right,
        sum(once({pk: cell.table.get(pk, {}) for pk in case.sides}).values()),
        sum(each.excess for each in ours),
        kind_of({each.kind for each in ours}) if ours else None,
        tuple(claims),
        _parts(cell, case),
        tuple(_overflow(comparison, sides, each) for each in ours),
    )


def picture_of(comparison: Comparison, case: Case) -> list[Region]:
    """Disputed regions first, then the largest."""
    cells = {(cell.countries, cell.right): cell for cell in comparison.cells}
    alike: dict[tuple[RightFigures, ...], Countries] = defaultdict(int)
    for region in comparison.regions:
        rights = tuple(_figures(comparison, cells[region, right], case) for right in RIGHTS)
        if any(claim.claimed for each in rights for claim in each.claims):
            alike[rights] |= region
    regions = [Region(countries, rights) for rights, countries in alike.items()]
    return sorted(regions, key=lambda each: (not each.is_disputed, -each.countries.bit_count()))


class Payable(NamedTuple):
    right: Right
    line: Line
    paid: Share
    held: Share
    claims: tuple[int, ...]  # Those that state it.


def payable_in(comparison: Comparison, country: Countries) -> list[Payable]:
    """Each line once."""
    found = []
    for cell in (each for each in comparison.cells if each.countries & country):
        counted, free = once(cell.table), once(cell.free) | _leftovers(comparison, cell)
        stating: dict[LineKey, dict[int, Share]] = defaultdict(dict)
        for claim, each in comparison.claims.items():
            for key, share in each.capped_in(cell.right, cell.countries).items():
                if key not in counted or key in cell.table.get(claim, ()):
                    stating[key][claim] = share
        for key in sorted(stating, key=lambda key: (key[0], key[1] != NOBODY, key)):
            shares, paid = stating[key], free[key]
            line = comparison.claims[min(shares)].lines[key]
            found.append(Payable(cell.right, line, paid, max(shares.values()) - paid, (*shares,)))
    return found
