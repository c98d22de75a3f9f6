"""Any view of statements as a spreadsheet. A large one is made by a worker."""

import zipfile
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from datetime import timedelta
from io import BytesIO
from tempfile import TemporaryFile
from typing import IO, Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db.models import QuerySet, TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_scopes import scopes_disabled

from ingest.formats.sheet.writing import Cell, write_sheet
from ingest.jobs.models import Job
from ingest.jobs.running import Refused, Turn, job, start_job
from ingest.jobs.schedule import every
from ingest.statements.tables import (
    Table,
    parts_of,
    plain_name,
    table_of_a_writer,
    table_of_lines,
    table_of_totals,
    tables_of_every_writer,
)
from works.royalties.models import WriterPart
from works.royalties.selectors import (
    Facet,
    Scope,
    grouped,
    lines_in,
    sum_of,
)
from works.tenants.models import Membership

WRITE = "statements.sheet"
MOST_AT_ONCE = 3000  # Rows that a request writes itself.
KEPT_FOR = timedelta(days=1)


class Content(TextChoices):
    TOTALS = "totals", _("The totals by one facet")
    LINES = "lines", _("The lines, perhaps of one value of a facet")
    WRITER = "writer", _("One writer's shares")
    WRITERS = "writers", _("A zip of every writer's shares")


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
        return f"{plain_name(str(one or 'Royalties'))} {plain_name(about)}.{ending}"

    @property
    def is_small(self) -> bool:
        if self.content == Content.TOTALS:
            return not grouped(self.scope, self.by)[MOST_AT_ONCE:].exists()
        if self.content == Content.LINES:
            return not lines_in(self.scope, self.by, self.value)[MOST_AT_ONCE:].exists()
        if self.content == Content.WRITER:
            return not parts_of(self.scope, self.value)[MOST_AT_ONCE:].exists()
        return not self.scope.rows(WriterPart)[
            MOST_AT_ONCE // 20 :
        ].exists()  # A file for each writer.

    def write(self, out: IO[bytes], tick: Callable[[], object] = lambda: None) -> None:
        if self.content == Content.WRITERS:
            with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
                for name, table in tables_of_every_writer(self.scope):
                    self._write(table, data := BytesIO(), tick)
                    archive.writestr(f"{name}.{self.form}", data.getvalue())
        elif self.content == Content.WRITER:
            self._write(table_of_a_writer(self.scope, self.value), out, tick)
        elif self.content == Content.LINES:
            self._write(table_of_lines(self.scope, self.by, self.value), out, tick)
        else:
            self._write(table_of_totals(self.scope, self.by), out, tick)

    def _write(self, table: Table, out: IO[bytes], tick: Callable[[], object]) -> None:
        def ticking() -> Iterator[list[Cell]]:
            for row in table[1]:
                tick()
                yield row

        tmpdir = settings.FILE_UPLOAD_TEMP_DIR
        write_sheet(out, table[0], ticking(), format=self.form, name="Royalties", tmpdir=tmpdir)


def start_sheet(sheet: Sheet, *, by: Membership) -> Job:
    return start_job(WRITE, label=f"Writing {sheet.name}", by=by, wanted=asdict(sheet))


def sheet_jobs() -> QuerySet[Job]:
    return Job.objects.filter(kind=WRITE, created_at__gt=timezone.now() - KEPT_FOR)


def path_of(made: Job) -> str:
    return f"statements/{made.tenant_id}/sheet-{made.pk}"


@job(WRITE)
def write(turn: Turn, wanted: dict[str, Any]) -> None:
    sheet = replace(Sheet(**wanted), scope=Scope(**wanted["scope"]))
    turn.job.done, most = 0, sum(each.line_count for each in sheet.scope.statements)
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        sheet.write(file, lambda: turn.report(turn.job.done + 1, most))
        if not sheet.scope.is_current:
            raise Refused("A statement was removed while this was written. Ask for it again.")
        default_storage.save(path_of(turn.job), File(file))
    turn.remember(name=sheet.name)


@every(3600)
@scopes_disabled()
def delete_old_sheets() -> None:
    for old in Job.objects.filter(kind=WRITE, created_at__lt=timezone.now() - KEPT_FOR):
        default_storage.delete(path_of(old))
        old.delete()
