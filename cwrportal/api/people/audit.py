from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.base import TokenView, refusals
from cwrportal.api.inputs import an_id, moment, narrowed, text
from cwrportal.api.outputs import Output
from cwrportal.api.paging import Page, PageQuery, page_of
from works.audit.models import AuditEntry
from works.audit.selectors import matching

_LOOKUPS = {
    "by": "by__email__iexact",
    "subject_type": "subject_type",
    "subject_id": "subject_id",
    "since": "at__gte",
    "until": "at__lt",
}


class AuditQuery(PageQuery):
    search = text("In the action, the subject, the reason, or the user's name or address.")
    by = text("A user's email address.")
    subject_type = text("As in the results, such as `membership`.")
    subject_id = an_id("With `subject_type`.")
    since = moment("At or after.")
    until = moment("Before.")


class AuditEntrySerializer(Output):
    id = serializers.IntegerField()
    at = serializers.DateTimeField()
    by = serializers.CharField(
        source="by.email",
        allow_null=True,
        help_text="Null for the shell, and for a society's decision on a publisher's account.",
    )
    action = serializers.CharField()
    subject_type = serializers.CharField()
    subject_id = serializers.IntegerField()
    subject = serializers.CharField(help_text="Its name at the time.")
    before = serializers.DictField(allow_null=True)
    after = serializers.DictField(allow_null=True)
    reason = serializers.CharField()


class AuditLog(TokenView):
    @extend_schema(
        operation_id="list_audit_entries",
        summary="Read the audit log",
        tags=["Your data"],
        parameters=[AuditQuery],
        responses={200: page_of(AuditEntrySerializer)} | refusals(),
    )
    def get(self, request: Request) -> Response:
        """Who changed what in the token's tenant, newest first."""
        query = AuditQuery.read(request.query_params)
        entries = narrowed(AuditEntry.objects.select_related("by"), query, _LOOKUPS)
        if words := query.get("search"):
            entries = matching(entries, words)
        page = Page(request, entries, query, order="-pk")
        return page.answer(AuditEntrySerializer(page.rows, many=True).data)
