"""A case's page, and the addresses that keep its place in the queue."""

from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from cwrportal.staff.conflicts.filters import CaseFilters, order_of
from cwrportal.staff.conflicts.forms import EvidenceForm, HandlingForm, ReopeningForm, WritingForm
from cwrportal.staff.conflicts.ruling_form import RulingForm
from cwrportal.staff.site import site
from cwrportal.staff.stepping import Place
from cwrportal.web.display.cases.sides import marked
from cwrportal.web.display.outcomes import Badge
from cwrportal.web.tenancy import MemberRequest
from works.conflicts import selectors
from works.conflicts.models import Conflict
from works.registry.selectors import claims
from works.registry.under_agreement import agreements_behind

_PRIORITY_TONES = ("quiet", "quiet", "warn", "bad")
_MOST_RELATED = 10


def case_or_404(pk: int) -> Conflict:
    return get_object_or_404(selectors.conflicts(), pk=pk)


def address(request: MemberRequest, case: Conflict) -> str:
    return reverse("admin:works_conflict_change", args=[case.pk]) + CaseFilters.kept_from(request)


def to_the_queue(request: MemberRequest) -> tuple[str, str]:
    return _("Conflicts"), reverse("admin:works_conflict_changelist") + CaseFilters.kept_from(
        request
    )


def priority_badge(case: Conflict) -> Badge:
    return Badge(case.get_priority_display(), _PRIORITY_TONES[case.priority])


def place_of(request: MemberRequest, case: Conflict) -> Place:
    queue = CaseFilters(request.GET, selectors.conflicts(), request=request)
    queue.is_valid()  # A filter that cannot be read is left out.
    return Place(case, queue.qs, order_of(queue.form.cleaned_data), CaseFilters.kept_from(request))


def _standings(picture: selectors.Picture) -> list[tuple[Any, ...]]:
    """Each side with its claim and its agreements."""
    sides = marked(picture.sides)
    found = claims().in_bulk(sides)
    theirs = [found[pk] for pk in sides]
    behind = agreements_behind(theirs, [each.work for each in picture.sides])
    return list(zip(sides.values(), theirs, behind, strict=True))


def case_page(request: MemberRequest, pk: int, **refused: Any) -> HttpResponseBase:
    """`refused` is a form to show again."""
    case, member = case_or_404(pk), request.membership
    seen = selectors.fingerprint(case)  # First, so that it covers nothing unseen.
    picture, timeline = selectors.picture(case, member), selectors.timeline(case, member)
    related = selectors.conflicts().filter(work=case.work_id).exclude(pk=pk).order_by("-pk")
    accounts = list(dict.fromkeys(each.account for each in picture.sides if not each.has_left))
    context = {
        "title": case.title,
        "trail": [to_the_queue(request)],
        "case": case,
        "priority": priority_badge(case),
        "picture": picture,
        "timeline": timeline,
        "evidence": [each for each in timeline if each.evidence],
        "standings": _standings(picture),
        "related": related[:_MOST_RELATED],
        "pair": accounts if len(accounts) == 2 else None,
        "writing": WritingForm(),
        **place_of(request, case).links(),
    }
    if member.may_decide and case.is_open:
        context |= {
            "ruling": RulingForm(picture, seen=seen, **refused.pop("draft", {})),
            "handling": HandlingForm(case),
            "attaching": EvidenceForm(),
        }
    elif member.may_decide:
        context["reopening"] = ReopeningForm()
    return site.page(request, "staff/conflicts/case.html", **context | refused)
