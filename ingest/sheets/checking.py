"""The job that takes a sheet as far as its preview, or to the first thing that must be asked."""

from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Count, Min
from django.utils import timezone

from ingest.formats.sheet.catalogue.entries import Fault
from ingest.formats.sheet.rows import Unreadable
from ingest.jobs.running import NotFinished, Refused, Turn, job, start_job
from ingest.sheets.marking import write_marked
from ingest.sheets.models import SheetEntry, SheetImport
from ingest.sheets.previewing import CHECKED, Preview
from ingest.sheets.staging import layout_of, stage
from works.db.bulk import batches, update_rows

CHECK, HELP, BATCH = "sheets.check", "sheets.help", 500
Outcome, State = SheetEntry.Outcome, SheetImport.State


def counts_of(sheet: SheetImport) -> dict[str, int]:
    counts = dict(sheet.entries.values_list("outcome").annotate(Count("pk")).order_by())
    return counts | {"noted": sheet.entries.filter(is_noted=True).count()}


@job(CHECK)
def check(turn: Turn, *, sheet_id: int) -> None:
    sheet = SheetImport.objects.filter(pk=sheet_id, job=turn.job, step=State.CHECKING).first()
    if sheet and not turn.job.result.get("is_staged"):
        _stage(sheet, turn)
    if not sheet or sheet.step != State.CHECKING:
        return
    _check_entries(sheet, turn, "pk")
    _refuse_repeats(sheet, turn)
    sheet.step, sheet.counts, outdated = State.PREVIEW, counts_of(sheet), sheet.marked_path
    sheet.marked_path = write_marked(sheet, turn) if Outcome.ERROR in sheet.counts else ""
    with transaction.atomic():
        turn.remember()
        sheet.save()
    if outdated:
        default_storage.delete(outdated)


@job(HELP)
def help_check(turn: Turn, *, sheet_id: int, check_id: int) -> None:
    """A second worker, if one is free, starts at the other end. The check does not wait for it."""
    if sheet := SheetImport.objects.filter(pk=sheet_id, job=check_id).first():
        _check_entries(sheet, turn, "-pk")


def _stage(sheet: SheetImport, turn: Turn) -> None:
    try:
        sheet.step = stage(sheet, turn)
    except Unreadable as error:
        on, row = error.problem.sheet, error.problem.row
        place = (f'Sheet "{on}", row {row}: ' if on else f"Row {row}: ") if row else ""
        raise Refused(f"{place}{error}") from None
    with transaction.atomic():
        turn.remember(is_staged=True)
        sheet.save()
        if sheet.step == State.CHECKING and turn.job.total > 2 * BATCH:
            asked: dict[str, Any] = {"sheet_id": sheet.pk, "check_id": turn.job.pk}
            start_job(HELP, label=turn.job.label, by=turn.job.member, is_small=False, **asked)


def _check_entries(sheet: SheetImport, turn: Turn, order: str) -> None:
    layout = layout_of(sheet)
    unchecked = sheet.entries.filter(outcome=Outcome.UNCHECKED, sheet__job=sheet.job_id)
    while batch := list(unchecked.order_by(order).values_list("pk", "rows")[:BATCH]):
        if turn.is_over:
            raise NotFinished
        rows = Preview(sheet, layout, batch, timezone.localdate()).rows()
        with transaction.atomic():
            mine = unchecked.filter(pk__in=[pk for pk, _ in batch]).order_by("pk")
            due = set(mine.select_for_update(of=["self"]).values_list("pk", flat=True))
            update_rows(SheetEntry, CHECKED, [row for row in rows if row[-1] in due])
            turn.remember()
        turn.report(max(turn.job.total - unchecked.count(), 0))


def _refuse_repeats(sheet: SheetImport, turn: Turn) -> None:
    """Of the entries that are taken for one work of the catalogue, only the first is."""
    matched = sheet.entries.filter(work__isnull=False)
    repeats = matched.values_list("work").annotate(n=Count("pk"), first=Min("pk")).filter(n__gt=1)
    for some in batches(list(repeats.order_by()), BATCH):
        firsts = matched.filter(pk__in=[first for *_, first in some])
        rows: dict[int | None, int] = dict(firsts.values_list("work", "row"))
        later = matched.filter(work__in=rows).exclude(pk__in=firsts).defer("typed", "changes")
        refused: list[tuple[object, ...]] = []
        for entry in later:
            message = (
                f"Row {rows[entry.work_id]} is work {entry.number}, and so is this. "
                "Remove one or, if this is another work, give it a work number of its own."
            )
            faults = [Fault(entry.on_sheet, entry.row, None, "", message), *entry.faults]
            refused.append((Outcome.ERROR.value, faults, [], None, None, entry.pk))
        with transaction.atomic():
            turn.remember()
            update_rows(SheetEntry, ("outcome", "faults", "changes", "typed", "work"), refused)
