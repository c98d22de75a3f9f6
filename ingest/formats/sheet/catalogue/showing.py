"""Works as cells, for an export and for saying what an import changes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ingest.formats.sheet.catalogue.fields import (
    CROSS_REFERENCE,
    LISTS,
    MOST_OF_A_PART,
    ORIGINAL,
    PARTS,
    WORK,
    WRITER,
    Part,
    Place,
)
from ingest.formats.sheet.writing import Value
from works.domain.codes import spelt_out
from works.domain.contributions import contributions_of
from works.domain.shares import as_percent
from works.domain.work import Work

DERIVED, STATED = "Derived", "As stated"
CHAINS = Place(WORK.name, 0, "chains")
_EXPORTED = {
    part.name: [(name, f.kind.show) for name, f in part.fields.items() if not f.is_indirect]
    for part in PARTS.values()
}
_ORDER = {name: (n, list(part.fields)) for n, (name, part) in enumerate(PARTS.items())}


def held(work: Work, part: Part) -> list[Any]:
    """Those of a list that this part's columns are about."""
    found = getattr(work, part.attribute)
    if part is ORIGINAL:
        return [each for each in found if each.relation == "original"]
    if part is CROSS_REFERENCE:
        return [each for each in found if (each.identifier_type, each.validity) == ("W", "Y")]
    return list(found)


def _chains(work: Work) -> str:
    publishers = (
        f"{each.name or 'Unknown'} ({spelt_out('publisher_type', each.publisher_type).lower()}"
        + (f", {' / '.join(map(as_percent, each.shares))})" if any(each.shares) else ")")
        for each in work.publishers
    )
    kind = DERIVED if work.chains_are_derived else STATED
    return f"{kind}: {'; '.join(publishers)}".removesuffix(": ")[:2000]


def _cells(thing: Any, part: Part) -> list[tuple[str, Value]]:
    shown = ((name, show(getattr(thing, name))) for name, show in _EXPORTED[part.name])
    return [each for each in shown if each[1] != ""]


def cells_of(work: Work) -> dict[Place, Value]:
    """Those that are not blank."""
    cells = {Place(WORK.name, 0, name): value for name, value in _cells(work, WORK)}
    cells[CHAINS] = _chains(work)
    for part in LISTS:
        things = held(work, part)
        if part is WRITER and not work.chains_are_derived:
            parts = zip(things, contributions_of(work), strict=True)
            things = [replace(writer, contribution=share) for writer, share in parts]
        filled = filter(None, (_cells(thing, part) for thing in things[:MOST_OF_A_PART]))
        for number, found in enumerate(filled, 1):
            cells.update((Place(part.name, number, name), value) for name, value in found)
    return cells


def in_order(places: Iterable[Place]) -> list[Place]:
    def rank(place: Place) -> tuple[bool, int, int, int]:
        part, names = _ORDER[place.part]
        return place == CHAINS, part, place.number, names.index(place.name)

    return sorted(places, key=rank)


def template_places() -> Iterator[Place]:
    for part in PARTS.values():
        for number in [0] if part is WORK else range(1, part.in_template + 1):
            yield from (Place(part.name, number, n) for n, f in part.fields.items() if f.is_basic)


def export_places(used: set[Place]) -> list[Place]:
    """The template's columns, and every other that some work fills, for each of its kind."""
    places = {CHAINS, *used, *template_places()}
    names = {(place.part, place.name) for place in places}
    slots = {(place.part, place.number) for place in places}
    return in_order(Place(p, n, name) for p, n in slots for part, name in names if part == p)


def changes_between(before: Work, after: Work) -> list[tuple[str, ...]]:
    """Each field, with what it was and what it becomes."""
    old, new = cells_of(before), cells_of(after)
    differing = {place for place in old.keys() | new.keys() if old.get(place) != new.get(place)}
    changes = [
        (p.heading, *(p.field.kind.spell(str(cells.get(p, ""))) for cells in (old, new)))
        for p in in_order(differing)
    ]
    return changes or [("Collection shares or agreement numbers", "as they were", "as now stated")]


def writers_in_brief(work: Work) -> str:
    return ", ".join(
        f"{str(writer.identity) or 'Unknown'} {as_percent(share)}"
        + " (not controlled)" * (not writer.controlled)
        for writer, share in zip(work.writers, contributions_of(work), strict=True)
    )
