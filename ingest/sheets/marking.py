"""The sheet as it was sent, with its errors in red and spelt out. Corrected, it can be sent again."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing

from django.conf import settings

from ingest.formats.sheet.catalogue.entries import Fault
from ingest.formats.sheet.catalogue.headings import PROBLEMS, Body
from ingest.formats.sheet.writing import Book, Cell, Marked
from ingest.jobs.running import Turn
from ingest.sheets.files import keep, rows_of, scratch_file
from ingest.sheets.models import SheetEntry, SheetImport


def write_marked(sheet: SheetImport, turn: Turn) -> str:
    """Its path in storage."""
    headings = sheet.headings
    earlier = headings.index(PROBLEMS) if PROBLEMS in headings else None  # It has been back before.
    with scratch_file() as file, closing(sqlite3.connect("")) as db:
        db.execute("CREATE TABLE fault (sheet, row, place, message)")
        db.execute("CREATE INDEX by_row ON fault (sheet, row)")
        db.executemany("INSERT INTO fault VALUES (?, ?, ?, ?)", _errors(sheet, turn))

        def rows() -> Iterator[list[Cell]]:
            for row in Body(sheet.top_row).read(rows_of(sheet, turn)):
                found = "SELECT place, message FROM fault WHERE sheet = ? AND row = ?"
                cells: list[Cell] = [*row.cells, *[""] * (len(headings) - len(row.cells))]
                said = []
                for at, message in db.execute(found, row[:2]):
                    said.append(message if at is None else f"{headings[at]}: {message}")
                    if at is not None:
                        cells[at] = Marked(row.cells[at] if at < len(row.cells) else "")
                kept = (cell for at, cell in enumerate(cells) if at != earlier)
                yield [Marked(" ".join(said)) if said else "", *kept]

        with Book(file, tmpdir=settings.FILE_UPLOAD_TEMP_DIR) as book:
            top = [PROBLEMS, *(each for at, each in enumerate(headings) if at != earlier)]
            book.add_table("Works", top, rows(), typed_as_text=True, widths={PROBLEMS: 70})
        return keep(sheet.publisher_id, file)


def _errors(sheet: SheetImport, turn: Turn) -> Iterator[tuple[object, ...]]:
    wrong, after = sheet.entries.filter(outcome=SheetEntry.Outcome.ERROR).order_by("pk"), 0
    while batch := list(wrong.filter(pk__gt=after).values_list("pk", "faults")[:2000]):
        turn.report(turn.job.done)
        after = batch[-1][0]
        for fault in (Fault(*each) for _, faults in batch for each in faults):
            if fault.is_error:
                yield fault.sheet, fault.row, fault.column, fault.message
