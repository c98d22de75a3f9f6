"""Loading statements, and removing them."""

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.web.tenancy import MemberRequest
from ingest.pipeline.receiving import Refused
from ingest.statements.receiving import receive_statement, remove_statement, share_again
from works.royalties.selectors import listed_statements
from works.tenants.errors import AlreadyDecided


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def statement_list(request: MemberRequest) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        require_sender(request)
        try:
            if not isinstance(file := request.FILES.get("file"), UploadedFile):
                raise Refused("file", _("Choose the statement's file first."))
            statement, is_new = receive_statement(
                file=file, by=request.membership, at=timezone.now()
            )
        except Refused as refusal:
            problem = str(refusal)
        else:
            if not is_new:
                messages.info(request, _("You have this statement already. It is counted once."))
            return redirect("portal:statement", statement.pk)
    context = {
        "section": "royalties",
        "tab": "statements",
        "page": page_of(request, listed_statements(), ListForm(request.GET).read()),
        "problem": problem,
    }
    return render(
        request, "portal/royalties/statements.html", context, status=422 if problem else 200
    )


@for_publishers
@require_POST
def again(request: MemberRequest, pk: int) -> HttpResponse:
    statement = get_object_or_404(listed_statements(), pk=pk)
    require_sender(request)
    try:
        share_again(statement=statement, by=request.membership)
    except AlreadyDecided as error:
        messages.error(request, str(error))
    return redirect("portal:statement", pk)


@for_publishers
@require_POST
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    statement = get_object_or_404(listed_statements(), pk=pk)
    require_sender(request)
    remove_statement(statement=statement, by=request.membership)
    messages.success(
        request, _("%(name)s is removed, and no longer counted.") % {"name": statement.name}
    )
    return redirect("portal:statements")
