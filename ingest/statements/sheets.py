"""Any view of statements as a spreadsheet. A large one is made by a worker."""

import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from datetime import timedelta
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO, Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import QuerySet, TextChoices
from django.utils import timezone
from django_scopes import scopes_disabled

from ingest.formats.sheet.writing import Cell, write_sheet
from ingest.jobs.models import Job
from ingest.jobs.running import Turn, job, start_job
from ingest.jobs.schedule import every
from ingest.statements.rows import period_label
from works.domain.money import as_money
from works.domain.names import in_ascii
from works.domain.shares import Right, as_percent
from works.royalties.models import LINES_EACH, WriterPart
from works.royalties.selectors import (
    Facet,
    Scope,
    as_id,
    grouped,
    lines_in,
    sum_of,
    whole_breakdown,
)
from works.tenants.models import Membership

WRITE = "statements.sheet"
MOST_AT_ONCE = 3000  # Rows that a request writes itself.
KEPT_FOR = timedelta(days=1)
Table = tuple[list[str], Iterator[list[Cell]]]


class Content(TextChoices):
    TOTALS = "totals", "The totals by one facet"
    LINES = "lines", "The lines, perhaps of one value of a facet"
    WRITER = "writer", "One writer's shares"
    WRITERS = "writers", "A zip of every writer's shares"


@dataclass(frozen=True, kw_only=True)
class Sheet:
    scope: Scope
    content: str
    by: str = ""
    value: str = ""
    form: str = "xlsx"

    @property
    def name(self) -> str:
        one = self.scope.statements[0] if self.scope.statement and self.scope.statements else None
        about = {Content.TOTALS.value: f"by {self.by}"}.get(self.content, self.content)
        if self.content == Content.WRITER and (
            found := sum_of(self.scope, Facet.WRITER, self.value)
        ):
            about = found.label
        ending = "zip" if self.content == Content.WRITERS else self.form
        return f"{_plain(str(one or 'Royalties'))} {_plain(about)}.{ending}"

    @property
    def is_small(self) -> bool:
        rows: QuerySet[Any, Any] = {
            Content.TOTALS: lambda: grouped(self.scope, self.by),
            Content.LINES: lambda: lines_in(self.scope, self.by, self.value),
            Content.WRITER: lambda: _parts(self.scope, self.value),
            Content.WRITERS: lambda: self.scope.rows(WriterPart),
        }[Content(self.content)]()
        most = MOST_AT_ONCE // (20 if self.content == Content.WRITERS else 1)
        return not rows[most:].exists()

    def write(self, out: IO[bytes], tick: Callable[[], object] = lambda: None) -> None:
        if self.content == Content.WRITERS:
            with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
                for name, table in _every_writer(self.scope):
                    self._write(table, data := BytesIO(), tick)
                    archive.writestr(f"{name}.{self.form}", data.getvalue())
        elif self.content == Content.WRITER:
            self._write(_of_a_writer(self.scope, self.value), out, tick)
        elif self.content == Content.LINES:
            self._write(_lines(self.scope, self.by, self.value), out, tick)
        else:
            self._write(_totals(self.scope, self.by), out, tick)

    def _write(self, table: Table, out: IO[bytes], tick: Callable[[], object]) -> None:
        def ticking() -> Iterator[list[Cell]]:
            for row in table[1]:
                tick()
                yield row

        tmpdir = str(settings.FILE_UPLOAD_TEMP_DIR)
        write_sheet(out, table[0], ticking(), format=self.form, name="Royalties", tmpdir=tmpdir)


def _plain(text: str) -> str:
    return re.sub("[^A-Za-z0-9]+", " ", in_ascii(text)).strip()[:100]


def _totals(scope: Scope, facet: str) -> Table:
    rows, unit = whole_breakdown(scope, facet), scope.unit
    if facet == Facet.WRITER:
        headings = [
            "Writer",
            f"Received, {unit}",
            "Due to the writer",
            "Kept",
            "Parts with no rate",
        ]
        return headings, (
            [
                r.label,
                *map(as_money, (r.amount, r.due or 0, r.amount - (r.due or 0))),
                r.unrated or None,
            ]
            for r in rows
        )
    if facet == Facet.WORK:
        headings = ["Work", "Your number", "ISWC", "Lines", f"Amount, {unit}"]
        return headings, (
            [
                r.label,
                r.work.number if r.work else "Not matched",
                getattr(r.work or r.paid, "iswc", ""),
                r.lines,
                as_money(r.amount),
            ]
            for r in rows
        )
    return [facet.capitalize(), "Lines", f"Amount, {unit}"], (
        [r.label, r.lines, as_money(r.amount)] for r in rows
    )


def _in_pages(rows: QuerySet[Any], *columns: str) -> Iterator[tuple[Any, ...]]:
    """No cursor stays open while the job writes its progress."""
    after = 0
    while page := list(rows.filter(pk__gt=after).order_by("pk").values_list("pk", *columns)[:5000]):
        yield from page
        after = page[-1][0]


def _lines(scope: Scope, facet: str, value: str) -> Table:
    names = {each.pk: str(each) for each in scope.statements}
    texts = {
        "record_type": "Record",
        "paid__title": "Title",
        "paid__work__number": "Your number",
        "paid__work_code": "Society's number",
        "paid__iswc": "ISWC",
        "description": "Usage",
        "territory": "Territory",
        "quantity": "Quantity",
    }
    found = _in_pages(
        lines_in(scope, facet, value),
        "statement",
        "right",
        "period",
        *texts,
        "gross",
        "commission",
        "tax",
        "amount",
    )
    headings = [
        "Statement",
        "Line",
        "Right",
        "Period",
        *texts.values(),
        "Gross",
        "Commission",
        "Tax",
        f"Amount, {scope.unit}",
    ]
    return headings, (
        [
            names[statement],
            pk % LINES_EACH,
            Right(right).label.capitalize(),
            period_label(period),
            *rest[:-4],
            *map(as_money, rest[-4:]),
        ]
        for pk, statement, right, period, *rest in found
    )


def _parts(scope: Scope, writer: str) -> QuerySet[WriterPart]:
    return scope.rows(WriterPart).filter(writer=as_id(writer) or None)


def _of_a_writer(scope: Scope, writer: str) -> Table:
    names = {each.pk: str(each) for each in scope.statements}
    headings = [
        "Statement",
        "Work",
        "Work number",
        "Right",
        f"Received for the work, {scope.unit}",
        "For this writer's part",
        "Agreement",
        "Rate",
        "Due to the writer",
    ]
    columns = (
        "statement",
        "total__paid__work__title",
        "total__paid__title",
        "total__paid__work__number",
        "total__right",
        "total__amount",
    )

    def rows() -> Iterator[list[Cell]]:
        received = owed = 0
        for row in _in_pages(
            _parts(scope, writer), *columns, "amount", "agreement_number", "rate", "due"
        ):
            _, statement, title, paid_as, number, right, whole, part, agreement, rate, due = row
            received, owed = received + part, owed + (due or 0)
            terms: list[Cell] = (
                ["No rate", None] if rate is None else [as_percent(rate), as_money(due)]
            )
            yield [
                names[statement],
                title or paid_as,
                number,
                Right(right).label.capitalize(),
                as_money(whole),
                as_money(part),
                agreement,
                *terms,
            ]
        yield ["Total", None, None, None, None, as_money(received), None, None, as_money(owed)]

    return headings, rows()


def _every_writer(scope: Scope) -> Iterator[tuple[str, Table]]:
    yield "Summary", _totals(scope, Facet.WRITER)
    for value, label in [(row.value, row.label) for row in whole_breakdown(scope, Facet.WRITER)]:
        yield f"{_plain(label)} {value}", _of_a_writer(scope, value)


def start_sheet(sheet: Sheet, *, by: Membership) -> Job:
    return start_job(WRITE, label=f"Writing {sheet.name}", by=by, wanted=asdict(sheet))


def sheet_jobs() -> QuerySet[Job]:
    return Job.objects.filter(kind=WRITE, created_at__gt=timezone.now() - KEPT_FOR)


def path_of(made: Job) -> str:
    return f"statements/{made.tenant_id}/sheet-{made.pk}"


@job(WRITE)
def write(turn: Turn, wanted: dict[str, Any]) -> None:
    sheet = Sheet(**wanted | {"scope": Scope(**wanted["scope"])})
    turn.job.done, most = 0, sum(each.line_count for each in sheet.scope.statements)
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        sheet.write(file, lambda: turn.report(turn.job.done + 1, most))
        default_storage.save(path_of(turn.job), File(file))
    turn.remember(name=sheet.name)


@every(3600)
@scopes_disabled()
def delete_old_sheets() -> None:
    for old in Job.objects.filter(kind=WRITE, created_at__lt=timezone.now() - KEPT_FOR):
        default_storage.delete(path_of(old))
        old.delete()
