"""The catalogue as a spreadsheet that can be edited and imported again."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import asdict
from datetime import datetime, timedelta
from typing import IO, Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from ingest.formats.sheet.catalogue.fields import Place
from ingest.formats.sheet.catalogue.showing import cells_of, export_places
from ingest.formats.sheet.writing import Book, SheetFormat, Value, write_sheet
from ingest.jobs.running import Turn, job, start_job
from ingest.jobs.schedule import every
from ingest.sheets.files import keep, scratch_file
from ingest.sheets.models import SheetExport
from works.audit.services import log_change
from works.catalogue.choosing import Choice
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import in_batches
from works.tenants.errors import NotAllowed
from works.tenants.models import Membership

EXPORT, DAYS_KEPT = "sheets.export", 7
MOST_AT_ONCE = 1000  # More works than this are written by a job.


def export_name(by: Membership, format: str, at: datetime) -> str:
    return f"{by.tenant.code} catalogue {timezone.localdate(at)}.{format}"


def write_works(
    out: IO[bytes],
    works: QuerySet[CatalogueWork],
    format: str,
    report: Callable[[int], None] = lambda done: None,
) -> int:
    """How many. Their cells wait on disk until it is known which columns are needed.

    `report` counts each work twice: when it is read, and when it is written.
    """
    used: set[Place] = set()
    total = pieces = 0
    with scratch_file() as spool:
        for batch in in_batches(works):
            cells = [cells_of(work) for __, work in batch]
            used.update(*cells)
            pickle.dump(cells, spool)
            total, pieces = total + len(batch), pieces + 1
            report(total)
        spool.seek(0)
        places = export_places(used)

        def rows() -> Iterator[list[Value]]:
            done = total
            for __ in range(pieces):
                cells = pickle.load(spool)
                yield from (list(map(each.get, places)) for each in cells)
                report(done := done + len(cells))

        headings = [place.heading for place in places]
        if format == SheetFormat.CSV:
            write_sheet(out, headings, rows(), format=format)
        else:
            with Book(out, tmpdir=settings.FILE_UPLOAD_TEMP_DIR) as book:
                widths = {"Title": 36, headings[-1]: 70}
                book.add_table("Works", headings, rows(), typed_as_text=True, widths=widths)
    return total


@transaction.atomic
def start_export(*, choice: Choice, format: str, by: Membership, at: datetime) -> SheetExport:
    if by.tenant.is_society:
        raise NotAllowed(_("Only a publisher has a catalogue to export."))
    export = SheetExport.objects.create(
        publisher_id=by.tenant_id, name=export_name(by, format, at), format=format, asked_at=at
    )
    label = f"Writing {export.name}"
    export.job = start_job(EXPORT, label=label, by=by, export_id=export.pk, choice=asdict(choice))
    export.save()
    log_change(export, action="catalogue exported", tenant=by.tenant, by=by.user)
    return export


@job(EXPORT)
def export_works(turn: Turn, *, export_id: int, choice: dict[str, Any]) -> None:
    if not (export := SheetExport.objects.filter(pk=export_id, path="").first()):
        return
    works = Choice(**choice).works()
    turn.report(0, works.count() * 2)
    with scratch_file() as file:
        export.work_count = write_works(file, works, export.format, turn.report)
        turn.remember()
        export.path = keep(export.publisher_id, file)
    export.save(update_fields=["path", "work_count"])


@every(3600)
def forget_old_exports() -> None:
    with scopes_disabled():
        for export in SheetExport.objects.filter(
            asked_at__lt=timezone.now() - timedelta(DAYS_KEPT)
        ):
            if export.path:
                default_storage.delete(export.path)
            export.delete()
