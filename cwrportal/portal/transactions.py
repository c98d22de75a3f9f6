"""A file's transactions: the list on its page, and a page for each."""

from typing import Any, NamedTuple

from django import forms
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.fixing import ReplyForm
from cwrportal.portal.lists import ListForm, address, chips, page_of
from cwrportal.web.display.outcomes import badge_of_status
from cwrportal.web.display.own_cases import open_case_by_claim, rows_of
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.findings import Finding, Severity
from ingest.review.for_publishers import with_notes
from ingest.uploads.chunks import as_sent
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import (
    file_findings,
    findings_by_result,
    rejections_around,
    results_matching,
    submissions,
    with_finding,
)
from works.catalogue.selectors import catalogue_works
from works.conflicts.selectors import cases_of
from works.domain.statuses import Status

FINDINGS_IN_A_ROW = 3
UNNUMBERED = "unnumbered"  # Stands in an address for the warnings that no edit covers.


class TransactionFilters(ListForm):
    status = forms.ChoiceField(required=False, choices=[(each, each) for each in Status])
    edit = forms.CharField(required=False, max_length=40)
    severity = forms.ChoiceField(required=False, choices=[(each, each) for each in Severity])


class Row(NamedTuple):
    result: TransactionResult
    findings: list[Finding]
    more: int
    rejected_around: list[Finding]
    case_id: int | None


def _filtered(submission: Submission, filters: dict[str, Any]) -> QuerySet[TransactionResult]:
    results = TransactionResult.objects.filter(submission=submission)
    results = results.annotate(given_iswc=F("iswc_request__iswc"))
    if filters["status"]:
        results = results.filter(status=filters["status"])
    if like := {name: filters[name] for name in ("edit", "severity") if filters[name]}:
        if filters["edit"] == UNNUMBERED:
            like["edit"] = ""
        results = with_finding(results, submission, **like)
    if text := filters["q"]:
        results = results_matching(results, text)
    return results


def transaction_list(
    request: HttpRequest, submission: Submission, of_the_file: list[Finding]
) -> dict[str, Any]:
    filters = TransactionFilters(request.GET).read()
    page = page_of(request, _filtered(submission, filters), filters, "position")
    found = findings_by_result(result.pk for result in page.rows)
    cases = open_case_by_claim(each.claim_id for each in page.rows if each.claim_id)
    rows = []
    for result in page.rows:
        # What was asked for comes first, and then the harshest.
        own = sorted(found[result.pk], key=lambda f: (f.edit != filters["edit"], f.severity.rank))
        more = len(own[FINDINGS_IN_A_ROW:]) + result.omitted_findings
        around = rejections_around(result.group, submission, of_the_file)
        case_id = cases.get(result.claim_id or 0)
        rows.append(Row(result, own[:FINDINGS_IN_A_ROW], more, around, case_id))
    statuses = [
        (status.value, badge_of_status(status, submission.check_only).label, count)
        for status, count in submission.status_counts
    ]
    everything = ("", _("All"), sum(submission.counts.values()))
    return {
        "page": page,
        "rows": rows,
        "filters": filters,
        "statuses": chips(request, "status", [everything, *statuses]),
        "without_edit": address(request, edit="", severity=""),
        "unnumbered": UNNUMBERED,
    }


@for_publishers
@require_safe
def transaction_page(request: MemberRequest, pk: int, number: int) -> HttpResponse:
    """`number` counts from 1, in the order of the file."""
    submission = get_object_or_404(submissions(), pk=pk)
    results = TransactionResult.objects.select_related("agreement_version", "claim")
    result = get_object_or_404(results, submission=submission, position=number - 1)
    cases = list(cases_of(result.claim)) if result.claim else []
    context = {
        "section": "files",
        "submission": submission,
        "result": result,
        "number": number,
        "own_work": result.record_type != "AGR"
        and catalogue_works().filter(number=result.number).first(),
        "cases": rows_of(cases, request.membership.tenant),
        "has_next": number < sum(submission.counts.values()),
        "failures": [
            (failure, notes, ReplyForm(auto_id=f"%s-{failure.pk}"))
            for failure, notes in with_notes(list(result.failures.order_by("pk")))
        ],
        "answers": result.later_answers.select_related("reply").order_by("-pk"),
        "raw": as_sent(result),
        "findings": findings_by_result([result.pk])[result.pk],
        "rejected_around": rejections_around(result.group, submission, file_findings(submission)),
    }
    return render(request, "portal/transaction.html", context)
