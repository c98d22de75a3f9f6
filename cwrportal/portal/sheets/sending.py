"""Where a spreadsheet is sent, and the list of those sent before."""

from typing import cast

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, is_htmx, require_sender
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.portal.responses import go_to
from cwrportal.web import sheets
from cwrportal.web.tenancy import MemberRequest
from ingest.formats.sheet.writing import SheetFormat
from ingest.sheets.selectors import lacks_own_societies, sheet_imports
from ingest.sheets.services import IsCwr, receive_sheet, too_large
from works.tenants.errors import Invalid


class FormatQuery(ListForm):
    form = forms.ChoiceField(required=False, choices=[(each, each) for each in SheetFormat])


def _list_page(request: MemberRequest, problem: str = "", status: int = 200) -> HttpResponse:
    if problem and is_htmx(request):
        return render(request, "portal/upload_problem.html", {"problem": problem}, status=status)
    rows = sheet_imports().defer("top", "examples", "columns", "questions")
    context = {
        "section": "catalogue",
        "page": page_of(request, rows, ListForm(request.GET).read()),
        "problem": problem,
        "size_limit": settings.SHEET_SIZE,
        "row_limit": settings.SHEET_ROWS,
        "too_large": too_large(),
        "lacks_societies": lacks_own_societies(request.membership.tenant_id),
    }
    return render(request, "portal/sheets/imports.html", context, status=status)


@for_publishers
@require_safe
def import_list(request: MemberRequest) -> HttpResponse:
    return _list_page(request)


@csrf_exempt  # The middleware would read the body before its size was known.
@for_publishers
def upload(request: MemberRequest) -> HttpResponseBase:
    require_sender(request)
    if sheets.is_too_large(request):
        return _list_page(request, too_large(), 413)
    return cast("HttpResponseBase", csrf_protect(_take_file)(request))


@require_POST
def _take_file(request: MemberRequest) -> HttpResponse:
    if not (files := request.FILES.getlist("file")):
        return _list_page(request, _("Choose a spreadsheet."), 422)
    try:
        sheet = receive_sheet(file=files[0], by=request.membership, at=timezone.now())
    except IsCwr:
        messages.info(request, _("That is a CWR file, not a spreadsheet. Import it here instead."))
        url = reverse("portal:import_cwr")
    except Invalid as invalid:
        return _list_page(request, str(invalid), 422)
    else:
        url = reverse("portal:import", args=[sheet.pk])
    return go_to(request, url)


@for_publishers
@require_safe
def template(request: MemberRequest) -> FileResponse:
    return sheets.template(FormatQuery(request.GET).read()["form"] or SheetFormat.XLSX)
