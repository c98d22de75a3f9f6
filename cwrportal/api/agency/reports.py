from datetime import timedelta
from math import ceil

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from cwrportal.api.agency import shapes
from cwrportal.api.agency.answers import TAGS
from cwrportal.api.agency.settings import AgencyView
from cwrportal.api.base import TokenView, download, refusals
from cwrportal.web.downloads import stored_file
from ingest.iswc import sheets
from ingest.iswc.reports import Period, report_for
from ingest.jobs.models import Job
from works.tenants.models import Account


def _seconds(wait: timedelta | None) -> int | None:
    return None if wait is None else ceil(wait.total_seconds())


class Report(AgencyView):
    @extend_schema(
        operation_id="get_agency_report",
        summary="The agency's figures for a period",
        tags=TAGS,
        parameters=[shapes.PeriodQuery],
        responses={200: shapes.AgencyReportSerializer} | refusals(403),
    )
    def get(self, request: Request) -> Response:
        """Requests count on the day that they were received."""
        period = Period.of(**shapes.PeriodQuery.read(request.query_params))
        report = report_for(self.membership.tenant_id, period)
        accounts = Account.objects.select_related("publisher").in_bulk(report.resolutions)
        figures = period._asdict() | {
            "totals": report.totals,
            "days": [{"day": day, "counts": counts} for day, counts in sorted(report.days.items())],
            "rejections": [
                {"kind": kind, "edit": edit, "requests": count}
                for (kind, edit), count in report.rejections.most_common()
            ],
            "resolutions": [
                {"publisher": accounts[pk].publisher, "counts": counts}
                for pk, counts in report.resolutions.items()
            ],
            "target_seconds": _seconds(report.target),
            "median_wait_seconds": _seconds(report.median_wait),
            "longest_wait_seconds": _seconds(report.longest_wait),
        }
        return Response(shapes.AgencyReportSerializer(figures).data)


class Sheets(AgencyView):
    @extend_schema(
        operation_id="create_agency_sheet",
        summary="Write a report as a spreadsheet",
        tags=TAGS,
        request=shapes.NewAgencySheetSerializer,
        responses={202: shapes.AgencySheetSerializer} | refusals(403),
    )
    def post(self, request: Request) -> Response:
        """Follow `job_url` until it is done, and then fetch `file_url`."""
        given = self.body(shapes.NewAgencySheetSerializer)
        period = Period.of(given.pop("since", None), given.pop("until", None))
        job = sheets.start_sheet(period=period, by=self.membership, **given)
        return Response(shapes.AgencySheetSerializer(job, context=self.context).data, 202)


class SheetFile(TokenView):
    @download(TAGS[0], "download_agency_sheet", "Download a report of the ISWC agency")
    def get(self, request: Request, id: int) -> FileResponse:
        """It is not found until its job is done."""
        job = get_object_or_404(sheets.sheet_jobs(), pk=id, state=Job.State.DONE)
        return stored_file(sheets.path_of(job), sheets.name_of(job))
