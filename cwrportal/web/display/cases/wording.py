"""What is in dispute, in sentences."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.text import capfirst

from cwrportal.web.display.cases.sides import Marked, listed
from works.conflicts.models import Conflict
from works.domain.picture import Overflow, Region
from works.domain.shares import RIGHTS, Right, as_percent
from works.domain.territories import Countries, describe


def rights_in_words(rights: Iterable[Right]) -> str:
    chosen = sorted(set(rights))
    if len(chosen) == len(RIGHTS):
        return "all three rights"
    return f"the {listed(each.label for each in chosen)} right{'s' * (len(chosen) > 1)}"


def place_in_words(countries: Countries) -> str:
    name = describe(countries, 4)
    if name.startswith("World"):
        return "worldwide" + name.removeprefix("World")
    return f"in {name}"


def size_of(case: Conflict) -> str:
    return f"{case.get_kind_display()}, {as_percent(case.size)} too much"


def reach_of(case: Conflict) -> str:
    return capfirst(f"{rights_in_words(case.rights)}, {place_in_words(case.countries)}")


def _share_of(overflow: Overflow) -> str:
    if overflow.publisher:
        writer = f" for {overflow.writer}" if overflow.writer else ""
        return f"the share that {overflow.publisher} publishes{writer}"
    return f"{overflow.writer}'s share" if overflow.writer else ""


def past_the_limit(overflow: Overflow) -> str:
    excess, limit = as_percent(overflow.total - overflow.limit), as_percent(overflow.limit)
    return f"{excess} too much: {_share_of(overflow) or 'the whole work'} is {limit}"


def headline(regions: Sequence[Region], sides: Mapping[int, Marked], is_open: bool) -> str:
    disputed = [each for region in regions for each in region.rights if each.kind]
    overflows = [overflow for each in disputed for overflow in each.overflows]
    at_odds = {claim.claim for each in disputed for claim in each.claims if claim.contested}
    names = [side.name for claim, side in sides.items() if claim in at_odds]
    if not overflows:
        return "These claims do not overlap in the rights and countries that are compared."
    who = listed(names) if len(set(names)) > 1 else f"{len(names)} claims of {names[0]}"
    claim = "claim" if is_open else "claimed"
    if shares := list(dict.fromkeys(filter(None, map(_share_of, overflows)))):
        what = listed(shares) if len(shares) < 3 else "the same writers' shares"
        return f"{who} {'both' if len(names) == 2 else 'all'} {claim} {what}."
    totals = {each.total for each in overflows}
    return f"{who} together {claim} {'up to ' * (len(totals) > 1)}{as_percent(max(totals))} of the work."


def extent(regions: Sequence[Region], is_open: bool) -> str:
    """Which rights, and where."""
    where: dict[tuple[Right, ...], Countries] = {}
    for region in regions:
        if rights := tuple(each.right for each in region.rights if each.kind):
            where[rights] = where.get(rights, 0) | region.countries
    parts = "; ".join(f"{rights_in_words(r)}, {place_in_words(c)}" for r, c in where.items())
    return parts and f"The dispute {'is' if is_open else 'was'} over {parts}."
