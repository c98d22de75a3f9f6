"""A work is reached through the claims that the tenant may see, so one shape serves both kinds."""

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.paging import Page, page_of
from cwrportal.api.works.inputs import CollectionQuery, WorkQuery, claims_like
from cwrportal.api.works.outputs import CollectionSerializer, WorkSerializer, WorkSummarySerializer
from cwrportal.api.works.reading import as_seen_by, in_full, surviving_work
from cwrportal.web.claims import claims_by_work
from works.conflicts.collecting import who_collects
from works.domain.territories import territories
from works.registry.models import Claim
from works.tenants.errors import Invalid


def _one_for_each_work(claims: QuerySet[Claim]) -> QuerySet[Claim]:
    """The earliest. Unlike DISTINCT, this lets the database stop once a page is full."""
    return claims.filter(~Exists(claims.filter(work=OuterRef("work"), pk__lt=OuterRef("pk"))))


class Works(TokenView):
    @extend_schema(
        operation_id="list_works",
        summary="List registered works",
        tags=["Works"],
        parameters=[WorkQuery],
        responses={200: page_of(WorkSummarySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Oldest first. A work is listed if one of the claims that you may see meets every filter."""
        query = WorkQuery.read(request.query_params)
        page = Page(request, _one_for_each_work(claims_like(query)).only("work"), query, order="pk")
        claims = claims_by_work(claim.work_id for claim in page.rows)
        works = [as_seen_by(self, each[0].work, each) for each in claims.values() if each]
        return page.answer(WorkSummarySerializer(works, many=True, context=self.context).data)


class Work(TokenView):
    @extend_schema(
        operation_id="get_work",
        summary="Read a work",
        tags=["Works"],
        responses={200: WorkSerializer} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Each claim's writers, chains of title, shares, territories and history.

        The id of a merged work gives the work that absorbed it, with that work's `id`.
        """
        return Response(in_full(self, surviving_work(id)))


class Collection(TokenView):
    @extend_schema(
        operation_id="get_collection",
        summary="Who collects in a country",
        tags=["Works"],
        parameters=[CollectionQuery],
        responses={200: CollectionSerializer} | refusals(403),
    )
    def get(self, request: Request, id: int) -> Response:
        """For a society's staff: what is paid and what is held, now or on an earlier day."""
        work = surviving_work(id)
        self.require_staff("see who collects")
        query = CollectionQuery.read(request.query_params)
        today = timezone.localdate()
        if (on := query.get("on", today)) > today:
            raise Invalid(on="The date is in the future. Choose today or an earlier day.")
        lines = who_collects(work, query["country"], on)
        found = {"work": work, "country": territories()[query["country"]], "on": on, "lines": lines}
        return Response(CollectionSerializer(found, context=self.context).data)
