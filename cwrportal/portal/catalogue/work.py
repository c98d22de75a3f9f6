"""One work of the catalogue, with its history."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.web.display.revisions import steps_of
from cwrportal.web.tenancy import MemberRequest
from works.catalogue.models import CatalogueParty, CatalogueWork
from works.catalogue.selectors import flagged, works_in_versions
from works.catalogue.services import remove_work, restore_work
from works.tenants.errors import AlreadyDecided, Invalid

LAST_REVISION = 2**31 - 1


class RevisionQuery(ListForm):
    revision = forms.IntegerField(required=False, min_value=1, max_value=LAST_REVISION)


class RestoreForm(ListForm):
    revision = forms.IntegerField(min_value=1, max_value=LAST_REVISION)
    revises = forms.IntegerField()


@for_publishers
@require_safe
def work_page(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(flagged(CatalogueWork.objects.all()), pk=pk)
    filters = RevisionQuery(request.GET).read()
    shown = get_object_or_404(row.history, number=filters["revision"] or row.revision)
    page = page_of(request, row.history.select_related("by"), filters, "-number")
    context = {
        "section": "catalogue",
        "row": row,
        "work": works_in_versions([shown.version_id])[shown.version_id],
        "shown": shown,
        "is_earlier": shown.number != row.revision,
        "page": page,
        "steps": steps_of(page.rows),
        "parties": CatalogueParty.objects.filter(works__work=row).order_by("-kind", "name_key"),
    }
    return render(request, "portal/catalogue/work.html", context)


@for_publishers
@require_POST
def restore(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(CatalogueWork.objects, pk=pk)
    require_sender(request)
    given = RestoreForm(request.POST).read()
    try:
        restore_work(
            row=row,
            revision=given["revision"],
            revises=given["revises"],
            by=request.membership,
            at=timezone.now(),
        )
    except (Invalid, AlreadyDecided) as error:
        messages.error(request, _("Nothing was restored. %(error)s") % {"error": error})
    else:
        messages.success(request, _("Restored. The later revisions stay in its history."))
    return redirect("portal:catalogue_work", pk)


@for_publishers
@require_POST
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(CatalogueWork.objects, pk=pk)
    require_sender(request)
    remove_work(row=row, by=request.membership, at=timezone.now())
    return redirect("portal:catalogue_work", pk)
