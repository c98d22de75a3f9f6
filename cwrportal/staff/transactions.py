"""What became of each transaction sent to the society."""

from collections.abc import Sequence
from typing import Any

import django_filters
from django.contrib import admin
from django.db.models import Exists, OuterRef, Prefetch
from django.http import HttpRequest
from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells, filters
from cwrportal.staff.figures import COUNTED_WITH, codes_of
from cwrportal.staff.filters import Rows
from cwrportal.staff.review.display import later_answers, shown
from cwrportal.staff.screens import Screen
from cwrportal.templatetags import cwr
from ingest.edits.findings import Severity
from ingest.uploads import selectors
from ingest.uploads.chunks import as_sent
from ingest.uploads.models import Finding, Submission, TransactionResult
from works.conflicts.models import Conflict
from works.conflicts.selectors import cases_of
from works.db.planner import among
from works.domain.codes import spelt_out
from works.domain.statuses import Status
from works.tenants.scoping import unscoped

_MOST_EDITS = 3  # In a row of the list.


def _sent_in(files: Rows) -> Rows:
    edits = Finding.objects.only("result", "edit").order_by("line", "pk")
    # A join would make the database sort every transaction to find the first page.
    sent = unscoped(TransactionResult).filter(submission__in=files.values("pk"))
    return sent.prefetch_related(
        Prefetch("submission", selectors.submissions()), Prefetch("findings", edits)
    )


class TransactionFilters(filters.Filters):
    hint = gettext_lazy("Title or number")
    file = filters.file()
    publisher = filters.publisher(field_name="account")
    status = filters.choice(
        gettext_lazy("Status"),
        [
            (
                codes_of(each),
                format_lazy(gettext_lazy("{status}, in any version"), status=each.label),
            )
            for each in COUNTED_WITH
        ]
        + [(each.value, each.label) for each in reversed(Status)],
        method="as_they_are",
    )
    edit = django_filters.CharFilter(
        label=gettext_lazy("Failed edit"), method="with_finding", max_length=20
    )
    effect = filters.choice(
        gettext_lazy("Effect of a finding"),
        [(each.value, each.label) for each in Severity if each.rank > Severity("GR").rank],
        method="with_finding",
    )
    since = filters.Day("received_at", label=gettext_lazy("Received from"))
    until = filters.Day("received_at", label=gettext_lazy("Received to"), is_last=True)

    def search(self, rows: Rows, words: str) -> Rows:
        return selectors.results_matching(rows, words)

    def filter_queryset(self, queryset: Rows) -> Rows:
        """It starts afresh from the chosen files, so that no other file's transactions are read."""
        chosen, files = self.form.cleaned_data, Submission.objects.all()
        if chosen["file"]:
            files = files.filter(pk=chosen["file"].pk)
        for name in ("publisher", "since", "until"):
            files = self.filters[name].filter(files, chosen[name])
        if codes := chosen["status"] and chosen["status"].split(","):
            alike = unscoped(TransactionResult).filter(submission=OuterRef("pk"), status__in=codes)
            rows = selectors.with_status(_sent_in(files.filter(Exists(alike))), codes)
        else:
            rows = _sent_in(files)
        for name in ("file", "q", "edit", "effect"):
            rows = self.filters[name].filter(rows, chosen[name])
        return rows

    def with_finding(self, rows: Rows, name: str, value: str) -> Rows:
        """The edit and the effect must be of one finding, so the first of them applies both."""
        chosen = self.form.cleaned_data
        if name == "effect" and chosen["edit"]:
            return rows
        like = {
            "submission": chosen["file"],
            "edit": chosen["edit"].upper(),
            "severity": chosen["effect"],
        }
        findings = Finding.objects.filter(**{key: each for key, each in like.items() if each})
        return among(rows, findings, "result")


class Transactions(Screen):
    slug, title = "transactions", gettext_lazy("Transactions")
    when_empty = gettext_lazy(
        "Each work and agreement in a publisher's file appears here with its answer."
    )
    filters = TransactionFilters
    list_display = ("transaction", "sent_in", "answer", "failed_edits")
    page_template = "staff/transaction.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return _sent_in(Submission.objects.all())

    def order_for(self, chosen: dict[str, Any]) -> Sequence[str]:
        return ["position"] if chosen.get("file") else ["-submission_id", "-position"]

    @admin.display(description=gettext_lazy("Transaction"))
    def transaction(self, result: TransactionResult) -> str:
        kind = spelt_out("transaction_type", result.record_type)
        return cells.with_note(cells.link(result), " · ".join(filter(None, [kind, result.number])))

    @admin.display(description=gettext_lazy("Sent in"))
    def sent_in(self, result: TransactionResult) -> str:
        submission = result.submission
        line = _("line %(line)s") % {"line": result.line}
        return cells.with_note(cells.link(submission), f"{submission.account} · {line}")

    @admin.display(description=gettext_lazy("Answer"))
    def answer(self, result: TransactionResult) -> str:
        return cells.with_note(cells.badge(cwr.status_badge(result.status)), result.society_number)

    @admin.display(description=gettext_lazy("Failed edits"))
    def failed_edits(self, result: TransactionResult) -> str:
        submission = result.submission
        edits = [*submission.rejected_groups.get(str(result.group), ())]
        edits = list(dict.fromkeys(edits + [f.edit or _("Warning") for f in result.findings.all()]))
        more = len(edits) - _MOST_EDITS
        note = _("and %(more)s more") % {"more": more} if more > 0 else ""
        if submission.is_rejected:
            note = _("File rejected")
        ids = cells.identifier(" ".join(edits[:_MOST_EDITS]))
        return cells.with_note(ids, note) if edits or note else ""

    def about(self, request: HttpRequest, row: TransactionResult) -> dict[str, Any]:
        submission = row.submission
        around = selectors.rejections_around(
            row.group, submission, selectors.file_findings(submission)
        )
        beside = TransactionResult.objects.filter(
            submission=submission, position__in=[row.position - 1, row.position + 1]
        )
        return {
            "result": row,
            "submission": submission,
            "failures": shown(row.failures.order_by("pk")),
            "cases": _cases_of(row),
            "answers": later_answers(row),
            "raw": as_sent(row),
            "findings": around + selectors.findings_by_result([row.pk])[row.pk],
        } | {"previous" if each.position < row.position else "next": each for each in beside}


def _cases_of(result: TransactionResult) -> list[Conflict]:
    """If it was answered CO, its claim's cases but for those that had ended before it came."""
    event = result.event
    if not (event and result.claim and Status.IN_CONFLICT in (result.status, event.status)):
        return []
    return list(cases_of(result.claim).exclude(closed_at__lt=event.at))
