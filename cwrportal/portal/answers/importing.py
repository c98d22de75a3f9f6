"""Importing an outside society's answers, or the works in a CWR file."""

from typing import Any, cast

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_http_methods, require_safe

from cwrportal.portal.access import for_publishers, is_htmx, require_sender
from cwrportal.portal.agreements.fields import society_choices
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.portal.responses import first_error, go_to
from cwrportal.web.display.imports import badge_of_fate, badge_of_import, counted
from cwrportal.web.display.standings import badge_of_code
from cwrportal.web.tenancy import MemberRequest
from cwrportal.web.uploads import UploadTooLarge
from ingest.answers.models import TO_LOOK_AT, Fate, FileImport
from ingest.answers.receiving import receive_answers, receive_works
from ingest.answers.selectors import file_imports, items_like
from ingest.pipeline.receiving import TooLarge
from works.tenants.errors import Invalid

Kind = FileImport.Kind


class FileForm(forms.Form):
    file = forms.FileField(
        allow_empty_file=True,  # The reader says what to do about it.
        error_messages={"required": _("Choose a file to import.")},
    )


class AnswersForm(FileForm):
    society = forms.ChoiceField(
        label=_("From"),
        required=False,
        choices=lambda: society_choices(gettext("As the file says")),
        help_text=_("Choose the society only if the file comes from a hub, or does not say."),
    )


class WorksForm(FileForm):
    replaces = forms.BooleanField(required=False, widget=forms.CheckboxInput({"role": "switch"}))


_FORMS: dict[str, type[FileForm]] = {Kind.ANSWERS: AnswersForm, Kind.WORKS: WorksForm}


@csrf_exempt  # The middleware would read the body, and meet UploadTooLarge, before we could.
@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def import_file(request: MemberRequest, kind: str) -> HttpResponseBase:
    if request.method != "POST":
        return _page(request, kind)
    require_sender(request)
    try:
        return cast("HttpResponseBase", csrf_protect(_take_file)(request, kind))
    except (UploadTooLarge, TooLarge) as error:
        return _page(request, kind, problem=str(error), status=413)


def _take_file(request: MemberRequest, kind: str) -> HttpResponse:
    form = _FORMS[kind](request.POST, request.FILES)
    if not form.is_valid():
        return _page(request, kind, form, first_error(form), 422)
    given: dict[str, Any] = form.cleaned_data | {"by": request.membership, "at": timezone.now()}
    try:
        imported, is_new = (
            receive_answers(**given) if kind == Kind.ANSWERS else (receive_works(**given), True)
        )
    except Invalid as refusal:
        return _page(request, kind, form, str(refusal), 422)
    if not is_new:
        messages.info(
            request, gettext("This file was imported before. Nothing in it is taken twice.")
        )
    url = reverse("portal:file_import", args=[imported.pk])
    return go_to(request, url)


def _page(
    request: MemberRequest,
    kind: str,
    form: FileForm | None = None,
    problem: str = "",
    status: int = 200,
) -> HttpResponse:
    if problem and is_htmx(request):  # The form stays as it is, and so keeps the chosen file.
        return render(request, "portal/upload_problem.html", {"problem": problem}, status=status)
    page = page_of(request, file_imports().filter(kind=kind), ListForm(request.GET).read())
    context = {
        "section": "board" if kind == Kind.ANSWERS else "catalogue",
        "is_answers": kind == Kind.ANSWERS,
        "form": form or _FORMS[kind](),
        "problem": problem,
        "limits": settings.LIMITS,
        "too_large": str(TooLarge()),
        "page": page,
        "rows": [(each, badge_of_import(each)) for each in page.rows],
    }
    return render(request, "portal/answers/import.html", context, status=status)


class ItemFilters(ListForm):
    fate = forms.ChoiceField(required=False, choices=Fate.choices)


@for_publishers
@require_safe
def import_page(request: MemberRequest, pk: int) -> HttpResponse:
    imported = get_object_or_404(file_imports(), pk=pk)
    filters = ItemFilters(request.GET).read()
    items = items_like(imported, fate=filters["fate"], text=filters["q"])
    page = page_of(request, items, filters, order="pk")
    fates = sorted((f for f in Fate if imported.fates.get(f)), key=lambda f: f not in TO_LOOK_AT)
    choices = [(fate.value, str(fate.label), imported.fates[fate]) for fate in fates]
    context = {
        "section": "board" if imported.kind == Kind.ANSWERS else "catalogue",
        "is_answers": imported.kind == Kind.ANSWERS,
        "imported": imported,
        "job": imported.job,
        "badge": badge_of_import(imported),
        "counts": counted(imported),
        "total": sum(imported.fates.values()),
        "fates": chips(
            request, "fate", [("", gettext("All"), sum(imported.fates.values())), *choices]
        ),
        "page": page,
        "rows": [
            (item, item.status and badge_of_code(item.status, imported.is_v30), badge_of_fate(item))
            for item in page.rows
        ],
    }
    return render(request, "portal/answers/imported.html", context)
