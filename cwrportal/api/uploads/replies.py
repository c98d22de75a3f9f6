"""All the ACKs of all a tenant's uploads, so that a later one needs no look at each upload."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.inputs import an_id, moment, narrowed, text, yes_or_no
from cwrportal.api.paging import Page, PageQuery, page_of
from cwrportal.api.uploads.outputs import ReplySerializer
from ingest.replies.selectors import written_replies


class ReplyQuery(PageQuery):
    created_since = moment("Made at or after this time.")
    is_later = yes_or_no("Only later ACKs, or only first ones.")
    society = text("A society's code.")
    upload = an_id("An upload's id.")


_LOOKUPS = {
    "created_since": "created_at__gte",
    "is_later": "run__isnull",
    "society": "account__society__code",
    "upload": "submission",
}


class Replies(TokenView):
    @extend_schema(
        operation_id="list_replies",
        summary="List ACKs",
        tags=["Uploads"],
        parameters=[ReplyQuery],
        responses={200: page_of(ReplySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Oldest first: the first and later replies to every upload.

        One is listed once it is written, which may be after one with a higher `id`. So ask for more
        time than you need, and pass over the ids that you have.
        """
        query = ReplyQuery.read(request.query_params)
        page = Page(request, narrowed(written_replies(), query, _LOOKUPS), query, order="pk")
        return page.answer(ReplySerializer(page.rows, many=True, context=self.context).data)
