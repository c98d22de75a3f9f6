"""The first half of a check: from a file to an entry for each work, or to what must be asked."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

from django.conf import settings
from django.db import transaction
from django.db.models import Max

from ingest.formats.sheet.catalogue import headings
from ingest.formats.sheet.catalogue.entries import Layout
from ingest.formats.sheet.catalogue.grouping import Pile
from ingest.formats.sheet.catalogue.questions import Survey
from ingest.formats.sheet.catalogue.template import GUIDE
from ingest.formats.sheet.reading import too_many_rows
from ingest.formats.sheet.rows import Row, Unreadable, printable
from ingest.jobs.running import Turn
from ingest.sheets.files import rows_of
from ingest.sheets.models import SheetEntry, SheetImport
from ingest.sheets.remembering import earlier_answers, remembered_columns
from works.catalogue.models import CatalogueWork
from works.db.bulk import batches, insert_rows

State = SheetImport.State
_EXAMPLES, _ROWS_FOR_EXAMPLES = 3, 200


def layout_of(sheet: SheetImport) -> Layout:
    return Layout(sheet.mapping, {each["key"]: each["answer"] for each in sheet.questions})


def stage(sheet: SheetImport, turn: Turn) -> str:
    """The state that it reaches. `sheet` is changed but not saved. Raises Unreadable."""
    if not sheet.top:
        _find_columns(sheet, turn)
    survey, body = Survey(sheet.headings, sheet.mapping), headings.Body(sheet.top_row)
    with (
        TemporaryDirectory(dir=settings.FILE_UPLOAD_TEMP_DIR) as folder,
        closing(Pile(Path(folder, "rows"))) as pile,
    ):
        if not pile.add(_watched(body.read(rows_of(sheet, turn)), sheet, survey)):
            raise Unreadable("There are no works under the headings.", "Add a row for each.")
        sheet.other_sheets = [printable(name) for name in body.other_sheets if name != GUIDE]
        if not sheet.columns_are_settled:
            return State.COLUMNS
        asked = survey.questions(sheet.answers, has_fractions=headings.is_from_dmp(sheet.headings))
        earlier = earlier_answers(sheet)
        sheet.questions = [  # JSON may lose the order of `options`.
            asdict(each)
            | {"choices": [*each.options.items()], "earlier": earlier.get(each.key, "")}
            for each in asked
        ]
        if not all(each.answer for each in asked):
            return State.QUESTIONS
        sheet.newest_work = CatalogueWork.objects.aggregate(last=Max("pk"))["last"] or 0
        pile.db.set_progress_handler(lambda: turn.report(0), 1_000_000)
        _replace_entries(sheet, pile.works(layout_of(sheet)), turn)
    return State.CHECKING


def _find_columns(sheet: SheetImport, turn: Turn) -> None:
    top = headings.find_headings(rows_of(sheet, turn))
    names = headings.headings_in(top)
    sheet.top = [top.sheet, top.number, names]
    suggested, remembered = headings.suggest(names), remembered_columns(names)
    sheet.columns = remembered or [str(place or "") for place in suggested]
    sheet.columns_are_settled = bool(remembered) or headings.is_recognised(names, suggested)


def _watched(rows: Iterable[Row], sheet: SheetImport, survey: Survey) -> Iterator[Row]:
    sheet.examples = [[] for _ in sheet.columns]
    for count, row in enumerate(rows):
        if count >= settings.SHEET_ROWS:
            raise too_many_rows(settings.SHEET_ROWS)
        if count < _ROWS_FOR_EXAMPLES:
            for found, cell in zip(sheet.examples, row.cells, strict=False):
                if len(found) < _EXAMPLES and (shown := printable(cell.strip())):
                    found += [shown] * (shown not in found)
        survey.note(row)
        yield row


def _replace_entries(sheet: SheetImport, works: Iterable[list[Row]], turn: Turn) -> None:
    earlier = SheetEntry.objects.filter(sheet=sheet)
    while ids := list(earlier.values_list("pk", flat=True)[:2000]):
        with transaction.atomic():
            turn.remember()
            earlier.filter(pk__in=ids).delete()
    blank = dict.fromkeys(("number", "title", "credits"), "")
    same = {"faults": [], "changes": [], "revision": 0, "is_noted": False, "states_chains": False}
    total = 0
    for batch in batches(works, 1000):
        total += len(batch)
        with transaction.atomic():
            turn.remember()
            entries = [(*rows[0][:2], [_without_nuls(row) for row in rows]) for rows in batch]
            outcome = SheetEntry.Outcome.UNCHECKED.value
            insert_rows(
                SheetEntry,
                ("on_sheet", "row", "rows"),
                entries,
                sheet=sheet.pk,
                outcome=outcome,
                **blank,
                **same,
            )
    turn.report(0, total)


def _without_nuls(row: Row) -> Row:
    """PostgreSQL holds none. Another control character stands in, and is reported as such."""
    if "\0" in "".join(row.cells):
        return row._replace(cells=[each.replace("\0", "\x01") for each in row.cells])
    return row
