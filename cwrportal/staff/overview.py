"""The admin's home page."""

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from cwrportal.staff.dashboard import queues, rankings
from cwrportal.staff.dashboard.charts import outcomes_chart
from cwrportal.staff.dashboard.periods import PERIODS, USUAL
from cwrportal.staff.figures import totals_of
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.intake import intake_since
from ingest.uploads.models import UNFINISHED, Submission
from ingest.uploads.selectors import submissions
from works.agreements.selectors import WARNING_DAYS, ending_soon
from works.iswc.block import block_state


def overview(request: MemberRequest) -> HttpResponse:
    now, today = timezone.now(), timezone.localdate()
    wanted = request.GET.get("period", USUAL)
    period = wanted if wanted in PERIODS else USUAL
    spans = PERIODS[period].spans(today)
    intake = intake_since(Submission.objects.all(), spans[0].first)
    backlogs = [queues.measure(each, now) for each in queues.QUEUES]
    return site.page(
        request,
        "staff/overview.html",
        title=_("Overview"),
        iswc_block=block_state(request.membership.tenant.society),
        periods=PERIODS,
        period=period,
        is_period_unknown=wanted != period,
        unfinished=Submission.objects.filter(state__in=UNFINISHED).count(),
        stopped=Submission.objects.filter(state=Submission.State.FAILED).count(),
        backlogs=backlogs,
        ages=queues.ages_chart(backlogs),
        overdue=queues.overdue_cases(now),
        ending=ending_soon(today).count(),
        warning_days=WARNING_DAYS,
        since=intake.since,
        totals=totals_of(intake),
        outcomes=outcomes_chart(intake, spans, PERIODS[period]),
        edits=rankings.most_failed_edits(intake, request.membership.tenant.society, period),
        publishers=rankings.most_rejected_publishers(intake),
        latest=submissions().order_by("-pk")[:10],
    )
