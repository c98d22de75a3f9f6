"""The agency's settings, the publishers that may ask, and its special parties."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.agency import shapes
from cwrportal.api.agency.answers import TAGS
from cwrportal.api.base import ActionView, refusals
from cwrportal.api.errors import faults_named
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.parsers import BoundedJson
from works.iswc import configuring
from works.iswc.block import block_state
from works.iswc.models import SpecialParty
from works.tenants.models import Account, Society


class AgencyView(ActionView):
    parser_classes = [BoundedJson]  # In a form, a switch that is left out would read as off.

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.require_staff("see or run its ISWC agency")

    def require_admin(self) -> None:
        if not self.membership.may_configure_society:
            raise PermissionDenied(
                "Only a society's admins may change this. Use a token of theirs."
            )


@extend_schema(tags=TAGS)
class Settings(AgencyView):
    @extend_schema(
        operation_id="get_agency_settings",
        summary="Read the agency's settings",
        responses={200: shapes.AgencyStateSerializer} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """With what is left of the block."""
        society = Society.objects.get(pk=self.membership.tenant_id)
        state = configuring.settings_of(society) | block_state(society)._asdict()
        return Response(shapes.AgencyStateSerializer(state).data)

    @extend_schema(
        operation_id="change_agency_settings",
        summary="Change the agency's settings",
        request=shapes.AgencySettingsSerializer,
        responses={200: shapes.AgencyStateSerializer} | refusals(403),
    )
    def patch(self, request: Request) -> Response:
        """What is left out stays as it is."""
        self.require_admin()
        configuring.configure(by=self.membership, **self.body(shapes.AgencySettingsSerializer))
        return self.get(request)


class Publishers(AgencyView):
    @extend_schema(
        operation_id="list_agency_publishers",
        summary="List who may request ISWCs",
        tags=TAGS,
        parameters=[PageQuery],
        responses={200: page_of(shapes.AgencyPublisherSerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Every publisher that has an account with the society."""
        query = PageQuery.read(request.query_params)
        page = Page(request, Account.objects.select_related("publisher"), query, order="pk")
        return page.answer(shapes.AgencyPublisherSerializer(page.rows, many=True).data)


class Publisher(AgencyView):
    @extend_schema(
        operation_id="change_agency_publisher",
        summary="Let a publisher request ISWCs, or stop it",
        tags=TAGS,
        request=shapes.AgencyPermissionSerializer,
        responses={200: shapes.AgencyPublisherSerializer} | refusals(403),
    )
    def put(self, request: Request, id: int) -> Response:
        """A file that was refused for want of this runs again when it is sent again."""
        account = get_object_or_404(Account.objects, pk=id)
        self.require_admin()
        allowed = self.body(shapes.AgencyPermissionSerializer)["may_request_iswcs"]
        configuring.allow_requests(account=account, allowed=allowed, by=self.membership)
        return Response(shapes.AgencyPublisherSerializer(account).data)


@extend_schema(tags=TAGS)
class SpecialParties(AgencyView):
    @extend_schema(
        operation_id="list_special_parties",
        summary="List the special parties",
        parameters=[PageQuery],
        responses={200: page_of(shapes.SpecialPartySerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Those to reject, to ignore in matching, or to treat as public domain."""
        query = PageQuery.read(request.query_params)
        page = Page(request, SpecialParty.objects.all(), query, order="pk")
        return page.answer(shapes.SpecialPartySerializer(page.rows, many=True).data)

    @extend_schema(
        operation_id="add_special_party",
        summary="List a party",
        request=shapes.SpecialPartySerializer,
        responses={200: shapes.SpecialPartySerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """One that is listed already takes the new treatment."""
        self.require_admin()
        given = self.body(shapes.SpecialPartySerializer)
        with faults_named(parties="ipi_name_number"):
            (party,) = configuring.list_parties(
                parties=[(given["ipi_name_number"], given["name"])],
                treatment=given["treatment"],
                by=self.membership,
            )
        return Response(shapes.SpecialPartySerializer(party).data)


class OneSpecialParty(AgencyView):
    @extend_schema(
        operation_id="remove_special_party",
        summary="Take a party off its list",
        tags=TAGS,
        responses={204: None} | refusals(403),
    )
    def delete(self, request: Request, id: int) -> Response:
        """Answers already given stand."""
        party = get_object_or_404(SpecialParty.objects, pk=id)
        configuring.unlist_party(party=party, by=self.membership)
        return Response(status=204)
