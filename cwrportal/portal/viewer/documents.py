"""A file in the viewer: what it is, its faults, and the list of what it holds."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.converting.forms import TargetForm
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.web import downloads
from cwrportal.web.display.facts import facts_of
from cwrportal.web.display.records import record_name
from cwrportal.web.tenancy import MemberRequest
from ingest.conversions.models import Document, Passage
from ingest.conversions.selectors import documents, passage_at, passages_of, readable_documents
from ingest.conversions.services import keep, remove_document
from ingest.edits.findings import Finding
from ingest.formats import unofficial
from ingest.formats.detect import Format
from ingest.formats.envelope import Envelope
from ingest.formats.json.values import BadJson, from_json

LAST_LINE = 2**31 - 1
_NOT_FACTS = ("cwr_version", "cwr_revision", "batches", "creation_time", "sender_type")


class PassageFilters(ListForm):
    grade = forms.TypedChoiceField(
        required=False, choices=Passage.Grade.choices, coerce=int, empty_value=None
    )
    line = forms.IntegerField(required=False, min_value=1, max_value=LAST_LINE)


def faults_of(document: Document) -> list[Finding]:
    return list(map(Finding.from_plain, document.summary.get("faults", ())))


def _header_facts(document: Document) -> list[tuple[str, str]]:
    try:
        return facts_of(from_json(Envelope, document.summary.get("header", {})), _NOT_FACTS)
    except BadJson:  # It holds control characters. The HDR record shows them.
        return []


def _contents(request: HttpRequest, document: Document, filters: dict[str, Any]) -> dict[str, Any]:
    rows, summary = passages_of(document, filters["q"]), document.summary
    if filters["grade"] is not None:
        rows = rows.filter(grade=filters["grade"])
    page, version = page_of(request, rows, filters, "position"), summary.get("version")
    counts = summary.get("grades", {})
    grades = [(str(n), str(label), counts.get(str(n), 0)) for n, label in Passage.Grade.choices]
    choices = [
        ("", _("All"), summary.get("passages", 0)),
        *(each for each in grades[::-1] if each[2]),
    ]
    return {
        "page": page,
        "rows": [(each, record_name(each.record_type, version)) for each in page.rows],
        "grades": chips(request, "grade", choices),
        "types": [
            (record_name(kind, version), kind, count)
            for kind, count in summary.get("types", {}).items()
        ],
    }


@for_publishers
@require_safe
def document_page(request: MemberRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(readable_documents(), pk=pk)
    filters = PassageFilters(request.GET).read()
    if (line := filters["line"]) and (passage := passage_at(document, line)):
        address = reverse("portal:passage", args=[pk, passage.position])
        return redirect(f"{address}?line={line}#line-{line}")
    keep(document)
    is_unofficial = document.summary.get("format") == Format.UNOFFICIAL
    context = {
        "section": "convert",
        "document": document,
        "job": document.job,
        "facts": _header_facts(document),
        "faults": faults_of(document),
        "unofficial": is_unofficial and f"{unofficial.PROBLEM} {unofficial.FIX}",
        "form": TargetForm(),
    }
    return render(
        request, "portal/viewer/document.html", context | _contents(request, document, filters)
    )


@for_publishers
@require_safe
def download(request: MemberRequest, pk: int) -> FileResponse:
    document = get_object_or_404(readable_documents(), pk=pk)
    return downloads.stored_file(document.path, document.name)


@for_publishers
@require_POST
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    document = get_object_or_404(documents(), pk=pk)
    require_sender(request)
    remove_document(document=document, by=request.membership)
    messages.success(request, _("%(document)s is no longer in this list.") % {"document": document})
    return redirect("portal:converting")
