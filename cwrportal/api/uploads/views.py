from typing import Any

from django.db.models import F
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.paging import Page, page_of
from cwrportal.api.uploads import inputs, outputs
from ingest.pipeline.receiving import receive
from ingest.replies.selectors import with_replies
from ingest.uploads import selectors


def _described(view: TokenView, pk: int) -> Any:
    submission = get_object_or_404(with_replies(selectors.submissions()), pk=pk)
    return outputs.UploadSerializer(submission, context=view.context).data


@extend_schema(tags=["Uploads"])
class Uploads(TokenView):
    parser_classes = [MultiPartParser]

    @extend_schema(
        operation_id="list_uploads",
        summary="List uploads",
        parameters=[inputs.UploadQuery],
        responses={200: page_of(outputs.UploadSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first: a publisher's own files, or those sent to a society."""
        query = inputs.UploadQuery.read(request.query_params)
        uploads = inputs.uploads_like(query, with_replies(selectors.submissions()))
        page = Page(request, uploads, query, order="-pk")
        return page.answer(
            outputs.UploadSummarySerializer(page.rows, many=True, context=self.context).data
        )

    @extend_schema(
        operation_id="create_upload",
        summary="Send a file",
        request=inputs.NewUploadSerializer,
        responses={
            202: OpenApiResponse(
                outputs.UploadSerializer, "It is queued, for one society or more."
            ),
            200: OpenApiResponse(outputs.UploadSerializer, "Each society has these bytes already."),
        }
        | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """For a publisher's admins and editors. Then poll `url` until `state` is `done` or `failed`.

        Each society gets an upload of its own. The answer is the first, and `other_uploads` has the rest.
        """
        self.require_sender("send files")
        given = self.body(inputs.NewUploadSerializer)
        receipts = receive(**given, by=self.membership, at=timezone.now())
        upload = _described(self, receipts[0].submission.pk)
        is_new = any(receipt.is_new for receipt in receipts)
        return Response(upload, 202 if is_new else 200, headers={"Location": upload["url"]})


class Upload(TokenView):
    @extend_schema(
        operation_id="get_upload",
        summary="Follow an upload",
        tags=["Uploads"],
        responses={200: outputs.UploadSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Its progress, counts and replies, the findings about the file, and what was not checked."""
        return Response(_described(self, id))


class Transactions(TokenView):
    @extend_schema(
        operation_id="list_transactions",
        summary="List an upload's transactions",
        tags=["Uploads"],
        parameters=[inputs.TransactionQuery],
        responses={200: page_of(outputs.TransactionSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """In the file's order, each with its status and findings. It grows until the file is done."""
        submission = get_object_or_404(selectors.submissions(), pk=id)
        query = inputs.TransactionQuery.read(request.query_params)
        results = inputs.transactions_like(query, submission).annotate(work_id=F("claim__work"))
        results = results.annotate(iswc=F("iswc_request__iswc"))
        page = Page(request, results, query, order="position")
        of_the_file = selectors.file_findings(submission)
        own = selectors.findings_by_result(result.pk for result in page.rows)
        findings = {
            each.pk: selectors.rejections_around(each.group, submission, of_the_file) + own[each.pk]
            for each in page.rows
        }
        context = self.context | {"findings": findings}
        return page.answer(
            outputs.TransactionSerializer(page.rows, many=True, context=context).data
        )
