"""One transaction in the viewer: as a work to read, and record by record."""

from typing import Any, NamedTuple

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, Page, address, chips
from cwrportal.portal.viewer.documents import LAST_LINE, faults_of
from cwrportal.web.display.facts import affiliation
from cwrportal.web.display.records import ShownRecord, record_name, shown_record
from cwrportal.web.tenancy import MemberRequest
from ingest.conversions.blocks import entry_of
from ingest.conversions.models import Document, Passage
from ingest.conversions.selectors import passages_of, readable_documents
from ingest.convert.entries import Entry
from ingest.convert.parts import Part, parts_of
from ingest.edits.findings import Finding
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.records import Acknowledgement, Message
from ingest.formats.cwr.transaction import read_records
from ingest.formats.cwr.versions import V22, Version
from ingest.formats.detect import Format
from works.domain.recipients import as_stated_for, recipients_named
from works.domain.work import Work

RECORDS_ON_A_PAGE = 60
_INSIDE_AN_ACK = {"EXC": _("The existing work that it conflicts with"), "ISA": _("The ISWC given")}


class Place(ListForm):
    line = forms.IntegerField(required=False, min_value=1, max_value=LAST_LINE)
    society = forms.CharField(required=False, max_length=4)


class Shown(NamedTuple):
    heading: StrOrPromise
    work: Work | None
    agreement: Any


def _version_of(document: Document, entry: Entry) -> Version | None:
    """None for the unofficial layout. A line outside any transaction goes by its file."""
    if entry.version or document.summary.get("format") != Format.CWR:
        return entry.version
    return Version(document.summary.get("version") or V22)


def _readable(request: HttpRequest, entry: Entry, society: str) -> dict[str, Any]:
    parts = [Part(entry.transaction_type, entry.value)] if entry.value else []
    answers = []
    if entry.version:
        raw = RawTransaction(entry.line, entry.lines, entry.version)
        parts = parts_of(raw)
        answers = read_records(raw) if raw.record_type == "ACK" else []
    shown, named = [], set()
    for kind, value in parts:
        heading = _INSIDE_AN_ACK.get(kind, gettext("As the society repeats it")) if answers else ""
        if isinstance(value, Work):
            named.update(recipients_named(value))
            shown.append(Shown(heading, as_stated_for(value, society), None))
        else:
            shown.append(Shown(heading, None, value))
    views = [
        ("", gettext("For every society")),
        *((c, gettext("For %(society)s") % {"society": affiliation(c)}) for c in sorted(named)),
    ]
    return {
        "parts": shown,
        "views": chips(request, "society", views) if named else [],
        "answer": next((each for each in answers if isinstance(each, Acknowledgement)), None),
        "remarks": [each for each in answers if isinstance(each, Message)][:RECORDS_ON_A_PAGE],
    }


def _records(
    request: HttpRequest, entry: Entry, version: Version | None, findings: list[Finding], line: int
) -> dict[str, Any]:
    offset = min(max(line - entry.line, 0), max(len(entry.lines) - 1, 0))
    first = entry.line + offset - offset % RECORDS_ON_A_PAGE
    texts = entry.lines[first - entry.line :][:RECORDS_ON_A_PAGE]
    records: list[ShownRecord] = [
        shown_record(n, text, version, [each for each in findings if each.line == n])
        for n, text in enumerate(texts, first)
    ]
    after = first + RECORDS_ON_A_PAGE
    return {
        "records": records,
        "page": Page(
            [],
            address(request, line=first - RECORDS_ON_A_PAGE) if first > entry.line else "",
            address(request, line=after) if after < entry.line + len(entry.lines) else "",
        ),
    }


@for_publishers
@require_safe
def passage_page(request: MemberRequest, pk: int, position: int) -> HttpResponse:
    document = get_object_or_404(readable_documents(), pk=pk)
    passage = get_object_or_404(passages_of(document), position=position)
    place, entry = Place(request.GET).read(), entry_of(document, passage)
    within = range(entry.line, entry.line + len(entry.lines))
    findings = entry.findings + [each for each in faults_of(document) if each.line in within]
    following = passages_of(document).filter(position__gt=position).order_by("position")
    graded = following.filter(grade__in=(Passage.Grade.NOTED, Passage.Grade.REJECTED))
    version = _version_of(document, entry)
    context = {
        "section": "convert",
        "document": document,
        "passage": passage,
        "kind": record_name(passage.record_type, version),
        "entry": entry,
        "findings": sorted(findings, key=lambda each: each.severity.rank),
        "line": place["line"],
        "has_next": position < document.summary.get("passages", 0),
        "next_finding": graded.values_list("position", flat=True).first(),
    }
    context |= _readable(request, entry, place["society"])
    context |= _records(request, entry, version, findings, place["line"] or 0)
    return render(request, "portal/viewer/passage.html", context)
