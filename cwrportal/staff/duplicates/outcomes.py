"""What a merge, a split or an undoing will do, and what it did, in words."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext as _

from cwrportal.staff import cells
from works.conflicts.merging import would_conflict
from works.conflicts.models import Conflict
from works.registry.models import Regrouping, Work


def merge_foreseen(source: Work, target: Work) -> dict[str, Any]:
    """For staff/duplicates/merging.html."""
    return {"source": source, "target": target, "conflicts": would_conflict(source, target)}


def in_words(
    regroupings: Iterable[Regrouping], here: Work | None = None
) -> list[tuple[Regrouping, str]]:
    """For staff/duplicates/regroupings.html. A work that has another page is a link."""

    def named(work: Work) -> str:
        return work.number if work == here or work.merged_into_id else cells.link(work, work.number)

    sentences: dict[str, str] = {
        Regrouping.Kind.MERGE: _("{source} was merged into {target}"),
        Regrouping.Kind.SPLIT: _("{target} was split from {source}"),
    }
    return [
        (
            each,
            format_html(sentences[each.kind], source=named(each.source), target=named(each.target)),
        )
        for each in regroupings
    ]


def report_merge(request: HttpRequest, merge: Regrouping) -> None:
    survivor = cells.link(merge.target, merge.target.number)
    said = _("{work} is merged into {survivor}.")
    messages.success(request, format_html(said, work=merge.source.number, survivor=survivor))
    report_cases(request, merge.target)


def report_cases(request: HttpRequest, work: Work) -> None:
    for case in work.conflicts.order_by("pk"):
        if case.state == Conflict.State.OPEN:
            link = cells.link(case, _("Open the case"))
            said = _("Claims on %(number)s are in conflict.") % {"number": work.number}
            messages.warning(request, format_html("{} {}", said, link))
