"""One import: its questions, its preview, and what became of it."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.web import sheets
from cwrportal.web.tenancy import MemberRequest
from ingest.sheets import selectors, services
from ingest.sheets.models import SheetEntry, SheetImport
from works.tenants.errors import AlreadyDecided, Invalid

Outcome = SheetEntry.Outcome
_SHOWN = {
    Outcome.ERROR.value: _("With errors"),
    **{
        each.value: each.label for each in Outcome if each not in (Outcome.ERROR, Outcome.UNCHECKED)
    },
    selectors.NOTED: _("With notes"),
}
_TONES = {"error": "bad", "new": "good", "changed": "info", "skipped": "warn", "left": "warn"}
_ACTIONS: dict[str, Callable[..., object]] = {
    "import": services.import_sheet,
    "undo": services.undo_import,
    "resume": services.resume,
    "discard": services.discard,
}


class EntryQuery(ListForm):
    show = forms.ChoiceField(required=False, choices=list(_SHOWN.items()))


@for_publishers
@require_safe
def import_page(request: MemberRequest, pk: int) -> HttpResponse:
    sheet = get_object_or_404(selectors.sheet_imports(), pk=pk)
    if sheet.state == SheetImport.State.COLUMNS and request.membership.may_send:
        return redirect("portal:import_columns", pk)
    filters, counts, headings = EntryQuery(request.GET).read(), sheet.counts, sheet.headings
    page = page_of(request, selectors.entries_of(sheet, filters["show"]), filters, order="pk")
    total = sum(count for name, count in counts.items() if name != selectors.NOTED)
    shown = [(name, label, counts[name]) for name, label in _SHOWN.items() if counts.get(name)]
    context = {
        "section": "catalogue",
        "sheet": sheet,
        "job": sheet.job,
        "counts": counts,
        "due": counts.get(Outcome.NEW, 0) + counts.get(Outcome.CHANGED, 0),
        "page": page,
        "entries": [
            (each, _TONES.get(each.outcome, "quiet"), selectors.faults_in(each, headings))
            for each in page.rows
        ],
        "shown": chips(request, "show", [("", gettext("All"), total), *shown]),
        "unread_columns": selectors.unread_columns(sheet),
        "may_discard": services.may_discard(sheet),
        "lacks_societies": selectors.lacks_own_societies(sheet.publisher_id),
    }
    return render(request, "portal/sheets/import.html", context)


@for_publishers
@require_POST
def answer(request: MemberRequest, pk: int) -> HttpResponse:
    sheet = get_object_or_404(selectors.sheet_imports(), pk=pk)
    require_sender(request)
    keys = (each["key"] for each in sheet.questions)
    answers = {key: str(request.POST[key]) for key in keys if key in request.POST}
    try:
        services.answer_questions(sheet=sheet, answers=answers, by=request.membership)
    except (Invalid, AlreadyDecided) as refusal:
        messages.error(request, str(refusal))
    return redirect("portal:import", pk)


@for_publishers
@require_POST
def act(request: MemberRequest, pk: int) -> HttpResponse:
    sheet = get_object_or_404(selectors.sheet_imports(), pk=pk)
    require_sender(request)
    if (action := request.POST.get("action")) not in _ACTIONS:
        raise BadRequest(gettext("Use one of the buttons on the import's page."))
    try:
        _ACTIONS[action](sheet=sheet, by=request.membership)
    except AlreadyDecided as refusal:
        messages.error(request, str(refusal))
    else:
        if action == "discard":
            messages.success(
                request,
                gettext("%(sheet)s was discarded. The catalogue is as it was.") % {"sheet": sheet},
            )
            return redirect("portal:imports")
    return redirect("portal:import", pk)


@for_publishers
@require_safe
def marked(request: MemberRequest, pk: int) -> FileResponse:
    return sheets.marked_sheet(pk)
