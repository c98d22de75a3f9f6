"""A job's progress. The page that includes `portal/job.html` is reloaded when the job ends."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from cwrportal.portal.access import for_publishers
from cwrportal.web.tenancy import MemberRequest
from ingest.jobs.models import Job


@for_publishers
@require_safe
def progress(request: MemberRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Job.objects, pk=pk)
    if job.is_finished:
        return HttpResponseClientRefresh()
    return render(request, "portal/job_progress.html", {"job": job})
