"""The catalogue's writers and publishers, and the publisher's own terms."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.catalogue.reading import tagged
from cwrportal.api.catalogue.shapes import a_revision
from cwrportal.api.inputs import Input, narrowed, one_of, text, yes_or_no
from cwrportal.api.outputs import Link, Percentage
from cwrportal.api.paging import Page, PageQuery, page_of
from works.catalogue import parties
from works.catalogue.directory import Directory
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueParty
from works.catalogue.selectors import matching

CHANGE = "change writers and publishers"


def _optional(help_text: str | None = None) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, help_text=help_text)


class DetailsSerializer(Input):
    last_name = serializers.CharField(required=False, help_text="Or a publisher's name.")
    ipi_name_number = _optional("Eleven digits.")
    ipi_base_number = _optional()
    pr_society = _optional("A society's code, such as 052.")
    mr_society = _optional()
    sr_society = _optional()


class PartyDetailsSerializer(DetailsSerializer):
    first_name = _optional()
    controlled = serializers.BooleanField(required=False, help_text="You register for them.")


class NewPartySerializer(PartyDetailsSerializer):
    kind = one_of(CatalogueParty.Kind.values)
    number = _optional("Yours for them. If it is blank, the next free one.")
    last_name = serializers.CharField(help_text="Or a publisher's name.")


class PartyChangeSerializer(PartyDetailsSerializer):
    revises = a_revision(needed=True)


class CataloguePartySerializer(NewPartySerializer):
    id = serializers.IntegerField()
    url = Link("api:catalogue_party")
    revision = serializers.IntegerField()


class PartyQuery(PageQuery):
    search = text("Words from a name, an IPI number or your number.")
    kind = one_of(CatalogueParty.Kind.values, required=False)
    number = text("The whole number.")
    controlled = yes_or_no("You register for them.")


def _described(view: TokenView, row: CatalogueParty) -> Any:
    return CataloguePartySerializer(row, context=view.context).data


@tagged
class Parties(TokenView):
    @extend_schema(
        operation_id="list_catalogue_parties",
        summary="List your writers and publishers",
        parameters=[PartyQuery],
        responses={200: page_of(CataloguePartySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Oldest first."""
        query, lookups = PartyQuery.read(request.query_params), ("kind", "number", "controlled")
        rows = narrowed(CatalogueParty.objects.all(), query, {name: name for name in lookups})
        rows = matching(rows, query.get("search", ""), or_exactly="last_name")
        page = Page(request, rows, query, order="pk")
        return page.answer([_described(self, row) for row in page.rows])

    @extend_schema(
        operation_id="create_catalogue_party",
        summary="Add a writer or publisher",
        request=NewPartySerializer,
        responses={201: CataloguePartySerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Seldom needed: writing a work or an agreement adds those that it names."""
        self.require_sender(CHANGE)
        given = self.body(NewPartySerializer)
        kind, number = given.pop("kind"), given.pop("number", "")
        row = parties.add_party(kind=kind, number=number, details=given, by=self.membership)
        party = _described(self, row)
        return Response(party, 201, headers={"Location": party["url"]})


@tagged
class Party(TokenView):
    @extend_schema(
        operation_id="get_catalogue_party",
        summary="Read a writer or publisher",
        responses={200: CataloguePartySerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        return Response(_described(self, get_object_or_404(CatalogueParty.objects, pk=id)))

    @extend_schema(
        operation_id="change_catalogue_party",
        summary="Change a writer or publisher",
        request=PartyChangeSerializer,
        responses={200: CataloguePartySerializer} | refusals(403, 409),
    )
    def put(self, request: Request, id: int) -> Response:
        """What you leave out stays. The works and agreements that name them follow in a moment."""
        row = get_object_or_404(CatalogueParty.objects, pk=id)
        self.require_sender(CHANGE)
        given = self.body(PartyChangeSerializer)
        revises = given.pop("revises")
        row = parties.edit_party(row=row, details=given, revises=revises, by=self.membership)
        return Response(_described(self, row))

    @extend_schema(
        operation_id="remove_catalogue_party",
        summary="Remove a writer or publisher",
        responses={204: None} | refusals(400, 403),
    )
    def delete(self, request: Request, id: int) -> Response:
        """Only one that no work or agreement names."""
        row = get_object_or_404(CatalogueParty.objects, pk=id)
        parties.remove_party(row=row, by=self.membership)
        return Response(status=204)


class StandardTermsSerializer(DetailsSerializer):
    pr_share = Percentage(help_text="What you take of a writer's part when no agreement says.")
    mr_share = Percentage()
    sr_share = Percentage()


@tagged
class Terms(TokenView):
    @extend_schema(
        operation_id="get_standard_terms",
        summary="Read your own details and standard terms",
        responses={200: StandardTermsSerializer} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        if self.membership.tenant.is_society:
            raise PermissionDenied("Only a publisher has terms. Use a token of theirs.")
        catalogue = catalogue_of(self.membership.tenant_id)
        own = Directory(catalogue).own()
        terms = {name: getattr(own, name) for name in DetailsSerializer._declared_fields}
        terms |= {name: getattr(catalogue, name) for name in parties.SHARES}
        return Response(StandardTermsSerializer(terms).data)

    @extend_schema(
        operation_id="set_standard_terms",
        summary="Set your own details and standard terms",
        request=StandardTermsSerializer,
        responses={200: StandardTermsSerializer} | refusals(403),
    )
    def put(self, request: Request) -> Response:
        """Do this first: every derived chain of title starts from them."""
        self.require_sender("set the terms")
        given = self.body(StandardTermsSerializer)
        pr, mr, sr = map(given.pop, parties.SHARES)
        parties.set_terms(details=given, shares=(pr, mr, sr), by=self.membership)
        return self.get(request)
