"""The empty sheet that a publisher fills in."""

from typing import IO

from ingest.formats.sheet.catalogue.showing import template_places
from ingest.formats.sheet.writing import Book, SheetFormat, write_sheet
from works.domain.codes import code_table

GUIDE = "How to fill it in"


def _guide() -> list[tuple[str, str]]:
    roles = ", ".join(f"{k} ({meaning})" for k, meaning in code_table("writer_designation").items())
    return [
        ("Each row", "One work. Remove the columns that you do not need."),
        ("More writers", 'Add "Writer 5 last name" and so on. Recordings and titles go on alike.'),
        ("Work number", "Your own, up to 14 characters. Leave it blank to be given one."),
        ("Names and titles", "As they are written, in any script."),
        ("Role", roles),
        ("Share", "The writer's part of the whole work, such as 50%. A work's shares total 100%."),
        ("Controlled", "Yes if you publish that writer. Publishers follow from your agreements."),
        ("Society", "Its name or code, such as PRS or 052."),
        ("Duration", "Minutes and seconds, such as 3:30."),
        ("Date", "Such as 2025-01-31."),
    ]


def write_template(out: IO[bytes], format: str) -> None:
    headings = [place.heading for place in template_places()]
    if format == SheetFormat.CSV:
        write_sheet(out, headings, [], format=format)
        return
    with Book(out) as book:
        book.add_table("Works", headings, [], typed_as_text=True)
        book.add_table(GUIDE, {"What": 20, GUIDE: 150}, _guide())
