"""The jobs that store a previewed sheet's works, and take them out again."""

from collections.abc import Callable, Sequence

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from ingest.jobs.running import NotFinished, Turn, job
from ingest.sheets.checking import BATCH, counts_of
from ingest.sheets.finding import Wanted, find_works
from ingest.sheets.models import SheetEntry, SheetImport
from ingest.sheets.previewing import number_parties
from works.catalogue.agreements import mark_outdated
from works.catalogue.directory import Directory
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork, Revision
from works.catalogue.refreshing import REFRESH_BATCH, with_todays_parties
from works.catalogue.selectors import works_in_versions
from works.catalogue.storing import Origin, remove_works, store_works
from works.db.bulk import update_rows
from works.domain.plain import from_plain
from works.domain.work import Work

IMPORT, UNDO = "sheets.import", "sheets.undo"
Outcome, State = SheetEntry.Outcome, SheetImport.State
Step = Callable[[SheetImport, Sequence[SheetEntry], int | None], None]


def _run(turn: Turn, sheet: SheetImport, rounds: list[QuerySet[SheetEntry]], step: Step) -> None:
    """Each batch commits with the mark of how far the job is."""
    for name, entries in enumerate(rounds):
        mark, ordered = f"after_{name}", entries.defer("faults", "changes").order_by("pk")
        while batch := list(ordered.filter(pk__gt=turn.job.result.get(mark, 0))[:BATCH]):
            if turn.is_over:
                raise NotFinished
            with transaction.atomic():
                turn.job.done += len(batch)
                turn.remember(**{mark: batch[-1].pk})
                step(sheet, batch, turn.job.by_id)
    sheet.step = State.IMPORTED if sheet.step == State.IMPORTING else State.UNDONE
    sheet.counts = counts_of(sheet)
    with transaction.atomic():
        turn.remember()
        sheet.save(update_fields=["step", "counts"])


def _due(turn: Turn, sheet: SheetImport) -> QuerySet[SheetEntry]:
    turn.job.total = sheet.counts.get(Outcome.NEW, 0) + sheet.counts.get(Outcome.CHANGED, 0)
    return sheet.entries.filter(outcome__in=[Outcome.NEW, Outcome.CHANGED])


@job(IMPORT)
def import_works(turn: Turn, *, sheet_id: int) -> None:
    if sheet := SheetImport.objects.filter(pk=sheet_id, job=turn.job, step=State.IMPORTING).first():
        due = _due(turn, sheet).filter(typed__isnull=False)
        # Works with no number come last, so that none is given a number that a later row has.
        _run(turn, sheet, [due.exclude(number=""), due.filter(number="")], _store)


def _store(sheet: SheetImport, entries: Sequence[SheetEntry], by_id: int | None) -> None:
    directory = Directory(lock_catalogue(sheet.publisher_id))
    works = {entry.pk: from_plain(Work, entry.typed) for entry in entries}
    overtaken = _overtaken(sheet, entries, works)
    due = [entry for entry in entries if entry.pk not in overtaken]
    if stating := [works[entry.pk] for entry in due if entry.states_chains]:
        number_parties(directory, stating)
        directory.save()
    origin = Origin(f"Imported from {sheet.name}", by_id, timezone.now(), sheet.batch)
    stored = store_works(
        publisher_id=sheet.publisher_id, works=[works[entry.pk] for entry in due], origin=origin
    )
    rows: list[tuple[object, ...]] = [
        (each.change.value, each.work.submitter_work_number, each.id, each.revision, None, entry.pk)
        for entry, each in zip(due, stored, strict=True)
    ]
    rows += [
        (Outcome.SKIPPED.value, entry.number, overtaken[entry.pk], 0, None, entry.pk)
        for entry in entries
        if entry.pk in overtaken
    ]
    update_rows(SheetEntry, ("outcome", "number", "work", "revision", "typed"), rows)


def _overtaken(
    sheet: SheetImport, entries: Sequence[SheetEntry], works: dict[int, Work]
) -> dict[int, int | None]:
    """The entries whose work has been entered, edited or removed since the preview, each with it."""
    numbered = CatalogueWork.objects.filter(number__in=[each.number for each in entries])
    now = {number: rest for number, *rest in numbered.values_list("number", "pk", "revision")}
    found: dict[int, int | None] = {
        each.pk: now[each.number][0]
        for each in entries
        if each.number in now and now[each.number][1] != each.revision
    }
    if unnumbered := {each.pk: works[each.pk] for each in entries if not each.number}:
        since = CatalogueWork.objects.filter(pk__gt=sheet.newest_work)
        wanted = [
            Wanted("", work.iswc, work.title, [each.identity for each in work.writers])
            for work in unnumbered.values()
        ]
        others = since.exclude(history__batch=sheet.batch)
        for pk, same in zip(unnumbered, find_works(wanted, others), strict=True):
            if same.row or same.error:
                found[pk] = same.row.pk if same.row else None
    return found


@job(UNDO)
def undo_works(turn: Turn, *, sheet_id: int) -> None:
    if sheet := SheetImport.objects.filter(pk=sheet_id, job=turn.job, step=State.UNDOING).first():
        _run(turn, sheet, [_due(turn, sheet).filter(typed__isnull=True)], _take_back)


def _take_back(sheet: SheetImport, entries: Sequence[SheetEntry], by_id: int | None) -> None:
    lock_catalogue(sheet.publisher_id)
    untouched, refreshed = _untouched(sheet, [e.work_id for e in entries if e.work_id])
    history = Revision.objects.filter(
        work__in=untouched, number__in={n - 1 for n in untouched.values()}, is_removal=False
    )
    before = {
        pk: version
        for pk, n, version in history.values_list("work", "number", "version")
        if n == untouched[pk] - 1
    }
    origin = Origin(f"Import of {sheet.name} undone", by_id, timezone.now())
    works = works_in_versions(before.values())
    earlier = {pk: works[version] for pk, version in before.items()}
    with_todays_parties(sheet.publisher_id, [earlier[pk] for pk in refreshed & before.keys()])
    versions = [None if pk in refreshed else version for pk, version in before.items()]
    store_works(
        publisher_id=sheet.publisher_id, works=[*earlier.values()], origin=origin, versions=versions
    )
    derived = CatalogueWork.objects.filter(pk__in=before, chains_are_derived=True)
    mark_outdated(derived, origin.source)  # Agreements may have changed since.
    remove_works(publisher_id=sheet.publisher_id, ids=[*untouched.keys() - before], origin=origin)
    outcomes = [Outcome.UNDONE if each.work_id in untouched else Outcome.LEFT for each in entries]
    rows = [(outcome.value, each.pk) for outcome, each in zip(outcomes, entries, strict=True)]
    update_rows(SheetEntry, ["outcome"], rows)


def _untouched(sheet: SheetImport, ids: Sequence[int]) -> tuple[dict[int, int], set[int]]:
    """The import's revision of each work that nobody has edited since, and those only refreshed.

    A work is untouched again once it says what the import left, as after undoing a later one.
    """
    made = Revision.objects.filter(batch=sheet.batch, work__in=ids)
    steps = {pk: (n, version) for pk, n, version in made.values_list("work", "number", "version")}
    untouched = {pk: n for pk, (n, _) in steps.items()}
    refreshed = set()
    later = Revision.objects.filter(work__in=steps, number__gt=min(untouched.values(), default=0))
    columns = ("work", "number", "version", "batch", "is_removal")
    for pk, n, version, batch, is_removal in later.order_by("number").values_list(*columns):
        if n <= steps[pk][0]:
            continue
        if batch == REFRESH_BATCH:
            refreshed.add(pk)
        elif version == steps[pk][1] and not is_removal:
            untouched[pk] = steps[pk][0]
        else:
            untouched.pop(pk, None)
    return untouched, refreshed
