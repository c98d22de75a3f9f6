"""Lays an entry over the work that it updates. What the sheet has no column for is kept.

A cell that says what an export would say is not even read, so an export changes nothing.
"""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from ingest.formats.sheet.catalogue import fields
from ingest.formats.sheet.catalogue.entries import (
    Entry,
    Fault,
    Item,
    Layout,
    share_of,
    totals_a_whole,
)
from ingest.formats.sheet.catalogue.fields import LISTS, WORK, WRITER, Part
from ingest.formats.sheet.catalogue.questions import ROLE, SPLIT
from ingest.formats.sheet.catalogue.showing import held
from ingest.formats.sheet.table import tidy
from works.domain import work as domain
from works.domain.contributions import made_whole, split_evenly, with_contributions
from works.domain.names import normalised
from works.domain.work import Work, Writer

IsOurs = Callable[[Item], bool]
_MODIFIERS = frozenset({"AR", "AD", "TR", "SA", "SR"})
_NEW: dict[str, Callable[[], Any]] = {
    WRITER.name: lambda: Writer(controlled=False),
    fields.TITLE.name: lambda: domain.Title(title=""),
    fields.RECORDING.name: domain.Recording,
    fields.PERFORMER.name: domain.Performer,
    fields.ORIGINAL.name: lambda: domain.RelatedWork(relation="original", title=""),
    fields.ORIGIN.name: lambda: domain.Origin(intended_purpose=""),
    fields.CROSS_REFERENCE.name: lambda: domain.CrossReference(
        organisation_code="", identifier="", identifier_type="W", validity="Y"
    ),
}
_KNOWN_BY: dict[
    str, list[tuple[str, ...]]
] = {  # In order. A writer is never taken for another because of where it stands.
    WRITER.name: [("ipi_name_number",), ("last_name", "first_name")],
    fields.TITLE.name: [("title",)],
    fields.RECORDING.name: [("submitter_recording_id",), ("isrc",), ()],
    fields.PERFORMER.name: [("last_name", "first_name")],
    fields.ORIGINAL.name: [("title",), ("iswc",)],
    fields.ORIGIN.name: [("production_title", "library"), ()],
    fields.CROSS_REFERENCE.name: [("organisation_code",)],
}


@dataclass(slots=True)
class Draft:
    """A work as the sheet has it, in the form from which chains are derived."""

    entry: Entry
    base: Work | None
    work: Work
    faults: list[Fault]
    sources: dict[str, list[Item | None]] = field(default_factory=dict)  # Of each list's members.
    kept: list[Writer | None] = field(default_factory=list)  # What each writer was in `base`.
    states_chains: bool = False  # Whether its chains were made from the sheet's publisher columns.


def _shown(thing: Any, part: Part, name: str) -> str:
    return tidy(str(part.fields[name].kind.show(getattr(thing, name))))


def _direct(part: Part, names: Iterable[str]) -> list[str]:
    return [name for name in names if not part.fields[name].is_indirect]


def _fill(thing: Any, part: Part, item: Item, faults: list[Fault], *, is_new: bool) -> None:
    for name in item.cells if is_new else item.columns:
        about, given = part.fields[name], item.cells.get(name)
        text = given.text if given else ""
        if not (is_new or about.is_indirect) and text == _shown(thing, part, name):
            continue
        if given and given.wrong:
            faults.append(item.fault(name, given.wrong))
        elif not about.is_indirect and ((given and given.value) or not about.keeps):
            setattr(thing, name, given.value if given else about.kind.blank)


def _is_alike(item: Item, thing: Any, part: Part, names: tuple[str, ...] | None) -> bool:
    """By every cell, by some, or by nothing but the lack of a contradiction."""
    if names is None:
        texts = item.texts
        return all(texts.get(n, "") == _shown(thing, part, n) for n in _direct(part, item.columns))
    if not names:
        codes = {item.get("isrc"), getattr(thing, "isrc", "")} - {""}
        return len(codes) < 2
    given = [item.get(name) for name in names if name in item.columns]
    known = [getattr(thing, name) for name in names if name in item.columns]
    is_unknown_writer = part is WRITER and len(given) == len(names) > 1
    same = normalised("".join(given[::-1])) == normalised("".join(known[::-1]))
    return same and (any(given) or is_unknown_writer)


def _paired(items: list[Item], things: list[Any], part: Part) -> dict[int, Item]:
    """By the id of the thing that each item is about."""
    pairs: dict[int, Item] = {}
    waiting = list(items)
    for names in (None, *_KNOWN_BY[part.name]) if things else ():
        if names == () and len(things) > len(items):
            break  # Which of them it is would be a guess.
        for item in list(waiting):
            free = (each for each in things if id(each) not in pairs)
            if thing := next((t for t in free if _is_alike(item, t, part, names)), None):
                pairs[id(thing)] = item
                waiting = [each for each in waiting if each is not item]
    return pairs


def _merge_list(draft: Draft, part: Part, layout: Layout) -> None:
    items, slots = draft.entry.lists[part.name], layout.slots[part.name]
    names = _direct(part, {name for each in (*items, None) for name in _columns(each, slots)})
    things = held(draft.work, part)
    pairs = _paired(items, things, part)
    visible = [
        each for each in things if any(getattr(each, n) and _shown(each, part, n) for n in names)
    ]
    # Only a sheet with room for the whole list can say that something is no longer in it.
    has_room = 0 not in slots and len(visible) <= len(slots)
    if part is WRITER:
        has_room = bool(items) and (has_room or totals_a_whole(items))
    elif not any(name in names for key in _KNOWN_BY[part.name] for name in key):
        has_room = False  # A blank duration does not say that the recording is gone.
    dropped = {id(each) for each in visible if has_room} - pairs.keys()
    members, sources, kept = [], list[Item | None](), list[Any]()
    for thing in getattr(draft.work, part.attribute):
        if id(thing) not in dropped:
            members.append(copy(thing))
            sources.append(item := pairs.get(id(thing)))
            kept.append(thing)
            if item:
                _fill(members[-1], part, item, draft.faults, is_new=False)
    used = set(map(id, pairs.values()))
    for item in (each for each in items if id(each) not in used):
        members.append(_NEW[part.name]())
        sources.append(item)
        kept.append(None)
        _fill(members[-1], part, item, draft.faults, is_new=True)
    setattr(draft.work, part.attribute, members)
    draft.sources[part.attribute] = sources
    if part is WRITER:
        draft.kept = kept


def _columns(item: Item | None, slots: dict[int, dict[str, int]]) -> Iterable[str]:
    return item.columns if item else (name for columns in slots.values() for name in columns)


def merge(entry: Entry, base: Work | None, layout: Layout, is_ours: IsOurs) -> Draft:
    """`base` is not altered. `is_ours` decides for a new writer when no column does."""
    empty = Work(title="", submitter_work_number="", chains_are_derived=True)
    work = with_contributions(base) if base else empty
    draft = Draft(entry, base, work, list(entry.faults), kept=list(work.writers))
    _fill(work, WORK, entry.work, draft.faults, is_new=not base)
    if base:
        work.submitter_work_number = base.submitter_work_number
    for part in LISTS:
        if part.name in entry.lists:
            _merge_list(draft, part, layout)
    _complete_writers(draft, layout, is_ours)
    _imply(draft)
    return draft


def _complete_writers(draft: Draft, layout: Layout, is_ours: IsOurs) -> None:
    writers = draft.work.writers
    for writer, item, was in zip(
        writers, draft.sources.get("writers", ()), draft.kept, strict=False
    ):
        if not item:
            continue
        is_implied = "contribution" not in item.cells and (
            not was or "publisher_pr" in item.columns
        )
        if is_implied and (share := share_of(item)):
            writer.contribution = share
        if was:
            _part_namesakes(draft, writer, was, item)
            continue
        writer.designation = writer.designation or layout.answers.get(ROLE, "")
        if not (any(writer.identity) or item.cells.keys() & {"full_name", "last_name"}):
            writer.unknown_indicator = "Y"
        elif "controlled" not in item.columns:
            writer.controlled = is_ours(item)
    if not draft.base and layout.answers.get(SPLIT) == "even":
        for writer, share in zip(writers, split_evenly(len(writers)), strict=True):
            writer.contribution = share
    shares = [each.contribution for each in writers]
    if shares != [was and was.contribution for was in draft.kept]:
        parts = zip(writers, made_whole(shares), strict=True)
        draft.work.writers = [
            w if w.contribution == s else replace(w, contribution=s) for w, s in parts
        ]


def _part_namesakes(draft: Draft, writer: Writer, was: Writer, item: Item) -> None:
    """Two IPI name numbers are two people, so the one's agreements must not serve the other."""
    if (
        draft.base
        and draft.base.chains_are_derived
        and was.ipi_name_number not in ("", writer.ipi_name_number)
    ):
        writer.party_number, writer.ipi_base_number = "", item.get("ipi_base_number")
        note = (
            "With another IPI name number, this is taken for another writer of the same name. "
            "To correct a writer's number, change it on the writer's page instead."
        )
        draft.faults.append(item.fault("ipi_name_number", note, is_error=False))


def _imply(draft: Draft) -> None:
    """What CWR wants said, and follows from what the sheet says."""
    work, base, given = draft.work, draft.base, draft.entry.work.cells
    if work.recordings and not (base and base.recordings) and "recorded_indicator" not in given:
        work.recorded_indicator = "Y"
    had_original = base and held(base, fields.ORIGINAL)
    if held(work, fields.ORIGINAL) and not had_original and "version_type" not in given:
        work.version_type = "MOD"
    if not base and work.version_type != "MOD" and "version_type" not in given:
        for item in [each for each in draft.entry.writers if each.get("designation") in _MODIFIERS][
            :1
        ]:
            work.version_type = "MOD"
            note = "Only a modified version has this role, so the work is taken to be one."
            draft.faults.append(item.fault("designation", note, is_error=False))
    if work.version_type == "MOD" and not (base and base.version_type == "MOD"):
        work.music_arrangement = work.music_arrangement or "UNS"
        work.lyric_adaptation = work.lyric_adaptation or "UNS"
    for origin, source in zip(work.origins, draft.sources.get("origins", ()), strict=False):
        if source and not origin.intended_purpose and (origin.library or origin.cd_identifier):
            origin.intended_purpose = "LIB"
