from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Count, Expression, Min, Q, QuerySet
from django_scopes import scopes_disabled

from ingest.edits import findings
from ingest.edits.catalogue import rule_of
from ingest.edits.findings import ER, GR, WARNING, Severity
from ingest.uploads.models import UNFINISHED, Finding, Submission, TransactionResult
from works.db.lookups import value_in
from works.db.planner import among, where
from works.db.prepared import Prepared
from works.db.text_index import mentioning
from works.tenants.scoping import unscoped

LARGE_SIZE = 4 << 20  # Bytes: about 2,000 works.


def submissions() -> QuerySet[Submission]:
    """With all that a list shows."""
    return Submission.objects.select_related(
        "upload", "account__society", "account__publisher", "by"
    )


@Prepared
def any_tenants_submission(pk: Expression) -> QuerySet[Submission]:
    """For a worker, which learns from the submission whom it works for."""
    with scopes_disabled():
        return submissions().filter(pk=pk)


def is_loading() -> bool:
    """Whether any tenant's large file is on its way to an ACK. Chores then give way to it."""
    large = unscoped(Submission).filter(state__in=UNFINISHED, upload__size__gt=LARGE_SIZE)
    return large.exists()


def file_findings(submission: Submission) -> list[findings.Finding]:
    """About the file or its groups, harshest first."""
    rows = Finding.objects.filter(submission=submission, result=None).order_by("line", "pk")
    return sorted((row.as_value() for row in rows), key=lambda finding: finding.severity.rank)


def rejections_around(
    group: int, submission: Submission, of_the_file: Iterable[findings.Finding]
) -> list[findings.Finding]:
    """Those of `file_findings` that reject every transaction of this group."""
    edits = submission.rejected_groups.get(str(group), ())
    return [f for f in of_the_file if f.severity is ER or (f.severity is GR and f.edit in edits)]


def findings_by_result(result_ids: Iterable[int]) -> dict[int, list[findings.Finding]]:
    """In order of line, by the result's id."""
    found: dict[int, list[findings.Finding]] = {pk: [] for pk in result_ids}
    for row in Finding.objects.filter(value_in("result", found)).order_by("line", "pk"):
        found[row.result_id or 0].append(row.as_value())
    return found


class EditSummary(NamedTuple):
    edit: str
    severity: Severity
    findings: int
    transactions: int
    example: findings.Finding

    @property
    def heading(self) -> str:
        rule = rule_of(self.edit, self.example.version)
        return ("" if self.severity is WARNING else rule) or self.example.problem


def findings_by_edit(submission: Submission) -> list[EditSummary]:
    """The transactions' findings, harshest and then most frequent first."""
    rows = Finding.objects.filter(submission=submission, result__isnull=False)
    groups = list(
        rows.values("edit", "severity")
        .annotate(total=Count("pk"), transactions=Count("result", distinct=True), first=Min("pk"))
        .values_list("edit", "severity", "total", "transactions", "first")
    )
    examples = Finding.objects.in_bulk([group[-1] for group in groups])
    summaries = [
        EditSummary(edit, Severity(severity), total, transactions, examples[first].as_value())
        for edit, severity, total, transactions, first in groups
    ]
    return sorted(summaries, key=lambda each: (each.severity.rank, -each.transactions, each.edit))


def with_finding(
    results: QuerySet[TransactionResult], submission: Submission, **like: str
) -> QuerySet[TransactionResult]:
    """`submission` must be in the tenant's scope."""
    return among(results, unscoped(Finding).filter(submission=submission, **like), "result")


def with_status(
    results: QuerySet[TransactionResult], statuses: Iterable[str]
) -> QuerySet[TransactionResult]:
    """Apply it first. The index gives any one status in order, but not several together."""
    found = [each for each in set(statuses) if results.filter(status=each).exists()]
    return where(results, Q(status__in=found)) if found[1:] else results.filter(status__in=found)


def results_matching(
    results: QuerySet[TransactionResult], words: str
) -> QuerySet[TransactionResult]:
    """By part of the title or of the submitter's number, or the society's whole number."""
    return mentioning(results, words).filter(
        Q(title__icontains=words) | Q(number__icontains=words) | Q(society_number=words.upper())
    )


def sent_in_test_mode(account_id: int) -> QuerySet[Submission]:
    """Newest first. Staff see how these fared, though the files count as checks and stay unread."""
    with scopes_disabled():
        return Submission.objects.filter(account=account_id, is_test=True).order_by("-pk")
