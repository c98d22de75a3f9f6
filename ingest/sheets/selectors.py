from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ingest.formats.sheet.catalogue.entries import Fault
from ingest.formats.sheet.catalogue.headings import PROBLEMS
from ingest.sheets.models import SheetEntry, SheetImport
from works.catalogue.locks import catalogue_of

NOTED = "noted"


class PlacedFault(NamedTuple):
    sheet: str
    row: int
    column: str  # Its letters.
    heading: str
    value: str
    message: str
    is_error: bool
    edit: str


def sheet_imports() -> QuerySet[SheetImport]:
    return SheetImport.objects.select_related("job", "by")


def entries_of(sheet: SheetImport, outcome: str = "") -> QuerySet[SheetEntry]:
    """None until there is a preview."""
    entries = sheet.entries.defer("rows", "typed")
    if not has_a_preview(sheet):
        return entries.none()
    if outcome == NOTED:
        return entries.filter(is_noted=True)
    return entries.filter(outcome=outcome) if outcome else entries


def has_a_preview(sheet: SheetImport) -> bool:
    states = SheetImport.State
    return sheet.step not in (states.CHECKING, states.COLUMNS, states.QUESTIONS)


def column_letters(at: int) -> str:
    return (column_letters(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def faults_in(entry: SheetEntry, headings: list[str]) -> list[PlacedFault]:
    def placed(fault: Fault) -> PlacedFault:
        at = fault.column
        column = ("", "") if at is None else (column_letters(at), headings[at])
        return PlacedFault(
            fault.sheet, fault.row, *column, fault.value, fault.message, fault.is_error, fault.edit
        )

    return [placed(Fault(*each)) for each in entry.faults]


def unread_columns(sheet: SheetImport) -> list[str]:
    """Those that have something in them, or a heading."""
    columns = zip(sheet.headings, sheet.columns, sheet.examples, strict=False)
    return [
        heading or _("Column %(at)s") % {"at": column_letters(at)}
        for at, (heading, place, cells) in enumerate(columns)
        if not place and (heading or cells) and heading != PROBLEMS
    ]


def lacks_own_societies(publisher_id: int) -> bool:
    """Until the publisher has said which it belongs to, every derived chain is short of them."""
    own = catalogue_of(publisher_id).own_party
    return not (own and own.pr_society)
