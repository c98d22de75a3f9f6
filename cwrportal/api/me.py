"""Who a token is."""

from typing import cast

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.outputs import Output, TenantSerializer
from works.tenants.models import Account, ApiToken, Membership, Tenant
from works.tenants.selectors import accounts


class OwnTenantSerializer(TenantSerializer):
    kind = serializers.ChoiceField(Tenant.Kind.choices)


class AccountSerializer(Output):
    society = TenantSerializer()
    standing = serializers.ChoiceField(Account.Standing.choices)
    sender_code = serializers.CharField(help_text="As in file names. Blank until it is approved.")
    test_mode = serializers.BooleanField(source="is_test", help_text="Nothing is registered.")


class MeSerializer(Output):
    email = serializers.EmailField(source="member.user.email")
    name = serializers.CharField(source="member.user.name")
    role = serializers.ChoiceField(Membership.Role.choices, source="member.role")
    tenant = OwnTenantSerializer(source="member.tenant")
    may_upload = serializers.BooleanField()
    is_read_only = serializers.BooleanField(source="token.is_read_only")
    expires_at = serializers.DateTimeField(source="token.expires_at", allow_null=True)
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
        token = cast("ApiToken", request.auth)
        may_upload = self.membership.may_send and not token.is_read_only
        me = {"member": self.membership, "token": token, "may_upload": may_upload, "accounts": own}
        return Response(MeSerializer(me).data)
