"""Parts of pages for the portal and the admin alike. They need only cwrportal/components.css."""

from collections.abc import Sequence
from typing import Any

from django import template

from cwrportal.web.display import codes, facts, file_outcomes, history, lines, outcomes, works
from ingest.edits.catalogue import rule_of
from ingest.edits.coverage import by_reason
from ingest.edits.findings import Finding, Severity
from ingest.formats.cwr.framing import RawTransaction
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission
from works.domain.codes import spelt_out
from works.domain.identifiers import printed_iswc
from works.domain.societies import society_name
from works.domain.territories import territory_name
from works.domain.work import Work
from works.local.writing import percent
from works.registry.models import Claim, ClaimEvent

Context = dict[str, Any]
register = template.Library()

register.filter("share", percent)
register.filter("iswc", printed_iswc)
register.filter("society_name", society_name)
register.filter("territory_name", territory_name)
register.filter("duration", facts.duration)
register.filter("field_label", codes.glossed_field)
register.filter("glossed", lambda text: codes.glossed(text or ""))
register.filter("rule_of", rule_of)


@register.filter("spelt_out")
def spell_out(code: str, table: str) -> str:
    """{{ "NWR"|spelt_out:"transaction_type" }}"""
    return spelt_out(table, code)


@register.inclusion_tag("components/rule_key.html")
def rule_key(rule: str | None) -> Context:
    return {"records": codes.records_named(rule or "")}


@register.inclusion_tag("components/badge.html")
def badge(label: str, tone: str = "quiet") -> Context:
    return {"badge": outcomes.Badge(label, tone)}


@register.inclusion_tag("components/badge.html")
def status_badge(status: str, check_only: bool = False) -> Context:
    return {"badge": outcomes.badge_of_status(status, check_only)}


@register.inclusion_tag("components/badge.html")
def claim_badge(claim: Claim) -> Context:
    return {"badge": outcomes.badge_of_claim(claim.status)}


@register.inclusion_tag("components/badge.html")
def severity_badge(severity: str, edit: str = "") -> Context:
    return {"badge": outcomes.badge_of_severity(Severity(severity), edit)}


@register.inclusion_tag("components/badge.html")
def failure_badge(failure: EditFailure) -> Context:
    """For the publisher whose failure it is."""
    return {"badge": outcomes.badge_of_failure(failure)}


@register.inclusion_tag("components/badge.html")
def submission_outcome(submission: Submission) -> Context:
    outcome = file_outcomes.outcome_of(submission)
    return {"badge": outcomes.Badge(outcome.label, outcome.tone)}


@register.inclusion_tag("components/status_bar.html")
def status_bar(submission: Submission, legend: bool = True) -> Context:
    """Drawn in SVG, since a content security policy forbids widths in style attributes."""
    counts = submission.status_counts
    total = sum(count for _, count in counts)
    widths = [
        max(1000 * count // total, 10) for _, count in counts
    ]  # One in a million still shows.
    parts = [
        {
            "badge": outcomes.badge_of_status(status, submission.check_only),
            "count": count,
            "x": str(sum(widths[:place])),
            "width": str(widths[place]),
        }
        for place, (status, count) in enumerate(counts)
    ]
    return {"parts": parts, "width": str(sum(widths)), "legend": legend}


@register.inclusion_tag("components/finding.html")
def finding(finding: Finding, with_line: bool = True) -> Context:
    return {
        "finding": finding,
        "pieces": lines.excerpt(finding) if with_line else [],
        "last_column": finding.start + finding.size - 1,
    }


@register.inclusion_tag("components/transaction_lines.html")
def transaction_lines(raw: RawTransaction, findings: Sequence[Finding]) -> Context:
    within = range(raw.line, raw.line + len(raw.lines))
    return {
        "lines": lines.lines_of(raw, findings),
        "elsewhere": [each for each in findings if each.line not in within],
    }


@register.inclusion_tag("components/not_checked.html")
def not_checked(submission: Submission) -> Context:
    return {"reasons": list(by_reason(submission.edits_not_checked).items())}


@register.inclusion_tag("components/work_details.html")
def work_details(work: Work) -> Context:
    return works.details_of(work)


@register.inclusion_tag("components/claim_history.html", takes_context=True)
def claim_history(
    context: template.Context,
    events: Sequence[ClaimEvent],
    links: bool = False,
    shown: ClaimEvent | None = None,
    matches: bool = True,
) -> Context:
    """`events` are newest first. With `links`, each version but `shown` leads to ?version=<id>.

    Staff see who caused each event and, unless `matches` is off, the reason for each match.
    """
    member = getattr(context.get("request"), "membership", None)
    steps = history.history(events, member.tenant if member else None)
    links = links and sum(step.is_new_version for step in steps) > 1
    return {"steps": steps, "links": links, "shown": shown, "matches": matches}
