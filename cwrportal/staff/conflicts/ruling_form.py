"""A ruling as staff state it: a decision, a reason and, for a split, perhaps shares."""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff.acting import Form, explained
from cwrportal.staff.conflicts.forms import a_reason
from cwrportal.web.display.cases.bars import joined
from cwrportal.web.display.cases.sides import Marked, listed, marked
from works.conflicts.models import Ruling
from works.conflicts.selectors import Picture
from works.domain.picture import Region
from works.domain.rulings import Award
from works.domain.shares import RIGHTS, Right, Share, as_percent
from works.domain.territories import Countries, countries_of, territories

Decision = Ruling.Decision
BY_SHARES = "shares"
_MOST_EXCEPTIONS = 20


class Grid(NamedTuple):
    """The boxes for one region; or for an exception, whose territory staff choose."""

    region: Region | None
    territory: Any
    rows: list[tuple[Right, list[Any]]]  # A bound field for each side, or None.


def wordings(picture: Picture) -> dict[str, tuple[str, str]]:
    """For each choice, what it is called and what it does."""
    sides = [each for each in marked(picture.sides).values() if not each.side.has_left]
    is_ambiguous = len({each.name for each in sides}) < len(sides)
    *earlier, new = (f"{e.name} ({e.letter})" if is_ambiguous else e.name for e in sides)
    first = listed(earlier)
    return {
        Decision.UPHOLD: (
            _("Uphold %(first)s") % {"first": first},
            _("%(new)s keeps only what still fits.") % {"new": new},
        ),
        Decision.ACCEPT: (
            _("Accept %(new)s") % {"new": new},
            ngettext(
                "%(first)s keeps only what still fits.",
                "%(first)s keep only what still fits.",
                len(earlier),
            )
            % {"first": first},
        ),
        Decision.SPLIT: (_("Split equally"), _("All sides get back equal amounts.")),
        BY_SHARES: (_("Split with shares"), _("You set them by right and territory.")),
        Decision.DIFFERENT_WORKS: (
            _("Different works"),
            _("%(new)s gets its own work.") % {"new": new},
        ),
    }


class RulingForm(Form):
    decision = forms.ChoiceField(label=gettext_lazy("Decision"), widget=forms.RadioSelect)
    reason = a_reason(gettext_lazy("Every side reads it."))
    seen = forms.CharField(widget=forms.HiddenInput, required=False)  # The case's fingerprint.

    def __init__(self, picture: Picture, data: Any = None, **initial: str) -> None:
        super().__init__(data, initial=initial, auto_id="ruling-%s")
        self.wordings = wordings(picture)
        decision: Any = self.fields["decision"]
        decision.choices = [(key, explained(*said)) for key, said in self.wordings.items()]
        self.sides = [each for each in marked(picture.sides).values() if not each.side.has_left]
        disputed = [each for each in joined(picture.regions) if each.is_disputed]
        self.grids = [self._grid(f"region{n}", [each], each) for n, each in enumerate(disputed)]
        countries = sum(each.countries for each in disputed)
        if countries.bit_count() > 1:
            used = [n for n in range(_MOST_EXCEPTIONS) if self.data.get(f"exception{n}")]
            for n in range(min(max(used, default=-1) + 2, _MOST_EXCEPTIONS)):
                self.fields[f"exception{n}"] = _territory_among(countries)
                self.grids.append(self._grid(f"exception{n}", disputed, None))

    def _grid(self, prefix: str, regions: list[Region], region: Region | None) -> Grid:
        rows = []
        for right in RIGHTS:
            most: dict[int, Share] = {}
            for claim in (claim for each in regions for claim in each.rights[right].claims):
                most[claim.claim] = max(claim.contested, most.get(claim.claim, 0))
            if any(most.values()):
                place = region.name if region else _("the other territory")
                boxes = [self._box(prefix, s, right, place, most[s.side.claim]) for s in self.sides]
                rows.append((right, boxes))
        return Grid(region, None if region else self[prefix], rows)

    def _box(self, prefix: str, side: Marked, right: Right, place: str, most: Share) -> Any:
        if not most:
            return None
        name = f"{prefix}-{right.name}-{side.side.claim}"
        label = f"{side.name}, {right.label}, {place}"
        hint = f"≤{as_percent(most).removesuffix('%')}"
        self.fields[name] = forms.DecimalField(
            label=label,
            required=False,
            min_value=0,
            max_value=100,
            decimal_places=2,
            widget=forms.NumberInput(
                {"aria-label": label, "placeholder": hint, "class": "staff-input"}
            ),
        )
        return self[name]

    def _shares_in(self, grid: Grid) -> Iterator[tuple[int, Right, Share]]:
        for right, boxes in grid.rows:
            for side, box in zip(self.sides, boxes, strict=True):
                if box is not None and (percent := self.cleaned_data.get(box.name)) is not None:
                    yield side.side.claim, right, int(percent * 100)

    def clean(self) -> None:
        self.awards: list[Award] = []
        if self.cleaned_data.get("decision") != BY_SHARES:
            for name in self.errors.keys() - self.declared_fields.keys():
                del self.errors[name]  # Those boxes are out of sight, and play no part.
            return
        for grid in self.grids:
            shares = list(self._shares_in(grid))
            if grid.region:
                countries = grid.region.countries
            else:
                countries = countries_of(self.cleaned_data.get(grid.territory.name, ""))
                if bool(countries) != bool(shares) and not self.errors:
                    self.add_error(
                        grid.territory.name, _("Give a territory and its shares, or neither.")
                    )
            self.awards += [Award(claim, right, countries, share) for claim, right, share in shares]
        if not self.awards and not self.errors:
            self.add_error(
                None, _("Give the sides' shares of at least one right, or split equally.")
            )

    @property
    def terms(self) -> dict[str, Any]:
        """As the services take them."""
        decision = self.cleaned_data["decision"]
        return {
            "decision": Decision.SPLIT if decision == BY_SHARES else decision,
            "awards": self.awards,
        }

    @property
    def digest(self) -> str:
        """A confirmation posts it, to show that these are the terms that were previewed."""
        return hashlib.sha256(repr((self.cleaned_data["seen"], self.terms)).encode()).hexdigest()


def _territory_among(countries: Countries) -> forms.ChoiceField:
    some = [each for each in territories().values() if each.countries & countries]
    choices = sorted(((each.code, each.name) for each in some), key=lambda each: each[1])
    return forms.ChoiceField(
        label=_("Other shares in"), choices=[("", _("No exception")), *choices], required=False
    )
