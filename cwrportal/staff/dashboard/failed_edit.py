"""The files behind one of the most failed edits.

The figure counts failures on arrival. The list of transactions cannot give it, since a transaction
that is waived or checked again loses its finding, and since that list also finds mere warnings.
"""

from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from cwrportal.staff.dashboard.periods import PERIODS, USUAL
from cwrportal.staff.dashboard.rankings import rules_of
from cwrportal.staff.figures import listed
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.intake import failures_by_file
from ingest.uploads.models import Submission
from ingest.uploads.selectors import submissions

MOST_FILES = 100


def failed_edit(request: MemberRequest) -> HttpResponse:
    edit, period = request.GET.get("edit", ""), request.GET.get("period", USUAL)
    if period not in PERIODS:
        raise Http404
    since = PERIODS[period].spans(timezone.localdate())[0].first
    counts = failures_by_file(Submission.objects.all(), edit, since)
    rules = rules_of(request.membership.tenant.society)
    if not counts and edit not in rules:
        raise Http404
    first = dict(counts.most_common(MOST_FILES))
    files = submissions().in_bulk(first)
    return site.page(
        request,
        "staff/dashboard/failed_edit.html",
        title=_("Failures of %(edit)s") % {"edit": edit},
        trail=[(_("Overview"), listed("admin:index", period=period))],
        edit=edit,
        rule=rules.get(edit, ""),
        since=since,
        total=counts.total(),
        file_count=len(counts),
        files=[(files[pk], number) for pk, number in first.items()],
        elsewhere=counts.total() - sum(first.values()),
    )
