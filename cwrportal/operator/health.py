from collections.abc import Callable

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ObjectDoesNotExist
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from cwrportal.monitoring.faults import recent_faults
from cwrportal.monitoring.readiness import if_it_answers, readiness
from cwrportal.operator.access import OperatorRequest, for_operators
from ingest.operating import retrying, selectors
from ingest.verifying.selectors import last_verification, verification_under_way
from works.tenants.errors import AlreadyDecided

_PARTS = {  # Each one's name, and the cure if it is down.
    "database": (
        gettext_lazy("Database"),
        gettext_lazy("Check DATABASE_URL, and that the server is running."),
    ),
    "broker": (
        gettext_lazy("Broker"),
        gettext_lazy("Check REDIS_URL, and that Redis is running. Files wait meanwhile."),
    ),
    "workers": (
        gettext_lazy("Workers"),
        gettext_lazy("Start cwrportal worker. Files wait meanwhile."),
    ),
    "schedule": (
        gettext_lazy("Schedule"),
        gettext_lazy("Start cwrportal schedule. Later ACKs, mail and recovery wait for it."),
    ),
}


@for_operators
@require_safe
def health(request: OperatorRequest) -> HttpResponse:
    found, now = readiness(), timezone.now()
    uploads = selectors.uploads_by_state(), selectors.uploads_in_trouble(now)
    jobs = selectors.jobs_by_state(), selectors.jobs_in_trouble(now)
    context = {
        "section": "alert",
        "now": now,
        "found": found,
        "parts": [(is_up, *_PARTS[name]) for name, is_up in found.parts.items()],
        "lists": [
            (_("Uploads"), _("Upload"), *uploads, "operator:retry_upload"),
            (_("Jobs"), _("Job"), *jobs, "operator:retry_job"),
        ],
        "stuck_minutes": settings.STUCK_MINUTES,
        "most_listed": selectors.MOST_LISTED,
        "faults": if_it_answers(recent_faults) if found.parts["broker"] else None,
        "audit": last_verification(),
        "audit_under_way": verification_under_way(),
    }
    return render(request, "operator/health.html", context)


def _retry(
    request: OperatorRequest, retry: Callable[..., None], noun: str, pk: int
) -> HttpResponse:
    try:
        retry(pk=pk, by=request.user, at=timezone.now())
    except ObjectDoesNotExist:
        raise Http404 from None
    except AlreadyDecided as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(
            request,
            _("%(kind)s %(number)s goes on from where it stopped.") % {"kind": noun, "number": pk},
        )
    return redirect("operator:health")


@for_operators
@require_POST
def retry_upload(request: OperatorRequest, pk: int) -> HttpResponse:
    return _retry(request, retrying.retry_upload, _("Upload"), pk)


@for_operators
@require_POST
def retry_job(request: OperatorRequest, pk: int) -> HttpResponse:
    return _retry(request, retrying.retry_job, _("Job"), pk)
