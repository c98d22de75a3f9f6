from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, refusals
from cwrportal.api.errors import faults_named
from cwrportal.api.inputs import Input
from cwrportal.api.paging import Page, page_of
from cwrportal.api.regroupings import inputs
from cwrportal.api.regroupings.outputs import RegroupingSerializer
from cwrportal.api.works.inputs import claims_named
from cwrportal.api.works.reading import surviving_work
from works.registration.regrouping import merge_works, split_work, undo_regrouping
from works.registry.models import Work
from works.tenants.errors import AlreadyDecided, Invalid

_TAGS = ["Merges and splits"]


def _described(view: TokenView, pk: int) -> Response:
    regrouping = get_object_or_404(inputs.regroupings(), pk=pk)
    return Response(RegroupingSerializer(regrouping, context=view.context).data)


class Regroupings(TokenView):
    @extend_schema(
        operation_id="list_regroupings",
        summary="List merges and splits",
        tags=_TAGS,
        parameters=[inputs.RegroupingQuery],
        responses={200: page_of(RegroupingSerializer)} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Newest first, with those that were undone."""
        self.require_staff("list merges and splits")
        query = inputs.RegroupingQuery.read(request.query_params)
        page = Page(request, inputs.regroupings_like(query), query, order="-pk")
        return page.answer(RegroupingSerializer(page.rows, many=True, context=self.context).data)


class Regrouping(TokenView):
    @extend_schema(
        operation_id="get_regrouping",
        summary="Read a merge or a split",
        tags=_TAGS,
        responses={200: RegroupingSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Which claims moved, from which work to which."""
        return _described(self, id)


def _action(operation: str, summary: str, body: type[Input]) -> Any:
    return extend_schema(
        operation_id=operation,
        summary=summary,
        tags=_TAGS,
        request=body,
        responses={200: RegroupingSerializer} | refusals(403, 409),
    )


class _OnAWork(ActionView):
    def work(self, pk: int) -> Work:
        """An old id reads as the survivor, but must not change a work that it did not name."""
        work = surviving_work(pk)
        self.require_decider()
        if work.pk != pk:
            raise AlreadyDecided(
                f"This work has been merged into {work.number}. Use the id {work.pk}, or undo that."
            )
        return work


class Merge(_OnAWork):
    @_action("merge_work", "Merge a work into another", inputs.MergeSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Its claims move, and are compared afresh. Its id and number go on naming the survivor."""
        work, given = self.work(id), self.body(inputs.MergeSerializer)
        if not (target := Work.objects.filter(pk=given.pop("into")).first()):
            raise Invalid(into="No work has that id. Take one from `works/`.")
        with faults_named(target="into"):
            merge = merge_works(source=work, target=target, **given, **self.acting)
        return _described(self, merge.pk)


class Split(_OnAWork):
    @_action("split_work", "Split claims off a work", inputs.SplitSerializer)
    def post(self, request: Request, id: int) -> Response:
        """They move to a new work, the `target_work`, and matching never joins the two again."""
        work, given = self.work(id), self.body(inputs.SplitSerializer)
        claims = claims_named(given.pop("claim_ids"))
        with faults_named(claims="claim_ids"):
            split = split_work(work=work, claims=claims, **given, **self.acting)
        return _described(self, split.pk)


class Undo(ActionView):
    @_action("undo_regrouping", "Undo a merge or a split", inputs.StaffReasonSerializer)
    def post(self, request: Request, id: int) -> Response:
        """Claims that joined since stay with a merge's target, and go back with a split's."""
        regrouping = get_object_or_404(inputs.regroupings(), pk=id)
        self.require_decider()
        given = self.body(inputs.StaffReasonSerializer)
        undo_regrouping(regrouping=regrouping, **given, **self.acting)
        return _described(self, id)
