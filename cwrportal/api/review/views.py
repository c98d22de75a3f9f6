from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.inputs import Input
from cwrportal.api.paging import Page, page_of
from cwrportal.api.review import inputs
from cwrportal.api.review.outputs import FailureSerializer, FailureSummarySerializer
from ingest.review import decisions, queue
from ingest.review.models import EditFailure

_TAGS = ["Edit failures"]


def _described(view: TokenView, pk: int) -> Response:
    failure = get_object_or_404(queue.failures().select_related("result", "agreement"), pk=pk)
    return Response(FailureSerializer(failure, context=view.context).data)


class Failures(TokenView):
    @extend_schema(
        operation_id="list_edit_failures",
        summary="List edit failures",
        tags=_TAGS,
        parameters=[inputs.FailureQuery],
        responses={200: page_of(FailureSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first, open and closed: one for each society edit that stopped a transaction."""
        query = inputs.FailureQuery.read(request.query_params)
        page = Page(request, inputs.failures_like(query), query, order="-pk")
        return page.answer(
            FailureSummarySerializer(page.rows, many=True, context=self.context).data
        )


class Failure(TokenView):
    @extend_schema(
        operation_id="get_edit_failure",
        summary="Read an edit failure",
        tags=_TAGS,
        responses={200: FailureSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """With its finding, the agreement that it was compared with, and all that was said."""
        return _described(self, id)


def _action(operation: str, summary: str, body: type[Input]) -> Any:
    return extend_schema(
        operation_id=operation,
        summary=summary,
        tags=_TAGS,
        request=body,
        responses={200: FailureSerializer} | refusals(403, 409),
    )


class _Acting(ActionView):
    def require_role(self) -> None:
        self.require_decider()

    def act(self, pk: int, service: Callable[..., object], body: type[Input]) -> Response:
        failures = EditFailure.objects.filter(pk=pk)
        get_object_or_404(failures)
        self.require_role()
        service(failures=failures, **self.body(body), **self.acting)
        return _described(self, pk)


class Waiver(_Acting):
    @_action("waive_edit_failure", "Waive it", inputs.WaiverSerializer)
    def post(self, request: Request, id: int) -> Response:
        """The transaction is registered if nothing else stops it, and a later ACK says so.

        A failure that a later version has superseded can be waived once, which registers nothing.
        """
        return self.act(id, decisions.waive, inputs.WaiverSerializer)


class Rejection(_Acting):
    @_action("reject_edit_failure", "Reject it", inputs.RejectionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """It rejects the transaction, and so closes that transaction's other failures too."""
        return self.act(id, decisions.reject, inputs.RejectionSerializer)


class Question(_Acting):
    @_action("ask_about_edit_failure", "Ask the publisher", inputs.QuestionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """It stays open. The question reaches the publisher in a later ACK and in the portal."""
        return self.act(id, decisions.ask, inputs.QuestionSerializer)


class CheckAgain(_Acting):
    @_action("check_edit_failure_again", "Check it again", inputs.CheckAgainSerializer)
    def post(self, request: Request, id: int) -> Response:
        """For when an agreement, the list of parties or a setting has changed."""
        return self.act(id, decisions.check_again, inputs.CheckAgainSerializer)


class Reply(_Acting):
    def require_role(self) -> None:
        self.require_sender("reply")

    @_action("reply_to_edit_failure", "Reply to the society", inputs.AnswerSerializer)
    def post(self, request: Request, id: int) -> Response:
        """For a publisher's admins and editors, whether or not staff have asked anything."""
        return self.act(id, decisions.reply, inputs.AnswerSerializer)
