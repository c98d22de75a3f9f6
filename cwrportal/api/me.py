"""Who a token is."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.outputs import Output, TenantSerializer
from works.tenants.models import Account, Membership, Tenant
from works.tenants.selectors import accounts


class OwnTenantSerializer(TenantSerializer):
    kind = serializers.ChoiceField(Tenant.Kind.choices)


class AccountSerializer(Output):
    society = TenantSerializer()
    standing = serializers.ChoiceField(Account.Standing.choices)


class MeSerializer(Output):
    email = serializers.EmailField(source="member.user.email")
    name = serializers.CharField(source="member.user.name")
    role = serializers.ChoiceField(Membership.Role.choices, source="member.role")
    tenant = OwnTenantSerializer(source="member.tenant")
    may_upload = serializers.BooleanField(source="member.may_send")
    accounts = AccountSerializer(many=True, help_text="A publisher's. Empty for a society.")


class Me(TokenView):
    @extend_schema(
        operation_id="get_me",
        summary="Who this token is",
        tags=["Token"],
        responses={200: MeSerializer} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """The user, role and tenant that the token acts as, and the societies it can send to."""
        own = [] if self.membership.tenant.is_society else accounts()
        return Response(MeSerializer({"member": self.membership, "accounts": own}).data)
