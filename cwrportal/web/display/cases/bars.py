"""A bar for each right. Positions are percentages of the bar's width, for SVG."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from cwrportal.web.display.cases.sides import Marked, listed
from cwrportal.web.display.cases.wording import past_the_limit
from works.domain.picture import ClaimFigures, Region, RightFigures
from works.domain.shares import WHOLE, Share
from works.domain.territories import Countries
from works.local.writing import percent

# The parts of a bar's width that a label needs: for its letters, and for its share as well.
_ROOM_FOR_LETTERS, _ROOM_FOR_SHARE = 25, 7


class Span(NamedTuple):
    x: str
    width: str
    middle: str
    end: str


class Segment(NamedTuple):
    span: Span
    colour: str
    is_held: bool
    label: str
    title: str


class Bar(NamedTuple):
    figures: RightFigures
    segments: list[Segment]
    whole: Span
    excess: Span | None
    overflows: list[str]
    sides: list[tuple[Marked, ClaimFigures]]

    @property
    def drawn(self) -> set[int]:
        """A claim that is not among these has at most its writers' own shares left."""
        return {claim for part in self.figures.parts for claim in part.claims}


class Bars(NamedTuple):
    region: Region
    bars: list[Bar]

    @property
    def has_shared(self) -> bool:
        return any(len(part.claims) > 1 for each in self.region.rights for part in each.parts)


def _span(start: Share, size: Share, scale: Share) -> Span:
    places = (start, size, start + size / 2, start + size)
    return Span(*(f"{100 * each / scale:.2f}%" for each in places))


def _bar(figures: RightFigures, sides: Mapping[int, Marked], scale: Share) -> Bar:
    segments, start = [], 0
    # All that is paid comes first, so that what is held lies across the limit.
    for is_held in (False, True):
        for part in figures.parts:
            if not (share := part.held if is_held else part.paid):
                continue
            theirs = [sides[claim] for claim in part.claims]
            label = "+".join(each.letter for each in theirs)
            if share * _ROOM_FOR_SHARE >= scale:
                label += f" {percent(share)}"
            elif share * _ROOM_FOR_LETTERS < scale * len(theirs):
                label = ""
            colour = theirs[0].colour if len(theirs) == 1 else "case-shared"
            names = listed(each.name for each in theirs)
            said = _("%(names)s: %(share)s held") if is_held else _("%(names)s: %(share)s paid")
            title = said % {"names": names, "share": percent(share)}
            segments.append(Segment(_span(start, share, scale), colour, is_held, label, title))
            start += share
    return Bar(
        figures,
        segments,
        _span(0, WHOLE, scale),
        _span(start - figures.excess, figures.excess, scale) if figures.excess else None,
        [past_the_limit(each) for each in figures.overflows],
        [(sides[each.claim], each) for each in figures.claims],
    )


def joined(regions: Sequence[Region]) -> list[Region]:
    """Regions that differ only in which of a side's parties collects are shown as one."""
    alike: dict[tuple[RightFigures, ...], Countries] = {}
    for countries, rights in regions:
        figures = tuple(
            each._replace(claims=tuple(claim._replace(lines=()) for claim in each.claims))
            for each in rights
        )
        alike[figures] = alike.get(figures, 0) | countries
    return [Region(countries, figures) for figures, countries in alike.items()]


def bars_of(regions: Sequence[Region], sides: Mapping[int, Marked]) -> list[Bars]:
    """All to one scale."""
    scale = max([WHOLE, *(each.total for region in regions for each in region.rights)])
    return [Bars(each, [_bar(r, sides, scale) for r in each.rights]) for each in joined(regions)]
