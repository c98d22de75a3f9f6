"""What a conversion made, and all that it lost or derived."""

from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from cwrportal.portal.access import for_publishers
from cwrportal.web import downloads
from cwrportal.web.tenancy import MemberRequest
from ingest.conversions.selectors import conversions, finished_conversions, readable_documents
from ingest.conversions.services import keep
from ingest.convert.notes import Kind

_ABOUT = {
    Kind.LEFT_OUT: ("bad", _("These are not in the new file. Correct them, and convert it again.")),
    Kind.FAULT: (
        "bad",
        _("The source fails these edits. Check that the new one says what you mean."),
    ),
    Kind.MISSING: ("warn", _("A society will want these. Add them before you send the new file.")),
    Kind.DERIVED: ("warn", _("The source did not state these. Check them before you send it.")),
    Kind.LOST: ("info", _("The new format has no place for these. Keep the source.")),
    Kind.CHANGED: ("quiet", _("These say the same thing in another way.")),
}


class Section(NamedTuple):
    label: str
    tone: str
    advice: StrOrPromise
    topics: list[dict[str, Any]]


def _verdict(report: dict[str, Any]) -> tuple[str, str]:
    kinds = {topic["kind"] for topic in report["topics"]}
    if kinds & {Kind.LEFT_OUT, Kind.FAULT}:
        return "bad", gettext("Converted, but the source has faults")
    if Kind.MISSING in kinds:
        return "warn", gettext("Converted, but not yet ready to send")
    if Kind.DERIVED in kinds:
        return "warn", gettext("Converted: check what was derived")
    if Kind.LOST in kinds:
        return "good", gettext("Converted, with some losses")
    return "good", gettext("Converted with no loss")


@for_publishers
@require_safe
def conversion_page(request: MemberRequest, pk: int) -> HttpResponse:
    conversion = get_object_or_404(conversions(), pk=pk)
    keep(conversion.result)
    context: dict[str, Any] = {
        "section": "convert",
        "conversion": conversion,
        "job": conversion.job,
        "source": readable_documents().filter(pk=conversion.source_id or 0).first(),
    }
    if report := conversion.report:
        context["report"], (context["tone"], context["headline"]) = report, _verdict(report)
        context["sections"] = [
            Section(Kind(kind).label, *_ABOUT[Kind(kind)], list(topics))
            for kind, topics in groupby(report["topics"], itemgetter("kind"))
        ]
    return render(request, "portal/converting/conversion.html", context)


@for_publishers
@require_safe
def notes(request: MemberRequest, pk: int) -> FileResponse:
    return downloads.conversion_notes(get_object_or_404(finished_conversions(), pk=pk))
