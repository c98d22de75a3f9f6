"""The work editor. A POST's `action` is to check, to save, or to override or derive the chains."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.fields import society_names, territory_names
from cwrportal.portal.editor import drawing
from cwrportal.portal.editor.feedback import Feedback
from cwrportal.portal.editor.parts import ABOUT, VERSION
from cwrportal.portal.editor.sitting import Sitting
from cwrportal.portal.responses import back_or
from cwrportal.web.display.works import details_of
from cwrportal.web.tenancy import MemberRequest
from ingest.editing.services import accept_work
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueWork
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, SOCIETIES
from works.tenants.errors import AlreadyDecided, Invalid


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def edit(request: MemberRequest, pk: int | None = None) -> HttpResponse:
    row = None if pk is None else get_object_or_404(CatalogueWork.objects, pk=pk)
    require_sender(request)
    sitting = Sitting(request, row)
    action = sitting.data.get("action", "save")
    if request.method != "POST":
        return _page(sitting, sitting.feedback())
    if action == "check":
        return _checked(sitting)
    if sitting.reading.errors:
        return _page(sitting, sitting.feedback(is_saving=True), 422, refused=action)
    if action in ("override", "derive"):
        sitting.override() if action == "override" else sitting.derive()
        return _page(sitting, sitting.feedback())
    return _save(sitting, another=action == "another")


def _save(sitting: Sitting, *, another: bool) -> HttpResponse:
    request, row = sitting.request, sitting.row
    try:
        if not sitting.later_revisions():
            saved = accept_work(
                work=sitting.reading.work,
                revises=sitting.revises,
                by=request.membership,
                at=timezone.now(),
            )
            is_same = saved.revision == sitting.revises
            said = (
                _("Nothing had changed.")
                if is_same
                else _("Saved “%(saved)s” as %(number)s.")
                % {"saved": saved, "number": saved.number}
            )
            messages.success(request, said)
            return (
                redirect("portal:new_work")
                if another
                else back_or(request, "portal:catalogue_work", saved.pk)
            )
    except Invalid as error:
        feedback = sitting.feedback(is_saving=True)
        for text in error.problems.get("submitter_work_number", ()):
            feedback.add("submitter_work_number", text)
        return _page(sitting, feedback, 422, refused="save")
    except AlreadyDecided:
        assert row  # Only a revision can be overtaken.
        row.refresh_from_db()
    overtaken = sitting.catch_up()
    return _page(sitting, sitting.feedback(is_saving=True), 409, overtaken=overtaken)


def _summary(sitting: Sitting, feedback: Feedback) -> dict[str, Any]:
    work = sitting.review.work
    return {
        "feedback": feedback,
        "recipient": sitting.recipient,
        "later": sitting.later_revisions()[:1],
        "shares": details_of(work) if work.writers else None,
    }


def _checked(sitting: Sitting) -> JsonResponse:
    """What the page replaces as one types. It never replaces an input."""
    feedback = sitting.feedback(is_saving="tried" in sitting.data)
    context = _summary(sitting, feedback)
    panels = {
        name: render_to_string(f"portal/editor/{name}.html", context)
        for name in ("verdict", "points", "shares")
    }
    return JsonResponse({"notes": feedback.notes, "panels": panels})


def _page(sitting: Sitting, feedback: Feedback, status: int = 200, **others: Any) -> HttpResponse:
    root, notes, request = sitting.root, feedback.notes, sitting.request
    own = catalogue_of(request.membership.tenant_id).own_party
    title, *about, number = ABOUT
    listed = {ALL_SOCIETIES, NO_SOCIETY, *(each.code for each in sitting.recipients)}
    context = {
        "section": "catalogue",
        "sitting": sitting,
        "row": sitting.row,
        "is_typed_in": request.method == "POST",
        "lacks_terms": not (own and (own.pr_society or own.mr_society)),
        "about": [
            drawing.drawn_input(root, title, notes, autofocus=not (sitting.row or sitting.data)),
            *drawing.drawn_inputs(root, about, notes),
            drawing.drawn_input(root, number, notes, readonly=bool(sitting.row)),
        ],
        "version": drawing.drawn_inputs(root, VERSION, notes),
        "more": drawing.drawn_inputs(root, root.part.more, notes),
        "has_more_to_say": drawing.has_more_to_say(root, notes),
        "lists": drawing.drawn_lists(root, notes),
        "chains_said": drawing.slot("chains", notes),
        "new_rows": drawing.new_rows(root.part),
        "other_societies": sorted(
            (each for each in SOCIETIES.values() if each.code not in listed),
            key=lambda each: each.name.upper(),
        ),
        "societies": sorted(society_names().values()),
        "territories": [] if sitting.derived else sorted(territory_names().values()),
    }
    context |= _summary(sitting, feedback) | others
    return render(request, "portal/editor/page.html", context, status=status)
