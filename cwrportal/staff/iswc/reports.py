"""The agency's reports: a chart of each, and its spreadsheet."""

from collections import Counter
from datetime import timedelta
from math import ceil

from django import forms
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django_stubs_ext import StrOrPromise

from cwrportal.staff.acting import Form, problems_on
from cwrportal.staff.dashboard.charts import Chart
from cwrportal.staff.dashboard.periods import PERIODS, Period, Span
from cwrportal.staff.figures import Figure, listed
from cwrportal.staff.iswc.lists import TONES
from cwrportal.staff.site import site
from cwrportal.web.display.outcomes import Badge
from cwrportal.web.downloads import stored_file
from cwrportal.web.tenancy import MemberRequest
from ingest.edits.catalogue import rule_of
from ingest.formats.sheet.writing import SheetFormat
from ingest.iswc import reports, sheets
from ingest.iswc.models import IswcRequest
from ingest.jobs.models import Job
from works.iswc.block import block_state
from works.iswc.numbered import ELSEWHERE, HERE, ORIGINS
from works.local import writing
from works.tenants.errors import Invalid
from works.tenants.models import Account

_Outcome = IswcRequest.Outcome
_REQUESTS, _ISWCS = "admin:ingest_iswcrequest_changelist", "admin:works_numberedwork_changelist"
_YEARS = Period(
    "",
    1,
    gettext_lazy("Year"),
    "",
    lambda day: day.replace(month=1, day=1),
    lambda day: str(day.year),
)
_STEPS = ((45, PERIODS["days"]), (200, PERIODS["weeks"]), (1500, PERIODS["months"]))
_MOST_PUBLISHERS = 12
_A_DAY = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
# For each count of a report: its name, its colour, and the list and filter that show its rows.
_SERIES: dict[str, tuple[StrOrPromise, str, str, str]] = {
    **{each.value: (each.label, TONES[each], _REQUESTS, "outcome") for each in _Outcome},
    **{
        key: (label, tone, _REQUESTS, "timing")
        for (key, label), tone in zip(reports.TIMINGS.items(), ("good", "bad", "warn"), strict=True)
    },
    HERE: (ORIGINS[HERE], "good", _ISWCS, "origin"),
    ELSEWHERE: (ORIGINS[ELSEWHERE], "quiet", _ISWCS, "origin"),
}


class PeriodForm(Form):
    since = forms.DateField(label=gettext_lazy("From"), required=False, widget=_A_DAY)
    until = forms.DateField(label=gettext_lazy("To"), required=False, widget=_A_DAY)


def _spans(period: reports.Period) -> tuple[StrOrPromise, list[Span]]:
    """In steps that give a few dozen bars."""
    length = (period.until - period.since).days
    steps = next((each for most, each in _STEPS if length <= most), _YEARS)._replace(steps=1)
    spans, last = [], period.until
    while last >= period.since:
        (span,) = steps.spans(last)
        spans.append(span._replace(first=max(span.first, period.since)))
        last = span.first - timedelta(1)
    return steps.step, spans[::-1]


def _figures(counts: Counter[str], keys: tuple[str, ...], **filters: object) -> list[Figure]:
    return [
        Figure(counts[key], label, listed(route, **filters, **{name: key}), tone)
        for key in keys
        for label, tone, route, name in [_SERIES[key]]
    ]


def _chart(
    sheet: str, heading: StrOrPromise, keys: tuple[str, ...], rows: list[tuple[str, list[Figure]]]
) -> Chart:
    series = [Badge(*_SERIES[key][:2]) for key in keys]
    return Chart(sheets.SHEETS[sheet].title, heading, series, rows)


def _charts(report: reports.Report) -> dict[str, Chart]:
    step, spans = _spans(report.period)
    counted = [(span, report.between(span.first, span.last)) for span in spans]

    def over_time(sheet: str, *keys: str) -> Chart:
        rows = [
            (span.label, _figures(counts, keys, since=span.first, until=span.last))
            for span, counts in counted
        ]
        return _chart(sheet, step, keys, rows)

    return {
        "interest": over_time("interest", HERE, ELSEWHERE),
        "allocations": over_time("allocations", HERE),
        "outcomes": over_time("outcomes", *IswcRequest.GIVEN),
        "rejections": over_time("rejections", _Outcome.TECHNICAL, _Outcome.BUSINESS),
        "timing": over_time("timing", *reports.TIMINGS),
        "resolutions": _by_publisher(report),
    }


def _by_publisher(report: reports.Report) -> Chart:
    keys = (_Outcome.VERIFIED, _Outcome.HELD, _Outcome.BUSINESS, _Outcome.TECHNICAL)
    busiest = sorted(report.resolutions.items(), key=lambda each: -each[1].total())[
        :_MOST_PUBLISHERS
    ]
    accounts = Account.objects.select_related("publisher").in_bulk(dict(busiest))
    narrowed = {"kind": IswcRequest.Kind.RESOLVE, **report.period._asdict()}
    rows = [(str(accounts[pk]), _figures(n, keys, publisher=pk, **narrowed)) for pk, n in busiest]
    return _chart("resolutions", _("Publisher"), keys, rows)


def _duration(wait: timedelta | None) -> str:
    if wait is None:
        return ""
    seconds = ceil(wait.total_seconds())
    if seconds >= 2 * 86400:
        days = round(seconds / 86400)
        return ngettext("%(count)s day", "%(count)s days", days) % {"count": writing.number(days)}
    if seconds >= 2 * 3600:
        hours = round(seconds / 3600)
        return ngettext("%(count)s hour", "%(count)s hours", hours) % {
            "count": writing.number(hours)
        }
    if seconds >= 2 * 60:
        minutes = round(seconds / 60)
        return ngettext("%(count)s minute", "%(count)s minutes", minutes) % {
            "count": writing.number(minutes)
        }
    return ngettext("%(count)s second", "%(count)s seconds", seconds) % {
        "count": writing.number(seconds)
    }


def reports_page(request: MemberRequest) -> HttpResponseBase:
    form, period = PeriodForm(request.GET), reports.Period.of()
    if form.is_valid():
        with problems_on(form):
            period = reports.Period.of(**form.cleaned_data)
            form = PeriodForm(initial=period._asdict())
    society = request.membership.tenant.society
    report = reports.report_for(society.pk, period)
    keys = (*IswcRequest.GIVEN, _Outcome.HELD, _Outcome.TECHNICAL, _Outcome.BUSINESS, reports.LATE)
    totals = _figures(report.totals, keys, **period._asdict())
    return site.page(
        request,
        "staff/iswc/reports.html",
        title=_("ISWC reports"),
        form=form,
        period=period,
        iswc_block=block_state(society),
        totals=[e._replace(label=e.label.lower(), tone=e.tone if e.number else "") for e in totals],
        charts=_charts(report),
        target=_duration(report.target),
        median=_duration(report.median_wait),
        longest=_duration(report.longest_wait),
        errors=[
            (edit, rule_of(edit), _Outcome(outcome).label, count)
            for (outcome, edit), count in report.rejections.most_common(8)
        ],
    )


def start_sheet(request: MemberRequest) -> HttpResponseBase:
    form = PeriodForm(request.POST)
    if not form.is_valid():
        raise Invalid(since=_("The period could not be read. Choose it again."))
    started = sheets.start_sheet(
        report=request.POST.get("report", ""),
        period=reports.Period.of(**form.cleaned_data),
        format=SheetFormat.XLSX,
        by=request.membership,
    )
    return redirect("admin:iswc_sheet", started.pk)


def sheet_page(request: MemberRequest, pk: int) -> HttpResponseBase:
    job = get_object_or_404(sheets.sheet_jobs(), pk=pk)
    days = {name: job.arguments[name] for name in ("since", "until")}
    trail = [(_("ISWC reports"), listed("admin:iswc_reports", **days))]
    response = site.page(
        request,
        "staff/iswc/sheet.html",
        title=job.label,
        trail=trail,
        job=job,
        name=sheets.name_of(job),
    )
    if not job.is_finished:
        response["Refresh"] = f"1; url={reverse('admin:iswc_sheet', args=[pk])}"
    return response


def sheet_file(request: MemberRequest, pk: int) -> HttpResponseBase:
    job = get_object_or_404(sheets.sheet_jobs(), pk=pk, state=Job.State.DONE)
    return stored_file(sheets.path_of(job), sheets.name_of(job))
