"""The job that writes a request's file, and hands it over if the agency is hosted here."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from tempfile import TemporaryFile
from typing import IO

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone

from ingest.formats.cwr.from_domain import work_records
from ingest.formats.cwr.versions import V30
from ingest.formats.cwr.writer import TransmissionWriter, transmission_header
from ingest.formats.iswc.names import RESOLUTION_AGENCY
from ingest.formats.iswc.requests import to_submission
from ingest.formats.iswc.schema import ADD, FIND
from ingest.formats.iswc.writing import IswcWriter, file_header
from ingest.iswc_requests.eligibility import obstacles, outside_its_remit
from ingest.iswc_requests.models import IswcOrder, OrderedWork
from ingest.iswc_requests.ordering import WRITE, sender_code_at, works_for
from ingest.jobs.running import Turn, job
from ingest.sending.writing import hand_over, sender_at
from works.catalogue.choosing import Choice
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import in_batches
from works.db.bulk import insert_rows
from works.domain.alphabets import as_name
from works.domain.iswc import Request
from works.domain.spelling import spelt_for_cwr
from works.domain.work import CrossReference, Work
from works.standings.models import Standing

_State = OrderedWork.State


@job(WRITE)
def write_request(turn: Turn, *, order_id: int) -> None:
    order = IswcOrder.objects.select_related("publisher", "by").get(pk=order_id)
    if not order.sha256:
        _write(turn, order)
    if order.sha256 and order.is_hosted:
        order.submission = hand_over(turn, order.path, order.name, order.agency_code)
        order.save(update_fields=["submission"])


class _Isr:
    def __init__(self, out: IO[bytes], order: IswcOrder) -> None:
        number, name = sender_at(order.agency_code, order.publisher)
        header = transmission_header(
            sender_type="PB",
            sender_id=number,
            sender_name=as_name(name),
            sender_code=sender_code_at(order.agency_code, order.publisher),
            created=timezone.localtime(order.created_at),
            version=V30,
            file_name=order.name,
        )
        self._writer = TransmissionWriter(out, header, V30)
        self.finish = self._writer.finish

    def add(self, request: Request, reference: int) -> None:
        self._writer.add(work_records(spelt_for_cwr(request.work), V30, "ISR"))


class _Submissions:
    def __init__(self, out: IO[bytes], order: IswcOrder) -> None:
        number, name = sender_at(order.agency_code, order.publisher)
        header = file_header(
            agency=order.agency_code,
            name=name,
            ipi_name_number=number,
            email=order.by.email if order.by else "",
            created=order.created_at,
        )
        kind = ADD if order.allocates else FIND
        self._writer = IswcWriter(out, form=order.format, kind=kind, header=header)
        self.finish = self._writer.finish

    def add(self, request: Request, reference: int) -> None:
        self._writer.add(to_submission(request, reference))


def _write(turn: Turn, order: IswcOrder) -> None:
    works = works_for(Choice(**order.choice), allocates=order.allocates)
    OrderedWork.objects.filter(order=order).delete()  # An earlier attempt's.
    asked, seen, total = 0, 0, works.count()
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as out:
        writer = _Isr(out, order) if order.form == IswcOrder.Form.ISR else _Submissions(out, order)
        for batch in in_batches(works):
            numbers, rows = _society_numbers(order, [row for row, _ in batch]), []
            for row, work in batch:
                if why := _why_not(order, work):
                    rows.append((row.pk, 0, _State.LEFT_OUT.value, why))
                    continue
                asked += 1
                writer.add(_request(order, work, numbers[row.pk]), asked)
                rows.append((row.pk, asked, _State.AWAITED.value, ""))
            seen += len(batch)
            turn.job.done, turn.job.total = seen, total
            with transaction.atomic():
                turn.remember()
                names = ("work", "reference", "state", "message")
                insert_rows(OrderedWork, names, rows, order=order.pk, iswc="")
        if asked:
            writer.finish()
            out.seek(0)
            order.sha256 = hashlib.file_digest(out, "sha256").hexdigest()
            default_storage.save(order.path, File(out))
            turn.remember()
            order.save(update_fields=["sha256"])


def _why_not(order: IswcOrder, work: Work) -> str:
    """A hosted society knows its members better than the catalogue does, so it is left to judge."""
    faults = obstacles(work, order.form)
    if order.allocates and not (faults or order.is_hosted):
        faults = list(filter(None, [outside_its_remit(work, order.agency_code)]))
    return " ".join(
        dict.fromkeys([*(each.problem for each in faults), *(each.fix for each in faults)])
    )


def _society_numbers(
    order: IswcOrder, rows: Sequence[CatalogueWork]
) -> dict[int, list[CrossReference]]:
    """A society is not told of the publisher's dealings with others. CISAC takes them all."""
    found: dict[int, list[CrossReference]] = defaultdict(list)
    known = Standing.objects.filter(work__in=rows).exclude(society_work_number="")
    if order.agency_code != RESOLUTION_AGENCY:
        known = known.filter(society_code=order.agency_code)
    for pk, code, number in known.values_list("work", "society_code", "society_work_number"):
        cited = {"organisation_code": code, "identifier": number}
        found[pk].append(CrossReference(identifier_type="W", validity="Y", **cited))
    return found


def _request(order: IswcOrder, work: Work, numbers: list[CrossReference]) -> Request:
    cited = [*numbers, *(each for each in work.cross_references if each not in numbers)]
    return Request(
        work=replace(work, cross_references=cited),
        allocates=order.allocates,
        disambiguation_reason=order.disambiguation_reason,
        disambiguate_from=order.disambiguate_from,
    )
