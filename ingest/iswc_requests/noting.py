"""Answers that were imported from the status board settle their requests too."""

from django.db import transaction

from ingest.answers.models import FileImport, ImportItem
from ingest.answers.outside import NOTE_ISWC_ANSWERS
from ingest.answers.selectors import iswc_answers_in
from ingest.iswc_requests.landing import AT_A_TIME, NO_ISWC
from ingest.iswc_requests.models import OrderedWork
from ingest.jobs.running import NotFinished, Turn, job
from works.db.bulk import update_rows
from works.domain.statuses import Status
from works.standings.models import IswcOffer

_State = OrderedWork.State


@job(NOTE_ISWC_ANSWERS)
def note_answers(turn: Turn, *, import_id: int) -> None:
    """The import has already offered the ISWCs to their works."""
    imported = FileImport.objects.get(pk=import_id)
    items = iswc_answers_in(imported).select_related("work").order_by("pk")
    while batch := list(items.filter(pk__gt=turn.job.result.get("after", 0))[:AT_A_TIME]):
        with transaction.atomic():
            _settle(batch, imported.society_code)
            turn.remember(after=batch[-1].pk)
        if turn.is_over:
            raise NotFinished


def _settle(items: list[ImportItem], agency: str) -> None:
    works = {each.work_id for each in items}
    asked = OrderedWork.objects.filter(
        work__in=works, reference__gt=0, order__agency_code=agency, order__is_hosted=False
    )
    latest = {each.work_id: each for each in asked.order_by("pk")}
    offers = IswcOffer.objects.filter(work__in=works, state=IswcOffer.State.OPEN)
    undecided = set(offers.values_list("work", "iswc"))
    for item in items:
        if not item.work or not (row := latest.get(item.work.pk)):
            continue
        if item.iswc and item.iswc == item.work.iswc:
            row.state, row.iswc, row.message = _State.GIVEN, item.iswc, ""
        elif item.iswc:
            row.state = (
                _State.TO_DECIDE if (row.work_id, item.iswc) in undecided else _State.REJECTED
            )
            row.iswc, row.message = item.iswc[:11], " ".join(item.notes)
        elif not row.iswc and (item.record_type != "ACK" or item.status == Status.REJECTED):
            why = " ".join(text for _, text in item.messages)
            row.state, row.message = _State.REJECTED, why or row.message or NO_ISWC
    rows = [(str(each.state), each.iswc, each.message, each.pk) for each in latest.values()]
    update_rows(OrderedWork, ("state", "iswc", "message"), rows)
