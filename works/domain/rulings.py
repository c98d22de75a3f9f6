"""The caps that end a case. They cut lines, and leave each version as it was sent."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from works.domain.lines import NOBODY, Cap, Line, LineKey, Stake, break_down, regions_of
from works.domain.names import Identity
from works.domain.overlap import (
    Cell,
    Comparison,
    Sum,
    Table,
    add_up,
    once,
    pro_rata,
    unlike,
    within,
)
from works.domain.sameness import same_party
from works.domain.shares import RIGHTS, WHOLE, Right, Share, as_percent
from works.domain.territories import Countries, describe
from works.domain.work import Publisher, Work, Writer

Caps = dict[int, list[Cap]]  # By claim.


class CannotRule(ValueError):
    """Says why, in words for whoever is ruling."""


class Award(NamedTuple):
    """How much of its contested share a claim keeps, as a share of the whole work."""

    claim: int
    right: Right
    countries: Countries
    share: Share


class Case(NamedTuple):
    newcomer: int
    sides: Collection[int]  # The newcomer too.


def contested_in(cell: Cell, case: Case) -> Table:
    """What each side has at stake."""
    table: Table = defaultdict(dict)
    for conflict in cell.among(case.sides).conflicts:
        if case.newcomer in conflict.contested:
            for claim, lines in conflict.contested.items():
                table[claim] = once({0: table[claim], 1: lines})
    return dict(table)


def _less(table: Table, cuts: Table) -> Table:
    return {
        claim: {key: share - cuts.get(claim, {}).get(key, 0) for key, share in lines.items()}
        for claim, lines in table.items()
    }


def _sum_by_sum(cell: Cell, case: Case, cut: Callable[[Cell, Sum], Table]) -> Table:
    """Innermost first, since mending one sum may mend those around it."""
    for depth in (2, 1, 0):
        for conflict in cell.conflicts:
            if len(conflict.path) == depth and case.newcomer in conflict.contested:
                table = _less(cell.table, cut(cell, conflict))
                cell = Cell(cell.right, cell.countries, table, cell.limits)
    return cell.table


def _refuse_to_prejudge(cell: Cell, conflict: Sum, cut: Collection[int], case: Case) -> None:
    for inner in cell.conflicts:
        is_inside = inner.path[: len(conflict.path)] == conflict.path
        if is_inside and case.newcomer not in inner.claims and not inner.claims.isdisjoint(cut):
            raise CannotRule(
                "The earlier claims dispute this share between themselves, and dividing it here "
                "would decide that too. Their own case must end first."
            )


def _caps(comparison: Comparison, case: Case, rule: Callable[[Cell], Table]) -> Caps:
    where: dict[tuple[int, LineKey, Right, Share], Countries] = defaultdict(int)
    for cell in comparison.cells:
        for claim, lines in rule(cell.among(case.sides)).items():
            for key, share in lines.items():
                if share < cell.table[claim][key]:
                    where[claim, key, cell.right, share] |= cell.countries
    caps: Caps = {}
    for (claim, key, right, share), countries in where.items():
        line = comparison.claims[claim].lines[key]
        caps.setdefault(claim, []).append(Cap(line, right, countries, share))
    for claim, own in caps.items():
        chains, uncited = {cap.line.publisher for cap in own}, comparison.claims[claim].uncited
        own += [Cap(line, Right.PR, 0, WHOLE) for line in uncited if line.publisher in chains]
    return caps


def give_way(comparison: Comparison, case: Case, losers: Collection[int]) -> Caps:
    """The losers keep only what fits beside the other sides."""

    def cut(cell: Cell, conflict: Sum) -> Table:
        table = within(cell.table, conflict.path)
        losing = {claim: lines for claim, lines in table.items() if claim in losers}
        winning = {claim: lines for claim, lines in table.items() if claim not in losers}
        room = conflict.limit - add_up(winning, cell.limits)[1].get(conflict.path, 0)
        if room > 0 or len(winning) > 1:
            _refuse_to_prejudge(cell, conflict, losing, case)
        if any(each.path == conflict.path for each in add_up(winning, cell.limits)[0]):
            return {c: lines for c, lines in conflict.contested.items() if c in losers}
        won, room = once(winning), max(room, 0)
        beyond = {key: max(share - won.get(key, 0), 0) for key, share in once(losing).items()}
        # Rival publishers dispute the publishers' part, so the writer's own is the last to go.
        own = pro_rata(room, {k: s for k, s in beyond.items() if conflict.path and k[1] == NOBODY})
        rest = {key: share for key, share in beyond.items() if key not in own}
        kept = own | pro_rata(room - sum(own.values()), rest)
        return {
            claim: {
                key: max(share - won.get(key, 0) - kept[key], 0) for key, share in lines.items()
            }
            for claim, lines in losing.items()
        }

    return _caps(comparison, case, lambda cell: _sum_by_sum(cell, case, cut))


def _equal_cuts(cell: Cell, conflict: Sum, case: Case) -> Table:
    """Each side keeps its free part, and all get back equal amounts of what is held."""
    _refuse_to_prejudge(cell, conflict, case.sides, case)
    table = within(cell.table, conflict.path)
    contested = unlike(table)
    held = {claim: min(conflict.excess, sum(lines.values())) for claim, lines in contested.items()}

    def cuts(step: int) -> Table:
        """Steps go round the sides, earliest first, giving each a hundredth of a percent."""
        each, odd = divmod(step, len(held))
        return {
            claim: pro_rata(max(share - each - (place < odd), 0), contested[claim])
            for place, (claim, share) in enumerate(held.items())
        }

    steps = range(max(held.values()) * len(held) + 1)
    fitting = bisect_right(
        steps, conflict.limit, key=lambda step: sum(once(_less(table, cuts(step))).values())
    )
    return cuts(max(fitting - 1, 0))


def split(comparison: Comparison, case: Case, awards: Sequence[Award] = ()) -> Caps:
    """Equally, except where there are awards. A later award replaces an earlier one.

    The comparison must have the awards' countries among its borders.
    """
    unused = set(awards)

    def rule(cell: Cell) -> Table:
        contested = contested_in(cell, case)
        here = [
            each
            for each in awards
            if each.right == cell.right
            and each.countries & cell.countries
            and each.claim in contested
        ]
        if not here:
            return _sum_by_sum(cell, case, lambda now, conflict: _equal_cuts(now, conflict, case))
        unused.difference_update(here)
        return _awarded(cell, case, contested, {each.claim: each.share for each in here})

    caps = _caps(comparison, case, rule)
    if stray := [each for each in awards if each in unused]:
        place = _place(stray[0].right, stray[0].countries)
        raise CannotRule(f"That claim has nothing in dispute for {place}. Leave that share out.")
    return caps


def _place(right: Right, countries: Countries) -> str:
    return f"the {right.label} right in {describe(countries, 3)}"


def _awarded(cell: Cell, case: Case, contested: Table, shares: Mapping[int, Share]) -> Table:
    place, cuts = _place(cell.right, cell.countries), Table()
    for claim, lines in contested.items():
        most = sum(lines.values())
        if claim not in shares:
            raise CannotRule(f"Give every side a share of {place}, even if it is 0.")
        if not 0 <= shares[claim] <= most:
            raise CannotRule(
                f"A side that contests {as_percent(most)} of {place} can keep from 0% to that."
            )
        cuts[claim] = pro_rata(most - shares[claim], lines)
    table = _less(cell.table, cuts)
    for conflict in add_up(table, cell.limits)[0]:
        if case.newcomer in conflict.contested:
            excess = as_percent(conflict.excess)
            raise CannotRule(f"The shares of {place} are {excess} too much. Lower them.")
    return table


def _counterpart(party: Publisher | Writer, among: Iterable[Publisher | Writer]) -> Identity:
    """What a revision calls one of the same submitter's parties."""
    was, number = party.identity, party.party_number

    def likeness(each: Publisher | Writer) -> tuple[bool, ...]:
        is_numbered_alike = bool(number) and each.party_number == number
        return each.identity == was, same_party(each.identity, was), is_numbered_alike

    best = max(among, key=likeness, default=None)
    return best.identity if best and any(likeness(best)) else was


def carried_over(caps: Sequence[Cap], old: Work, new: Work) -> list[Cap] | None:
    """The caps as they apply to a revision; None if its shares or territories have changed."""
    writers = {each.identity: _counterpart(each, new.writers) for each in old.writers}
    publishers = {each.identity: _counterpart(each, new.publishers) for each in old.publishers}

    def renamed(line: Line) -> Line:
        writer = line.writer and writers[line.writer]
        if line.publisher is None:
            return Line(writer, None, writers[line.collector])
        return Line(writer, publishers[line.publisher], publishers[line.collector])

    def ownership(work: Work) -> list[Share]:
        return [sum(each.shares[r] for each in work.publishers if each.controlled) for r in RIGHTS]

    before, after = (break_down({0: Stake(work)})[0] for work in (old, new))
    masks = [p.countries for each in (before, after) for pieces in each.claimed for p in pieces]
    for region in regions_of(masks):
        for right in RIGHTS:
            was = {renamed(before.lines[k]): s for k, s in before.claimed_in(right, region).items()}
            now = {after.lines[k]: s for k, s in after.claimed_in(right, region).items()}
            # Reordering the writers can move the odd hundredth of a divided share.
            if was.keys() != now.keys() or any(abs(was[line] - now[line]) > 1 for line in was):
                return None
            if sum(was.values()) != sum(now.values()):
                return None
    # CWR 3.0 states none, and to change version is not to change the claim.
    if old.states_ownership and new.states_ownership and ownership(old) != ownership(new):
        return None
    carried = [cap._replace(line=renamed(cap.line)) for cap in caps]
    named = {None, *(each.identity for each in new.parties)}
    return [cap for cap in carried if named.issuperset(cap.line)]
