"""The spreadsheets of works that the portal and the API both take in and hand out."""

from pathlib import PurePath

from django.conf import settings
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404

from cwrportal.web.downloads import stored_file, written_file
from cwrportal.web.uploads import is_plainly_over
from ingest.formats.sheet.catalogue.template import write_template
from ingest.sheets.models import SheetExport, SheetImport


def is_too_large(request: HttpRequest) -> bool:
    return is_plainly_over(request, min(settings.SHEET_SIZE, settings.LIMITS.file_size))


def template(format: str) -> FileResponse:
    return written_file(lambda out: write_template(out, format), f"Works template.{format}")


def marked_sheet(pk: int) -> FileResponse:
    sheet = get_object_or_404(SheetImport.objects.exclude(marked_path=""), pk=pk)
    return stored_file(sheet.marked_path, f"{PurePath(sheet.name).stem} with errors marked.xlsx")


def exported_sheet(pk: int) -> FileResponse:
    export = get_object_or_404(SheetExport.objects.exclude(path=""), pk=pk)
    return stored_file(export.path, export.name)
