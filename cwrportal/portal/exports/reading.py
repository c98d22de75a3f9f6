"""The list of exports, one export's works and findings, and its downloads."""

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.exports.showing import changed_among, noun_for, shown, summary
from cwrportal.portal.lists import ListForm, address, chips, page_of
from cwrportal.web import downloads
from cwrportal.web.tenancy import MemberRequest
from ingest.sending.models import ExportItem
from ingest.sending.recipients import recipients
from ingest.sending.selectors import exports, items_of, sent_exports, write_findings
from works.catalogue.selectors import catalogue_works

EDITS_SHOWN = 10


class ExportFilters(ListForm):
    to = forms.CharField(required=False, max_length=4)


class ItemFilters(ListForm):
    outcome = forms.ChoiceField(required=False, choices=ExportItem.Outcome.choices)
    edit = forms.RegexField(r"^[A-Za-z0-9-]{1,20}$", required=False)


@for_publishers
@require_safe
def export_list(request: MemberRequest) -> HttpResponse:
    filters, rows = ExportFilters(request.GET).read(), exports()
    if filters["to"]:
        rows = rows.filter(recipient__code=filters["to"])
    if filters["q"]:
        rows = rows.filter(name__icontains=filters["q"])
    page, mine = page_of(request, rows, filters), recipients()
    choices = [("", _("All recipients")), *((each.code, each.name) for each in mine)]
    context = {
        "section": "send",
        "page": page,
        "rows": [summary(each) for each in page.rows],
        "recipients": chips(request, "to", choices) if len(mine) > 1 else [],
        "is_filtered": any(filters.values()),
        "has_works": catalogue_works().exists(),
    }
    return render(request, "portal/exports/list.html", context)


@for_publishers
@require_safe
def export_page(request: MemberRequest, pk: int) -> HttpResponse:
    export, filters = get_object_or_404(exports(), pk=pk), ItemFilters(request.GET).read()
    items = items_of(export, outcome=filters["outcome"], edit=filters["edit"], q=filters["q"])
    page = page_of(request, items, filters, order="pk")
    outcomes = [
        (value, str(label), export.outcomes[value])
        for value, label in reversed(ExportItem.Outcome.choices)
        if value in export.outcomes
    ]
    commonest = sorted(export.edit_counts.items(), key=lambda each: -each[1])[:EDITS_SHOWN]
    context = shown(export) | {
        "section": "send",
        "page": page,
        "rows": [(each, noun_for(export, each.record_type)) for each in page.rows],
        "outcomes": chips(request, "outcome", [("", _("All")), *outcomes]),
        "edits": [(edit, n, address(request, edit=edit, outcome="")) for edit, n in commonest],
        "edit": filters["edit"],
        "since_changed": changed_among(page.rows),
        "is_filtered": any(filters.values()),
    }
    return render(request, "portal/exports/export.html", context)


@for_publishers
@require_safe
def export_file(request: MemberRequest, pk: int) -> FileResponse:
    export = get_object_or_404(sent_exports(), pk=pk)
    return downloads.stored_file(export.path, export.name)


@for_publishers
@require_safe
def findings_sheet(request: MemberRequest, pk: int) -> FileResponse:
    export = get_object_or_404(exports(), pk=pk)
    name = f"Findings for {export.recipient.code}.xlsx"
    return downloads.written_file(lambda out: write_findings(export, out), name)
