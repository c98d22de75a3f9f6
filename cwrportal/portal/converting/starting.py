"""View and convert: the files that are here, and a new one."""

from typing import cast

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, is_htmx, require_sender
from cwrportal.portal.converting.forms import DropForm, TargetForm
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.portal.responses import first_error, go_to
from cwrportal.web.tenancy import MemberRequest
from cwrportal.web.uploads import UploadTooLarge
from ingest.conversions import services
from ingest.conversions.selectors import documents, readable_documents
from ingest.pipeline.receiving import TooLarge
from works.tenants.errors import Invalid


@for_publishers
@require_safe
def home(request: MemberRequest) -> HttpResponse:
    return _home(request)


def _home(request: MemberRequest, problem: str = "", status: int = 200) -> HttpResponse:
    if problem and is_htmx(request):  # The form stays as it is, and so keeps the chosen file.
        return render(request, "portal/upload_problem.html", {"problem": problem}, status=status)
    filters = ListForm(request.GET).read()
    rows = documents().filter(name__icontains=filters["q"]) if filters["q"] else documents()
    context = {
        "section": "convert",
        "page": page_of(request, rows, filters),
        "is_filtered": any(filters.values()),
        "form": DropForm(),
        "problem": problem,
        "limits": settings.LIMITS,
        "too_large": str(TooLarge()),
        "days": settings.DOCUMENT_DAYS,
    }
    return render(request, "portal/converting/home.html", context, status=status)


@csrf_exempt  # The middleware would read the body, and meet UploadTooLarge, before we could.
@for_publishers
def add(request: MemberRequest) -> HttpResponseBase:
    require_sender(request)
    try:
        return cast("HttpResponseBase", csrf_protect(_take_file)(request))
    except UploadTooLarge as error:
        return _home(request, str(error), 413)


@require_POST
def _take_file(request: MemberRequest) -> HttpResponse:
    form, by = DropForm(request.POST, request.FILES), request.membership
    if not form.is_valid():
        return _home(request, first_error(form), 422)
    try:
        if form.cleaned_data["to"]:
            conversion = services.convert_file(**form.cleaned_data, by=by)
            url = reverse("portal:conversion", args=[conversion.pk])
        else:
            document = services.add_document(file=form.cleaned_data["file"], by=by)
            services.read_document(document=document, by=by)
            url = reverse("portal:document", args=[document.pk])
    except Invalid as error:
        return _home(request, str(error), 422)
    return go_to(request, url)


@for_publishers
@require_POST
def convert(request: MemberRequest, pk: int) -> HttpResponse:
    document, form = get_object_or_404(readable_documents(), pk=pk), TargetForm(request.POST)
    require_sender(request)
    try:
        if not form.is_valid():
            raise Invalid(to=first_error(form))
        started = services.start_conversion(
            document=document, **form.cleaned_data, by=request.membership
        )
    except Invalid as error:
        messages.error(request, str(error))
        return redirect("portal:document", pk)
    return redirect("portal:conversion", started.pk)
