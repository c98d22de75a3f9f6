from typing import Any

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.agreements import inputs, outputs
from cwrportal.api.agreements.terms import as_terms, place_of
from cwrportal.api.base import TokenView, refusals
from cwrportal.api.inputs import Input
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.parsers import BoundedJson
from ingest.review.agreements import decide_agreements, enter_agreement
from works.agreements import selectors
from works.registry.under_agreement import claims_under
from works.tenants.errors import Invalid
from works.tenants.models import Account

_tagged = extend_schema(tags=["Agreements"])


def _described(view: TokenView, pk: int) -> Any:
    agreement = get_object_or_404(selectors.agreements(), pk=pk)
    return outputs.AgreementSerializer(agreement, context=view.context).data


def _enter(view: TokenView, account: Account, given: dict[str, Any]) -> Response:
    try:
        entered = enter_agreement(
            account=account,
            terms=as_terms(given["terms"]),
            revises=given.get("revises"),
            by=view.membership,
            at=timezone.now(),
        )
    except Invalid as invalid:
        raise Invalid(**{place_of(name): all_ for name, all_ in invalid.problems.items()}) from None
    agreement = _described(view, entered.pk)
    return Response(agreement, 201, headers={"Location": agreement["url"]})


@_tagged
class Agreements(TokenView):
    @extend_schema(
        operation_id="list_agreements",
        summary="List agreements",
        parameters=[inputs.AgreementQuery],
        responses={200: page_of(outputs.AgreementSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Newest first: a publisher's own, or those filed with a society."""
        query = inputs.AgreementQuery.read(request.query_params)
        page = Page(request, inputs.agreements_like(query), query, order="-pk")
        return page.answer(
            outputs.AgreementSummarySerializer(page.rows, many=True, context=self.context).data
        )

    @extend_schema(
        operation_id="create_agreement",
        summary="Enter an agreement",
        request=inputs.NewAgreementSerializer,
        responses={201: outputs.AgreementSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """For a publisher's admins and editors. It must pass the edits that an AGR does."""
        self.require_sender("enter agreements")
        given = self.body(inputs.NewAgreementSerializer)
        return _enter(self, given["society"], given)


@_tagged
class Agreement(TokenView):
    @extend_schema(
        operation_id="get_agreement",
        summary="Read an agreement",
        responses={200: outputs.AgreementSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Every version, with its terms and what the society said of it."""
        return Response(_described(self, id))


@_tagged
class Versions(TokenView):
    @extend_schema(
        operation_id="revise_agreement",
        summary="Revise an agreement",
        request=inputs.RevisionSerializer,
        responses={201: outputs.AgreementSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """It adds a version. The one in force stays so until the society approves this."""
        agreement = get_object_or_404(selectors.agreements(), pk=id)
        self.require_sender("revise agreements")
        given = self.body(inputs.RevisionSerializer)
        if given["terms"]["submitter_agreement_number"] != agreement.submitter_number:
            problem = f'A revision keeps the number. Send "{agreement.submitter_number}".'
            raise Invalid(**{place_of("submitter_agreement_number"): problem})
        return _enter(self, agreement.account, given)


@_tagged
class Works(TokenView):
    @extend_schema(
        operation_id="list_agreement_works",
        summary="List an agreement's works",
        parameters=[PageQuery],
        responses={200: page_of(outputs.ClaimUnderAgreementSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """The live claims that rest on it, oldest first."""
        claims = claims_under(get_object_or_404(selectors.agreements(), pk=id))
        page = Page(request, claims, PageQuery.read(request.query_params), order="pk")
        return page.answer(
            outputs.ClaimUnderAgreementSerializer(page.rows, many=True, context=self.context).data
        )


class _Deciding(TokenView):
    parser_classes = [BoundedJson, FormParser, MultiPartParser]

    def decide(self, pk: int, body: type[Input], *, approve: bool) -> Response:
        chosen = selectors.agreements().filter(pk=pk)
        get_object_or_404(chosen)
        self.require_decider()
        given = self.body(body)
        decide_agreements(
            agreements=chosen.filter(latest=given["version"]) if "version" in given else chosen,
            approve=approve,
            note=given.get("note", ""),
            by=self.membership,
            at=timezone.now(),
        )
        return Response(_described(self, pk))


_DECIDED = {200: outputs.AgreementSerializer} | refusals(403, 409)


@_tagged
class Approval(_Deciding):
    @extend_schema(
        operation_id="approve_agreement",
        summary="Approve an agreement",
        request=inputs.ApprovalSerializer,
        responses=_DECIDED,
    )
    def post(self, request: Request, id: int) -> Response:
        """For a society's admins and reviewers. The latest version comes into force."""
        return self.decide(id, inputs.ApprovalSerializer, approve=True)


@_tagged
class Refusal(_Deciding):
    @extend_schema(
        operation_id="refuse_agreement",
        summary="Refuse an agreement",
        request=inputs.RefusalSerializer,
        responses=_DECIDED,
    )
    def post(self, request: Request, id: int) -> Response:
        """For a society's admins and reviewers. A version approved earlier stays in force."""
        return self.decide(id, inputs.RefusalSerializer, approve=False)
