"""Messages, staff notes and evidence."""

from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import APIException
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import ActionView, TokenView, download, refusals
from cwrportal.api.conflicts import inputs
from cwrportal.api.conflicts.timeline import EvidenceSerializer, MessageSerializer
from cwrportal.api.conflicts.views import TAGS, the_case
from cwrportal.api.inputs import narrowed
from cwrportal.api.outputs import Output
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.web.downloads import stored_file
from cwrportal.web.uploads import is_plainly_over
from works.conflicts import casework
from works.conflicts.models import Conflict, Entry
from works.conflicts.selectors import evidence, timeline


class _OnTheTimeline(ActionView):
    shape: type[Output] = MessageSerializer

    def shown(self, case: Conflict, ids: list[int]) -> Any:
        items = {each.id: each for each in timeline(case, self.membership)}
        return self.shape([items[pk] for pk in ids], many=True, context=self.context).data

    def listed(self, case: Conflict, entries: QuerySet[Entry], query: dict[str, Any]) -> Response:
        page = Page(self.request, entries.filter(conflict=case).only("pk"), query, order="pk")
        return page.answer(self.shown(case, [each.pk for each in page.rows]))

    def added(self, case: Conflict, entry: Entry) -> Response:
        return Response(self.shown(case, [entry.pk])[0], 201)

    def require_voice(self) -> None:
        if self.membership.tenant.is_society:
            self.require_decider()
        else:
            self.require_sender("add to a case")


@extend_schema(tags=TAGS)
class Messages(_OnTheTimeline):
    @extend_schema(
        operation_id="list_conflict_messages",
        summary="Read its timeline",
        parameters=[inputs.MessageQuery],
        responses={200: page_of(MessageSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Oldest first: what people wrote, and what happened. Only staff get notes and handling."""
        case, query = the_case(id), inputs.MessageQuery.read(request.query_params)
        return self.listed(case, narrowed(Entry.objects.all(), query, {"kind": "kind__in"}), query)

    @extend_schema(
        operation_id="create_conflict_message",
        summary="Write to everyone in it",
        request=inputs.NewMessageSerializer,
        responses={201: MessageSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """From a side or from staff, while it is open. Every side and the staff read it."""
        case = the_case(id)
        self.require_voice()
        given = self.body(inputs.NewMessageSerializer)
        return self.added(case, casework.post_message(conflict=case, **given, **self.acting))


class Notes(_OnTheTimeline):
    @extend_schema(
        operation_id="create_conflict_note",
        summary="Add a staff note",
        tags=TAGS,
        request=inputs.NewMessageSerializer,
        responses={201: MessageSerializer} | refusals(403),
    )
    def post(self, request: Request, id: int) -> Response:
        """On an open or a closed case. Staff find it under `messages/`, and no publisher does."""
        case = the_case(id)
        self.require_decider()
        given = self.body(inputs.NewMessageSerializer)
        return self.added(case, casework.add_note(conflict=case, **given, **self.acting))


class _TooLarge(APIException):
    status_code = 413

    def __init__(self) -> None:
        limit = settings.MAX_EVIDENCE_SIZE
        super().__init__(f"The file is over the limit of {limit:,} bytes. Send it in parts.")


@extend_schema(tags=TAGS)
class Evidence(_OnTheTimeline):
    parser_classes = [MultiPartParser]
    shape = EvidenceSerializer

    @extend_schema(
        operation_id="list_evidence",
        summary="List its evidence",
        parameters=[PageQuery],
        responses={200: page_of(EvidenceSerializer)} | refusals(),
    )
    def get(self, request: Request, id: int) -> Response:
        """Oldest first, from every side and from staff."""
        case, query = the_case(id), PageQuery.read(request.query_params)
        return self.listed(case, Entry.objects.filter(kind=Entry.Kind.EVIDENCE), query)

    @extend_schema(
        operation_id="create_evidence",
        summary="Attach evidence",
        request=inputs.NewEvidenceSerializer,
        responses={201: EvidenceSerializer} | refusals(403, 409),
    )
    def post(self, request: Request, id: int) -> Response:
        """From a side or from staff, while it is open. Every side and the staff can download it."""
        case, most = the_case(id), settings.MAX_EVIDENCE_SIZE
        self.require_voice()
        if is_plainly_over(request, most):
            raise _TooLarge
        given = self.body(inputs.NewEvidenceSerializer)
        if given["file"].size > most:
            raise _TooLarge
        return self.added(
            case, casework.attach_evidence(conflict=case, **given, **self.acting).entry
        )


class EvidenceFile(TokenView):
    @download(TAGS[0], "download_evidence", "Download evidence")
    def get(self, request: Request, id: int) -> FileResponse:
        """For the case's sides and the society's staff."""
        found = get_object_or_404(evidence(), pk=id)
        return stored_file(found.path, found.name)
