"""The job that takes a sheet as far as its preview, or to the first thing that must be asked."""

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Count
from django.utils import timezone

from ingest.formats.sheet.rows import Unreadable
from ingest.jobs.running import NotFinished, Refused, Turn, job
from ingest.sheets.marking import write_marked
from ingest.sheets.models import SheetEntry, SheetImport
from ingest.sheets.previewing import CHECKED, Preview
from ingest.sheets.staging import layout_of, stage
from works.db.bulk import update_rows

CHECK, BATCH = "sheets.check", 500
Outcome, State = SheetEntry.Outcome, SheetImport.State


def counts_of(sheet: SheetImport) -> dict[str, int]:
    counts = dict(sheet.entries.values_list("outcome").annotate(Count("pk")).order_by())
    return counts | {"noted": sheet.entries.filter(is_noted=True).count()}


@job(CHECK)
def check(turn: Turn, *, sheet_id: int) -> None:
    sheet = SheetImport.objects.filter(pk=sheet_id, job=turn.job, step=State.CHECKING).first()
    if not sheet:
        return
    if not turn.job.result.get("is_staged"):
        try:
            sheet.step = stage(sheet, turn)
        except Unreadable as error:
            on, row = error.problem.sheet, error.problem.row
            place = (f'Sheet "{on}", row {row}: ' if on else f"Row {row}: ") if row else ""
            raise Refused(f"{place}{error}") from None
        with transaction.atomic():
            turn.remember(is_staged=True)
            sheet.save()
        if sheet.step != State.CHECKING:
            return
    layout = layout_of(sheet)
    unchecked = sheet.entries.filter(outcome=Outcome.UNCHECKED).order_by("pk")
    while batch := list(unchecked.values_list("pk", "rows")[:BATCH]):
        if turn.is_over:
            raise NotFinished
        rows = Preview(sheet, layout, batch, timezone.localdate()).rows()
        with transaction.atomic():
            turn.job.done += len(rows)
            turn.remember()
            update_rows(SheetEntry, CHECKED, rows)
    sheet.step, sheet.counts = State.PREVIEW, counts_of(sheet)
    outdated = sheet.marked_path
    sheet.marked_path = write_marked(sheet, turn) if Outcome.ERROR in sheet.counts else ""
    with transaction.atomic():
        turn.remember()
        sheet.save()
    if outdated:
        default_storage.delete(outdated)
