"""Two works side by side. Whatever one has and the other lacks is marked."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cwrportal.web.claims import claims_by_work
from cwrportal.web.display.facts import in_words, label_of
from cwrportal.web.display.works import items_of, name_of
from works.catalogue.versions import load_works
from works.domain import work as domain
from works.iswc.selectors import descriptions_by_work
from works.registry import selectors
from works.registry.models import Claim, Work

Said = tuple[str, str]  # A value, and the identifier that goes with it.
Reader = Callable[[domain.Work], Iterable[Said]]


class Value(NamedTuple):
    text: str
    text_differs: bool
    identifier: str
    identifier_differs: bool


class Row(NamedTuple):
    label: StrOrPromise
    differs: bool
    cells: list[list[Value]]


class Side(NamedTuple):
    work: Work
    claims: list[Claim]


class Compared(NamedTuple):
    sides: list[Side]
    rows: list[Row]


def _field(name: str) -> tuple[StrOrPromise, Reader]:
    return label_of(name), lambda work: [(in_words(name, getattr(work, name)), "")]


def _parties(parties: Iterable[domain.Publisher | domain.Writer]) -> list[Said]:
    return [(name_of(each), each.ipi_name_number or each.ipi_base_number) for each in parties]


def _names(part: str) -> Reader:
    return lambda work: [(item.name, "") for item in items_of(work, part)]


_READERS: list[tuple[StrOrPromise, Reader]] = [
    (_("Title"), lambda work: [(work.title, "")]),
    (_("Other titles"), _names("other_titles")),
    _field("iswc"),
    (_("Writers"), lambda work: _parties(work.writers)),
    (_("Publishers"), lambda work: _parties(work.publishers)),
    *map(_field, ("version_type", "music_arrangement", "lyric_adaptation")),
    *map(_field, ("excerpt_type", "composite_type")),
    (_("Related works"), _names("related_works")),
    *map(_field, ("distribution_category", "work_type", "text_music_relationship")),
    *map(_field, ("language_code", "duration", "opus_number", "catalogue_number")),
    (_("Performers"), _names("performers")),
    (_("Recordings"), lambda work: [(each.recording_title, each.isrc) for each in work.recordings]),
    (_("Written for"), _names("origins")),
]


def _marked(own: Sequence[Said], other: Sequence[Said]) -> list[Value]:
    texts, identifiers = {said[0] for said in other}, {said[1] for said in other}
    values = [Value(text, text not in texts, id_, id_ not in identifiers) for text, id_ in own]
    return sorted(values, key=lambda each: (each.text_differs, each.text))  # Like beside like.


def _sides(works: Sequence[Work]) -> list[Side]:
    """Merged works are shown with the claims that each brought."""
    present = claims_by_work(work.pk for work in works)
    former = {work.pk: selectors.former_claims(work) for work in works if work.merged_into_id}
    sides = []
    for work, other in zip(works, reversed(works), strict=True):
        claims = former.get(work.pk, present[work.pk])
        if other.merged_into_id == work.pk:
            claims = [each for each in claims if each not in former[other.pk]]
        live = [each for each in claims if each.status not in Claim.ENDED]
        sides.append(Side(work, live or claims))
    return sides


def compare(one: Work, other: Work) -> Compared:
    sides = _sides([one, other])
    loaded = iter(load_works([claim.version for side in sides for claim in side.claims]))
    stated = [[next(loaded) for claim in side.claims] for side in sides]
    for works, described in zip(
        stated, descriptions_by_work([one.pk, other.pk]).values(), strict=False
    ):
        works += [each.stated for each in described]
    rows = []
    for label, read in _READERS:
        left, right = (
            list(dict.fromkeys(said for work in works for said in read(work) if any(said)))
            for works in stated
        )
        if left or right:
            cells = [_marked(left, right), _marked(right, left)]
            rows.append(Row(label, set(left) != set(right), cells))
    return Compared(sides, rows)
