"""The second half of a check: what each entry would do to the catalogue. It changes no work."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

from ingest.formats.sheet.catalogue import holdings
from ingest.formats.sheet.catalogue.entries import Entry, Item, Layout
from ingest.formats.sheet.catalogue.merging import Draft, merge
from ingest.formats.sheet.catalogue.ownership import Terms, settle_chains, stays_stated
from ingest.formats.sheet.catalogue.questions import CONTROLLED
from ingest.formats.sheet.catalogue.showing import changes_between, writers_in_brief
from ingest.formats.sheet.rows import Row, printable
from ingest.sheets.finding import Found, Wanted, find_works
from ingest.sheets.models import SheetEntry, SheetImport
from ingest.sheets.placing import edit_faults
from works.catalogue.completing import complete
from works.catalogue.directory import Directory, describe, name_key, parties_in
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueParty, CatalogueWork
from works.catalogue.selectors import current_works
from works.catalogue.storing import digest_of
from works.domain.plain import to_plain
from works.domain.work import Publisher, Work

Outcome = SheetEntry.Outcome
CHECKED = (
    *("outcome", "is_noted", "number", "title", "credits", "faults", "changes"),
    *("work", "revision", "typed", "states_chains", "rows"),
)
_MOST_FAULTS = 200


def number_parties(directory: Directory, works: Sequence[Work]) -> None:
    """For works whose chains a sheet stated, which knows parties by name only."""
    directory.read(works)
    for work in works:
        for kind, party in parties_in(work):
            describe(party, directory.row_for(kind, party), blanks_only=True)
        heads = {each.publisher_sequence: each for each in reversed(work.publishers)}
        for link in (link for writer in work.writers for link in writer.publishers):
            head = heads[link.publisher_sequence]
            link.publisher_party_number, link.publisher_name = head.party_number, head.name


def _wanted(entry: Entry) -> Wanted:
    number, iswc, title = map(entry.work.get, ("submitter_work_number", "iswc", "title"))
    return Wanted(number, iswc, title, [each.identity for each in entry.writers])


class Preview:
    """Of one batch of entries."""

    def __init__(self, sheet: SheetImport, layout: Layout, batch: Sequence[Any], on: date) -> None:
        """`batch` has the id and the rows of each."""
        self._layout, self._on = layout, on
        self._ids = [pk for pk, _ in batch]
        self._entries = [layout.entry([Row(*row) for row in rows]) for _, rows in batch]
        self._directory = Directory(catalogue := catalogue_of(sheet.publisher_id))
        describe(own := Publisher(), self._directory.own(), blanks_only=False)
        self._terms = Terms(own, (catalogue.pr_share, catalogue.mr_share, catalogue.sr_share))

    def rows(self) -> list[list[Any]]:
        """The values of CHECKED for each entry, and then its id."""
        found = find_works(list(map(_wanted, self._entries)), CatalogueWork.objects.all())
        live = [each.row for each in found if each.row and not each.row.is_removed]
        bases = {row.pk: work for row, work in zip(live, current_works(live), strict=True)}
        drafts = [
            merge(entry, bases.get(each.row.pk if each.row else 0), self._layout, self._is_ours)
            for entry, each in zip(self._entries, found, strict=True)
        ]
        for draft, each in zip(drafts, found, strict=True):
            if each.row:
                draft.work.submitter_work_number = each.row.number
            if message := each.error or each.note:
                draft.faults.append(
                    draft.entry.work.fault("title", message, is_error=bool(each.error))
                )
        self._settle_chains(drafts)
        touched = {n: draft for n, draft in enumerate(drafts) if draft.work != draft.base}
        # Completing gives new parties numbers that are only provisional, so this comes first.
        typed = {n: to_plain(draft.work) for n, draft in touched.items()}
        works = [_with_own_parties(draft.work) for draft in touched.values()]
        stating = [
            w for w, draft in zip(works, touched.values(), strict=True) if draft.states_chains
        ]
        number_parties(self._directory, stating)
        completed = dict(zip(touched, complete(self._directory, works, self._on), strict=True))
        return [
            [*_checked(draft, found[n], completed.get(n), typed.get(n)), self._ids[n]]
            for n, draft in enumerate(drafts)
        ]

    def _settle_chains(self, drafts: list[Draft]) -> None:
        derivable = [draft for draft in drafts if not stays_stated(draft)]
        for draft in derivable:
            holdings.name_other_publishers(draft)
        speaking = [draft for draft in derivable if holdings.speaks_of_chains(draft)]
        works = [_with_own_parties(draft.work) for draft in speaking]
        derived = dict(
            zip(map(id, speaking), complete(self._directory, works, self._on), strict=True)
        )
        for draft in drafts:
            settle_chains(draft, self._terms, derived.get(id(draft)))

    def _is_ours(self, writer: Item) -> bool:
        match self._layout.answers.get(CONTROLLED):
            case "known":
                return bool({name_key(writer.identity), writer.get("ipi_name_number")} & self._ours)
            case "published":
                named = holdings.publisher_in(writer)
                return named is not None and holdings.is_same(named, self._terms.own)
            case "unpublished":
                named = holdings.publisher_in(writer)
                return named is None or holdings.is_same(named, self._terms.own)
            case "first":
                return id(writer) in self._first_writers
        return True

    @cached_property
    def _first_writers(self) -> set[int]:
        return {id(entry.writers[0]) for entry in self._entries if entry.writers}

    @cached_property
    def _ours(self) -> set[str]:
        """The IPI name numbers of controlled writers, and their names where one side has none."""
        given = [each.identity for entry in self._entries for each in entry.writers]
        writers = CatalogueParty.objects.filter(kind=CatalogueParty.Kind.WRITER, controlled=True)
        numbers = writers.filter(ipi_name_number__in={e.ipi_name_number for e in given} - {""})
        ours = set(numbers.values_list("ipi_name_number", flat=True))
        unnumbered = {name_key(each) for each in given if not each.ipi_name_number}
        named = writers.filter(name_key__in=set(map(name_key, given)))
        for key, number in named.values_list("name_key", "ipi_name_number"):
            if not number or key in unnumbered:
                ours.add(key)
        return ours


def _with_own_parties(work: Work) -> Work:
    """Completing alters parties, and a draft shares some with the work that it updates."""
    writers = [
        replace(each, publishers=deepcopy(each.publishers) if each.publishers else [])
        for each in work.writers
    ]
    return replace(work, writers=writers, publishers=list(map(replace, work.publishers)))


def _checked(draft: Draft, found: Found, work: Work | None, typed: Any) -> list[Any]:
    base, row, faults, changes = draft.base, found.row, draft.faults, []
    outcome = Outcome.CHANGED if base else Outcome.NEW
    if not work or (base and row and digest_of(work) == row.digest):
        outcome, faults = Outcome.UNCHANGED, [each for each in faults if each.is_error]
    elif not found.error:  # Until it is known which work it is, half of it may be missing.
        faults = [*faults, *edit_faults(draft, work)]
    if any(each.is_error for each in faults):
        outcome = Outcome.ERROR
    elif base and work and outcome == Outcome.CHANGED:
        changes = changes_between(base, work)
    faults = sorted(set(faults), key=lambda f: (not f.is_error, f.row, f.column or 0, f.message))
    texts, is_due = draft.entry.work.texts, outcome in (Outcome.NEW, Outcome.CHANGED)
    return [
        outcome.value,
        any(not each.is_error for each in faults),
        draft.work.submitter_work_number or printable(texts.get("submitter_work_number", "")),
        draft.work.title or printable(texts.get("title", "")),
        writers_in_brief(draft.work)[:300],
        [each._replace(value=printable(each.value)) for each in faults[:_MOST_FAULTS]],
        changes,
        row.pk if row else None,
        row.revision if row else 0,
        typed if is_due else None,
        draft.states_chains,
        None,
    ]
