"""Each side has a letter and a colour, the same in every part of a page."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from works.conflicts.selectors import ShownSide

_COLOURS = 6  # As in cases.css.


class Marked(NamedTuple):
    side: ShownSide
    letter: str
    colour: str  # A class.

    @property
    def name(self) -> str:
        return self.side.publisher


def marked(sides: Sequence[ShownSide]) -> dict[int, Marked]:
    """By claim."""
    return {
        side.claim: Marked(
            side,
            chr(ord("A") + place % 26) + str(place // 26 or ""),
            f"case-side-{place % _COLOURS}",
        )
        for place, side in enumerate(sides)
    }


def listed(names: Iterable[object]) -> str:
    """Each once, as in "A, B and C"."""
    once = list(dict.fromkeys(map(str, names)))
    if len(once) < 2:
        return "".join(once)
    return _("%(others)s and %(last)s") % {"others": ", ".join(once[:-1]), "last": once[-1]}
