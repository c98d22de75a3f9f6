"""A case, for the portal and the admin alike. The parts need components.css and cases.css."""

from collections.abc import Sequence
from typing import Any

from django import template

from cwrportal.web.display.cases import wording
from cwrportal.web.display.cases.bars import bars_of
from cwrportal.web.display.cases.comparing import side_by_side
from cwrportal.web.display.cases.sides import marked
from cwrportal.web.display.cases.tiles import map_of
from works.conflicts.models import Conflict
from works.conflicts.selectors import Picture, TimelineItem
from works.domain.picture import Region

Context = dict[str, Any]
register = template.Library()
register.filter("case_size", wording.size_of)
register.filter("case_reach", wording.reach_of)


@register.inclusion_tag("cases/picture.html")
def case_picture(picture: Picture) -> Context:
    sides, is_open = marked(picture.sides), not picture.ending
    bars = bars_of(picture.regions, sides)
    disputed = sum(each.countries for each in picture.regions if each.is_disputed)
    return {
        "picture": picture,
        "is_open": is_open,
        "ending": picture.ending and Conflict.Ending(picture.ending).label,
        "sides": list(sides.values()),
        "headline": wording.headline(picture.regions, sides, is_open),
        "extent": wording.extent(picture.regions, is_open),
        "map": map_of(disputed, sum(each.countries for each in picture.regions)),
        "countries": disputed.bit_count(),
        "disputed": [each for each in bars if each.region.is_disputed],
        "undisputed": [each for each in bars if not each.region.is_disputed],
        "groups": side_by_side([each.work for each in picture.sides]),
    }


@register.inclusion_tag("cases/outcome.html")
def case_outcome(picture: Picture, regions: Sequence[Region]) -> Context:
    """What a ruling leaves, or would leave, in the countries that were in dispute."""
    disputed = sum(each.countries for each in picture.regions if each.is_disputed)
    affected = [each for each in regions if each.countries & disputed]
    return {"regions": bars_of(affected, marked(picture.sides))}


@register.inclusion_tag("cases/timeline.html")
def case_timeline(items: Sequence[TimelineItem], evidence_route: str) -> Context:
    """`evidence_route` names the download, which takes the evidence's id."""
    return {"items": items, "evidence_route": evidence_route}
