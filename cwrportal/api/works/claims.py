"""Ending claims: a publisher withdraws one, or staff transfer them."""

from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, refusals
from cwrportal.api.errors import faults_named
from cwrportal.api.works import inputs
from cwrportal.api.works.outputs import ClaimSerializer, TransferResultSerializer
from cwrportal.api.works.reading import context_for
from works.registration.services import withdraw_claim
from works.registration.transfers import transfer_claims
from works.registry.selectors import claims


class Withdrawal(ActionView):
    @extend_schema(
        operation_id="withdraw_claim",
        summary="Withdraw a claim",
        tags=["Works"],
        request=inputs.WithdrawalSerializer,
        responses={200: ClaimSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """For its publisher's admins and editors. Its last version stays on record."""
        claim = get_object_or_404(claims(), pk=id)
        self.require_sender("withdraw a claim")
        withdraw_claim(claim=claim, **self.body(inputs.WithdrawalSerializer), **self.acting)
        claim = claims().get(pk=id)
        return Response(ClaimSerializer(claim, context=context_for(self, [claim])).data)


class Transfers(ActionView):
    @extend_schema(
        operation_id="transfer_claims",
        summary="Transfer claims to another publisher",
        tags=["Works"],
        request=inputs.TransferSerializer,
        responses={200: TransferResultSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Each of the seller's claims ends, and the buyer gets one with its shares and cases."""
        self.require_decider()
        given = self.body(inputs.TransferSerializer)
        with faults_named(target="to_publisher", claims="claim_ids"):
            count = transfer_claims(
                source=inputs.account_named(given, "from_publisher"),
                target=inputs.account_named(given, "to_publisher"),
                claims=inputs.claims_named(given["claim_ids"]) if "claim_ids" in given else None,
                as_of=given.get("as_of", timezone.localdate()),
                reason=given["reason"],
                **self.acting,
            )
        return Response(TransferResultSerializer({"claim_count": count}).data)
