"""The admin's home page."""

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from cwrportal.staff.figures import recent_intake
from cwrportal.staff.site import site
from ingest.uploads.models import UNFINISHED, Submission
from ingest.uploads.selectors import submissions


def overview(request: HttpRequest) -> HttpResponse:
    return site.page(
        request,
        "staff/overview.html",
        title="Overview",
        intake=recent_intake(Submission.objects.all(), timezone.localdate()),
        unfinished=Submission.objects.filter(state__in=UNFINISHED).count(),
        stopped=Submission.objects.filter(state=Submission.State.FAILED).count(),
        latest=submissions().order_by("-pk")[:10],
    )
