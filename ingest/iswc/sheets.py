"""The agency's reports as spreadsheets. A job writes each, since one may list a million works."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from tempfile import TemporaryFile
from typing import NamedTuple

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ingest.edits.catalogue import rule_of
from ingest.formats.sheet.writing import Cell, SheetFormat, write_sheet
from ingest.iswc.models import IswcRequest
from ingest.iswc.reports import TIMINGS, Period, report_for, requests_in
from ingest.jobs.models import Job
from ingest.jobs.running import Turn, job, start_job
from works.db.planner import by_id
from works.iswc.numbered import (
    HERE,
    ORIGINS,
    Numbered,
    numbered_between,
    with_metadata,
)
from works.local.english import in_english
from works.tenants.errors import Invalid, NotAllowed
from works.tenants.models import Membership

WRITE_SHEET = "iswc_report"
AT_A_TIME = 500
KEPT_FOR = timedelta(days=1)
_Outcome = IswcRequest.Outcome
Rows = Iterator[Sequence[Cell]]


class Sheet(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Callable[[Turn, Period], Rows]


def _interest(turn: Turn, period: Period) -> Rows:
    works = by_id(numbered_between(*period.bounds)).order_by("pk")
    after, done, total = 0, 0, works.count()
    while batch := list(works.filter(pk__gt=after)[:AT_A_TIME]):
        yield from map(_metadata, with_metadata(batch))
        after, done = batch[-1].pk, done + len(batch)
        turn.report(done, total)


def _metadata(each: Numbered) -> list[Cell]:
    def parties(named: list[tuple[object, str, str]]) -> str:
        return "; ".join(
            f"{name} ({role}, {number or 'no IPI'})".strip() for name, role, number in named
        )

    return [
        each.work.iswc,
        " ".join(each.other_iswcs),
        each.work.number,
        each.work.title,
        "; ".join(each.other_titles),
        parties([(p.identity, p.designation, p.ipi_name_number) for p in each.writers]),
        parties([(p.name, p.publisher_type, p.ipi_name_number) for p in each.publishers]),
        " ".join(each.isrcs),
        in_english(ORIGINS[each.origin]),
        str(each.allocation.account) if each.allocation else "",
        timezone.localtime(each.since),
    ]


def _by_day(*keys: str) -> Callable[[Turn, Period], Rows]:
    def rows(turn: Turn, period: Period) -> Rows:
        for day, counts in sorted(report_for(turn.job.tenant_id, period).days.items()):
            if any(figures := [counts[key] for key in keys]):
                yield [day, *figures]

    return rows


def _timing(turn: Turn, period: Period) -> Rows:
    target = report_for(turn.job.tenant_id, period).target // timedelta(minutes=1)
    return ([*row, target] for row in _by_day(*TIMINGS)(turn, period))


def _rejections(turn: Turn, period: Period) -> Rows:
    for (outcome, edit), count in report_for(turn.job.tenant_id, period).rejections.most_common():
        yield [in_english(_Outcome(outcome).label), edit, rule_of(edit), count]


def _resolutions(turn: Turn, period: Period) -> Rows:
    rows = requests_in(period).filter(kind=IswcRequest.Kind.RESOLVE).order_by("received_at", "pk")
    rows, total = rows.select_related("account__publisher", "submission", "work"), rows.count()
    done, rest = 0, rows
    while batch := list(rest[:AT_A_TIME]):
        for each in batch:
            asked: list[Cell] = [timezone.localtime(each.received_at), str(each.account)]
            asked += [
                each.submission.name,
                each.work_code,
                each.title,
                in_english(_Outcome(each.outcome).label),
            ]
            yield [
                *asked,
                each.iswc,
                each.work.number if each.work else "",
                each.edit,
                each.message,
            ]
        last, done = batch[-1], done + len(batch)
        later = rows.filter(received_at__gte=last.received_at)
        rest = later.exclude(received_at=last.received_at, pk__lte=last.pk)
        turn.report(done, total)


SHEETS = {
    "interest": Sheet(
        "ISWCs in which the society has an interest",
        (
            *("ISWC", "Other ISWCs", "Work number", "Title", "Other titles", "Creators"),
            *("Publishers", "ISRCs", "Origin", "Asked for by", "Since"),
        ),
        _interest,
    ),
    "outcomes": Sheet(
        "Allocated against verified", ("Day", "Allocated", "Verified"), _by_day(*IswcRequest.GIVEN)
    ),
    "rejections": Sheet(
        "Technical against business rejections", ("Kind", "Error", "Rule", "Requests"), _rejections
    ),
    "timing": Sheet(
        "Time to answer", ("Day", *map(in_english, TIMINGS.values()), "Target in minutes"), _timing
    ),
    "allocations": Sheet("Allocations over time", ("Day", "ISWCs allocated"), _by_day(HERE)),
    "resolutions": Sheet(
        "Resolutions by publisher",
        (
            *("Received", "Publisher", "File", "Work code", "Title", "Outcome", "ISWC"),
            *("Work number", "Error", "Message"),
        ),
        _resolutions,
    ),
}


def sheet_jobs() -> QuerySet[Job]:
    return Job.objects.filter(kind=WRITE_SHEET)


def path_of(sheet: Job) -> str:
    return f"iswc-reports/{sheet.tenant_id}/{sheet.pk}"


def name_of(sheet: Job) -> str:
    return "ISWC {report} {since} to {until}.{format}".format(**sheet.arguments)


def start_sheet(
    *, report: str, period: Period, format: str = SheetFormat.XLSX, by: Membership
) -> Job:
    """Any of a society's staff may. Those of earlier days are thrown away."""
    if not by.tenant.is_society:
        raise NotAllowed(_("The agency's reports are for a society's staff."))
    if report not in SHEETS:
        raise Invalid(report=_("Choose one of: %(choices)s.") % {"choices": ", ".join(SHEETS)})
    for old in sheet_jobs().filter(finished_at__lt=timezone.now() - KEPT_FOR):
        default_storage.delete(path_of(old))
        old.delete()
    days = {name: day.isoformat() for name, day in period._asdict().items()}
    label = SHEETS[report].title
    return start_job(WRITE_SHEET, label=label, by=by, report=report, format=str(format), **days)


@job(WRITE_SHEET)
def write_report(turn: Turn, *, report: str, format: str, since: str, until: str) -> None:
    sheet, folder = SHEETS[report], settings.FILE_UPLOAD_TEMP_DIR
    rows = sheet.rows(turn, Period(date.fromisoformat(since), date.fromisoformat(until)))
    with TemporaryFile(dir=folder) as file:
        write_sheet(file, sheet.headings, rows, format=format, name=report.title(), tmpdir=folder)
        default_storage.save(path_of(turn.job), File(file))
