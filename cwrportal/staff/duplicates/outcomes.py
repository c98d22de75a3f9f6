"""What a merge, a split or an undoing will do, and what it did, in words."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.utils.html import format_html

from cwrportal.staff import cells
from works.conflicts.merging import would_conflict
from works.conflicts.models import Conflict
from works.registry.models import Regrouping, Work


def merge_foreseen(source: Work, target: Work) -> dict[str, Any]:
    """For staff/duplicates/merging.html."""
    return {"source": source, "target": target, "conflicts": would_conflict(source, target)}


def report_merge(request: HttpRequest, merge: Regrouping) -> None:
    survivor = cells.link(merge.target, merge.target.number)
    messages.success(request, format_html("{} is merged into {}.", merge.source.number, survivor))
    report_cases(request, merge.target)


def report_cases(request: HttpRequest, work: Work) -> None:
    for case in work.conflicts.order_by("pk"):
        if case.state == Conflict.State.OPEN:
            link = cells.link(case, "Open the case")
            messages.warning(
                request, format_html("Claims on {} are in conflict. {}", work.number, link)
            )
