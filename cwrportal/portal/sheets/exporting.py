"""The catalogue, or a choice from it, as a spreadsheet."""

from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.catalogue.choosing import choice_in
from cwrportal.portal.sheets.sending import FormatQuery
from cwrportal.web import sheets
from cwrportal.web.downloads import written_file
from cwrportal.web.tenancy import MemberRequest
from ingest.formats.sheet.writing import SheetFormat
from ingest.sheets import exporting
from ingest.sheets.models import SheetExport
from works.db.counting import counted


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def export_page(request: MemberRequest) -> HttpResponseBase:
    choice, by, now = choice_in(request.GET), request.membership, timezone.now()
    count = counted(choice.works())
    if request.method != "POST":
        return render(
            request, "portal/sheets/export.html", {"section": "catalogue", "count": count}
        )
    format = FormatQuery(request.POST).read()["form"] or SheetFormat.XLSX
    if count <= exporting.MOST_AT_ONCE:
        name = exporting.export_name(by, format, now)
        return written_file(lambda out: exporting.write_works(out, choice.works(), format), name)
    return redirect(
        "portal:sheet", exporting.start_export(choice=choice, format=format, by=by, at=now).pk
    )


@for_publishers
@require_safe
def sheet_page(request: MemberRequest, pk: int) -> HttpResponse:
    export = get_object_or_404(SheetExport.objects.select_related("job"), pk=pk)
    context = {
        "section": "catalogue",
        "export": export,
        "job": export.job,
        "days": exporting.DAYS_KEPT,
    }
    return render(request, "portal/sheets/sheet.html", context)


@for_publishers
@require_safe
def sheet_file(request: MemberRequest, pk: int) -> FileResponse:
    return sheets.exported_sheet(pk)
