"""Opens in the viewer a file that the portal already holds."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from cwrportal.portal.access import for_publishers
from cwrportal.web.tenancy import MemberRequest
from ingest.answers.models import FileImport
from ingest.conversions.models import Document
from ingest.conversions.selectors import readable_documents
from ingest.conversions.services import open_kept_file, read_document
from ingest.replies.selectors import written_replies
from ingest.sending.models import Export
from ingest.uploads.selectors import submissions


@for_publishers
@require_POST
def open_document(request: MemberRequest, pk: int) -> HttpResponse:
    read_document(document=get_object_or_404(readable_documents(), pk=pk), by=request.membership)
    return redirect("portal:document", pk)


@for_publishers
@require_POST
def open_submission(request: MemberRequest, pk: int) -> HttpResponse:
    submission = get_object_or_404(submissions(), pk=pk)
    document = open_kept_file(
        path=submission.upload.path,
        name=submission.name,
        size=submission.upload.size,
        origin=Document.Origin.SENT,
        submission=submission,
        by=request.membership,
    )
    return redirect("portal:document", document.pk)


@for_publishers
@require_POST
def open_reply(request: MemberRequest, pk: int) -> HttpResponse:
    reply = get_object_or_404(written_replies(), pk=pk)
    document = open_kept_file(
        path=reply.path,
        name=reply.name,
        size=reply.size or 0,
        origin=Document.Origin.REPLY,
        submission=reply.submission,
        by=request.membership,
    )
    return redirect("portal:document", document.pk)


@for_publishers
@require_POST
def open_export(request: MemberRequest, pk: int) -> HttpResponse:
    export = get_object_or_404(Export.objects, pk=pk, state=Export.State.SENT)
    document = open_kept_file(
        path=export.path,
        name=export.name,
        size=export.size,
        origin=Document.Origin.SENT,
        submission=export.submission,
        by=request.membership,
    )
    return redirect("portal:document", document.pk)


@for_publishers
@require_POST
def open_import(request: MemberRequest, pk: int) -> HttpResponse:
    imported = get_object_or_404(FileImport.objects, pk=pk)
    document = open_kept_file(
        path=imported.upload.path,
        name=imported.name,
        size=imported.upload.size,
        origin=Document.Origin.IMPORTED,
        by=request.membership,
    )
    return redirect("portal:document", document.pk)
