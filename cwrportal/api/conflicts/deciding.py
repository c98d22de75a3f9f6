"""Rulings, concessions and reopenings, of one case or of all between two publishers."""

from typing import Any

from django_scopes import scopes_disabled
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, refusals
from cwrportal.api.conflicts import inputs
from cwrportal.api.conflicts.outputs import (
    ConflictSerializer,
    JointResultSerializer,
    PreviewSerializer,
)
from cwrportal.api.conflicts.views import TAGS, described, the_case
from cwrportal.api.errors import faults_named
from cwrportal.api.inputs import Input
from cwrportal.api.outputs import Output
from cwrportal.api.works.inputs import account_named
from works.conflicts.models import Conflict, Participant, Side
from works.registration import rulings
from works.tenants.errors import Invalid
from works.tenants.models import Account


def _action(
    operation: str, summary: str, body: type[Input], answer: type[Output] = ConflictSerializer
) -> Any:
    of_one_case = () if answer is JointResultSerializer else (409,)
    return extend_schema(
        operation_id=operation,
        summary=summary,
        tags=TAGS,
        request=body,
        responses={200: answer} | refusals(*of_one_case),
    )


def _foreseen(case: Conflict, preview: rulings.Preview) -> Response:
    """A rival's status may tell of a case with someone else, so a publisher gets only its own."""
    shown = set(Side.objects.filter(conflict=case).values_list("claim", flat=True))
    statuses = [{"claim_id": pk, "status": s} for pk, s in preview.statuses.items() if pk in shown]
    return Response(PreviewSerializer({"outcome": preview.regions, "statuses": statuses}).data)


class Ruling(ActionView):
    @_action("rule_on_conflict", "Rule on it", inputs.RulingSerializer)
    def post(self, request: Request, id: int) -> Response:
        """For a society's admins and reviewers. It closes the case, and every side gets an ACK."""
        case = the_case(id)
        self.require_decider()
        given = self.body(inputs.RulingSerializer)
        rulings.rule(
            conflict=case,
            decision=given["decision"],
            reason=given["reason"],
            awards=inputs.awards_in(given, case),
            **self.acting,
        )
        return described(self, id)


class RulingPreview(ActionView):
    @_action(
        "preview_ruling", "Preview a ruling", inputs.RulingPreviewSerializer, PreviewSerializer
    )
    def post(self, request: Request, id: int) -> Response:
        """For any of the society's staff: what that ruling would leave. It changes nothing."""
        case = the_case(id)
        self.require_staff("preview a ruling")
        given = self.body(inputs.RulingPreviewSerializer)
        preview = rulings.preview_ruling(
            conflict=case,
            decision=given["decision"],
            awards=inputs.awards_in(given, case),
            by=self.membership,
        )
        return _foreseen(case, preview)


class Concession(ActionView):
    @_action("concede_conflict", "Concede it", inputs.ConcessionSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Your claim keeps what fits beside the others. Any that are still at odds carry on."""
        case = the_case(id)
        self.require_sender("concede")
        with faults_named(decision=""):
            rulings.concede(conflict=case, **self.body(inputs.ConcessionSerializer), **self.acting)
        return described(self, id)


class ConcessionPreview(ActionView):
    @_action(
        "preview_concession", "Preview a concession", inputs.ConcessionSerializer, PreviewSerializer
    )
    def post(self, request: Request, id: int) -> Response:
        """For a side's admins and editors: what conceding would leave. It changes nothing."""
        case = the_case(id)
        self.require_sender("preview a concession")
        self.body(inputs.ConcessionSerializer)
        with faults_named(decision=""):
            preview = rulings.preview_ruling(
                conflict=case, decision=rulings.Decision.CONCEDE, by=self.membership
            )
        return _foreseen(case, preview)


class Reopening(ActionView):
    @_action("reopen_conflict", "Reopen it", inputs.ReopeningSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Revokes its rulings and concessions, and starts a new deadline."""
        case = the_case(id)
        self.require_decider()
        rulings.reopen(conflict=case, **self.body(inputs.ReopeningSerializer), **self.acting)
        return described(self, id)


def _done(together: rulings.Together) -> Response:
    result = {
        "decided": [each.conflict_id for each in together.decided],
        "left_open": [each.pk for each in together.left_open],
    }
    return Response(JointResultSerializer(result).data)


class JointRulings(ActionView):
    @_action(
        "rule_jointly",
        "Rule on all cases between two publishers",
        inputs.JointRulingSerializer,
        JointResultSerializer,
    )
    def post(self, request: Request) -> Response:
        """Every open case in which the two are the only sides, whichever of them came first."""
        self.require_decider()
        given = self.body(inputs.JointRulingSerializer)
        with faults_named(other="other_publisher"):
            together = rulings.rule_together(
                favoured=account_named(given, "favoured_publisher"),
                other=account_named(given, "other_publisher"),
                decision=given["decision"],
                reason=given["reason"],
                **self.acting,
            )
        return _done(together)


def _rival_of(account: Account, code: str) -> Account:
    """Only among those it has met in a case, so that no code tells who else has an account."""
    with scopes_disabled():
        met = Participant.objects.filter(
            conflict__participants__account=account, account__publisher__code=code
        )
        if rival := met.select_related("account").first():
            return rival.account
    raise Invalid(other_publisher="You have no case with that publisher there. Check its code.")


class JointConcessions(ActionView):
    @_action(
        "concede_jointly",
        "Concede all cases to one publisher",
        inputs.JointConcessionSerializer,
        JointResultSerializer,
    )
    def post(self, request: Request) -> Response:
        """Every open case at that society in which you and it are the only sides."""
        self.require_sender("concede")
        given = self.body(inputs.JointConcessionSerializer)
        if not (account := Account.objects.filter(society__code=given["society"]).first()):
            raise Invalid(society="You have no account there. Take a society's code from `me/`.")
        with faults_named(other="other_publisher"):
            together = rulings.concede_together(
                account=account,
                other=_rival_of(account, given["other_publisher"]),
                reason=given.get("reason", ""),
                **self.acting,
            )
        return _done(together)
