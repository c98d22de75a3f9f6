"""What is in dispute, in sentences."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cwrportal.web.display.cases.sides import Marked, listed
from cwrportal.web.display.facts import right_in_words
from works.conflicts.models import Conflict
from works.domain.picture import Overflow, Region
from works.domain.shares import RIGHTS, Right
from works.domain.territories import Countries, describe
from works.local.writing import percent

_WORLD = "World"  # As CISAC names it.


def rights_in_words(rights: Iterable[Right]) -> str:
    chosen = sorted(set(rights))
    if len(chosen) == len(RIGHTS):
        return _("all three rights")
    return ngettext("the %(rights)s right", "the %(rights)s rights", len(chosen)) % {
        "rights": listed(map(right_in_words, chosen))
    }


def place_in_words(countries: Countries) -> str:
    name = describe(countries, 4)
    if name.startswith(_WORLD):
        return _("worldwide") + name.removeprefix(_WORLD)
    return _("in %(territories)s") % {"territories": name}


def size_of(case: Conflict) -> str:
    return _("%(kind)s, %(share)s too much") % {
        "kind": case.get_kind_display(),
        "share": percent(case.size),
    }


def reach_of(case: Conflict) -> str:
    return capfirst(f"{rights_in_words(case.rights)}, {place_in_words(case.countries)}")


def _share_of(overflow: Overflow) -> str:
    if overflow.publisher and overflow.writer:
        return _("the share that %(publisher)s publishes for %(writer)s") % {
            "publisher": overflow.publisher,
            "writer": overflow.writer,
        }
    if overflow.publisher:
        return _("the share that %(publisher)s publishes") % {"publisher": overflow.publisher}
    return _("%(writer)s's share") % {"writer": overflow.writer} if overflow.writer else ""


def past_the_limit(overflow: Overflow) -> str:
    excess, limit = percent(overflow.total - overflow.limit), percent(overflow.limit)
    what = _share_of(overflow) or _("the whole work")
    return _("%(excess)s too much: %(what)s is %(limit)s") % {
        "excess": excess,
        "what": what,
        "limit": limit,
    }


def headline(regions: Sequence[Region], sides: Mapping[int, Marked], is_open: bool) -> str:
    disputed = [each for region in regions for each in region.rights if each.kind]
    overflows = [overflow for each in disputed for overflow in each.overflows]
    at_odds = {claim.claim for each in disputed for claim in each.claims if claim.contested}
    names = [side.name for claim, side in sides.items() if claim in at_odds]
    if not overflows:
        return _("These claims do not overlap in the rights and countries that are compared.")
    who = listed(names)
    if len(set(names)) == 1:
        who = ngettext("%(n)s claim of %(name)s", "%(n)s claims of %(name)s", len(names)) % {
            "n": len(names),
            "name": who,
        }
    totals = {each.total for each in overflows}
    if shares := list(dict.fromkeys(filter(None, map(_share_of, overflows)))):
        what = listed(shares) if len(shares) < 3 else _("the same writers' shares")
        if len(names) == 2:
            now, then = _("%(who)s both claim %(what)s."), _("%(who)s both claimed %(what)s.")
        else:
            now, then = _("%(who)s all claim %(what)s."), _("%(who)s all claimed %(what)s.")
    else:
        what = percent(max(totals))
        if len(totals) > 1:
            what = _("up to %(share)s") % {"share": what}
        now = _("%(who)s together claim %(what)s of the work.")
        then = _("%(who)s together claimed %(what)s of the work.")
    return (now if is_open else then) % {"who": who, "what": what}


def extent(regions: Sequence[Region], is_open: bool) -> str:
    """Which rights, and where."""
    where: dict[tuple[Right, ...], Countries] = {}
    for region in regions:
        if rights := tuple(each.right for each in region.rights if each.kind):
            where[rights] = where.get(rights, 0) | region.countries
    parts = "; ".join(f"{rights_in_words(r)}, {place_in_words(c)}" for r, c in where.items())
    said = (
        _("The dispute is over %(rights)s.") if is_open else _("The dispute was over %(rights)s.")
    )
    return parts and said % {"rights": parts}
