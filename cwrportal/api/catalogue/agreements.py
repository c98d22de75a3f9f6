"""The publisher's own agreements, from which chains of title are derived."""

from typing import Any

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.agreements.terms import TermsSerializer, as_terms, place_of
from cwrportal.api.base import TokenView, refusals
from cwrportal.api.catalogue.reading import tagged
from cwrportal.api.catalogue.shapes import a_revision
from cwrportal.api.inputs import Input, narrowed, text
from cwrportal.api.outputs import Link, Percentage
from cwrportal.api.paging import Page, PageQuery, page_of
from ingest.catalogue.agreements import remove_agreement, save_agreement, set_society_numbers
from works.catalogue.models import CatalogueAgreement
from works.catalogue.selectors import matching
from works.tenants.errors import Invalid


class OwnTermsSerializer(Input):
    terms = TermsSerializer()
    administers = serializers.BooleanField(
        required=False, help_text="The acquirer is an administrator, not a sub-publisher."
    )
    writer_rate = Percentage(
        required=False,
        allow_null=True,
        help_text="How much of what you receive for the writer's part is paid on to them.",
    )
    society_numbers = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        required=False,
        help_text="What each society calls it, by its code. One left out stays; a blank forgets it.",
    )


class OwnRevisionSerializer(OwnTermsSerializer):
    revises = a_revision(needed=True)


class OwnAgreementSerializer(OwnTermsSerializer):
    id = serializers.IntegerField()
    url = Link("api:own_agreement")
    revision = serializers.IntegerField()
    updated_at = serializers.DateTimeField()


class OwnAgreementQuery(PageQuery):
    search = text("Words from the parties' names, their IPI numbers or the agreement's number.")
    submitter_agreement_number = text("The whole number.")


def _described(view: TokenView, row: CatalogueAgreement) -> Any:
    return OwnAgreementSerializer(row, context=view.context).data


@transaction.atomic
def _save(view: TokenView, given: dict[str, Any]) -> Any:
    terms, numbers = as_terms(given.pop("terms")), given.pop("society_numbers", {})
    try:
        row = save_agreement(terms=terms, **given, by=view.membership, at=timezone.now())
    except Invalid as invalid:
        problems = invalid.problems.items()
        raise Invalid(**{n if n in given else place_of(n): all_ for n, all_ in problems}) from None
    set_society_numbers(row=row, numbers=numbers, by=view.membership)
    return _described(view, row)


@tagged
class Agreements(TokenView):
    @extend_schema(
        operation_id="list_own_agreements",
        summary="List your own agreements",
        parameters=[OwnAgreementQuery],
        responses={200: page_of(OwnAgreementSerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Oldest first. `agreements/` lists what hosted societies have on file."""
        query = OwnAgreementQuery.read(request.query_params)
        rows = narrowed(
            CatalogueAgreement.objects.all(), query, {"submitter_agreement_number": "number"}
        )
        page = Page(
            request, matching(rows, query.get("search", ""), or_exactly="number"), query, order="pk"
        )
        return page.answer([_described(self, row) for row in page.rows])

    @extend_schema(
        operation_id="create_own_agreement",
        summary="Enter an agreement in your catalogue",
        request=OwnTermsSerializer,
        responses={201: OwnAgreementSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """It must pass the edits that an AGR does. The works that it covers follow in a moment."""
        self.require_sender("enter agreements")
        agreement = _save(self, self.body(OwnTermsSerializer))
        return Response(agreement, 201, headers={"Location": agreement["url"]})


@tagged
class Agreement(TokenView):
    @extend_schema(
        operation_id="get_own_agreement",
        summary="Read one of your agreements",
        responses={200: OwnAgreementSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        return Response(_described(self, get_object_or_404(CatalogueAgreement.objects, pk=id)))

    @extend_schema(
        operation_id="revise_own_agreement",
        summary="Revise one of your agreements",
        request=OwnRevisionSerializer,
        responses={200: OwnAgreementSerializer} | refusals(403, 409),
    )
    def put(self, request: Request, id: int) -> Response:
        """Send all of it."""
        row = get_object_or_404(CatalogueAgreement.objects, pk=id)
        self.require_sender("revise agreements")
        given = self.body(OwnRevisionSerializer)
        if given["terms"]["submitter_agreement_number"] != row.number:
            problem = f'A revision keeps the number. Send "{row.number}".'
            raise Invalid(**{place_of("submitter_agreement_number"): problem})
        return Response(_save(self, given))

    @extend_schema(
        operation_id="remove_own_agreement",
        summary="Remove an agreement that was entered by mistake",
        responses={204: None} | refusals(403),
    )
    def delete(self, request: Request, id: int) -> Response:
        """What societies have on file stands."""
        row = get_object_or_404(CatalogueAgreement.objects, pk=id)
        remove_agreement(row=row, by=self.membership)
        return Response(status=204)
