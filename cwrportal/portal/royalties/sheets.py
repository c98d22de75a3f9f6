"""A view of statements as a spreadsheet: at once if it is small, or else by a job."""

from django import forms
from django.core.exceptions import BadRequest
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.royalties.queries import ScopeForm, scope_in
from cwrportal.web.downloads import stored_file, written_file
from cwrportal.web.tenancy import MemberRequest
from ingest.formats.sheet.writing import SheetFormat
from ingest.jobs.models import Job
from ingest.statements.sheets import Content, Sheet, path_of, sheet_jobs, start_sheet


class SheetForm(ScopeForm):
    content = forms.ChoiceField(choices=Content.choices)
    form = forms.ChoiceField(choices=[(each.value, each.value) for each in SheetFormat])


@for_publishers
@require_POST
def make(request: MemberRequest) -> HttpResponseBase:
    given = SheetForm(request.POST).read()
    if given["content"] == Content.TOTALS and not given["by"]:
        raise BadRequest(_("Choose what to total by, on the statement's page."))
    sheet = Sheet(
        scope=scope_in(given), **{n: given[n] for n in ("content", "by", "value", "form")}
    )
    if sheet.is_small:
        return written_file(sheet.write, sheet.name)
    return redirect("portal:royalty_sheet", start_sheet(sheet, by=request.membership).pk)


@for_publishers
@require_safe
def sheet_page(request: MemberRequest, pk: int) -> HttpResponseBase:
    job = get_object_or_404(sheet_jobs(), pk=pk)
    if job.state == Job.State.DONE and "download" in request.GET:
        return stored_file(path_of(job), job.result["name"])
    return render(request, "portal/royalties/sheet.html", {"section": "royalties", "job": job})
