"""Takes an agency's answers to the works that they are about."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from ingest.iswc.models import IswcRequest
from ingest.iswc.replying import BRING_HOME
from ingest.iswc_requests.models import IswcOrder, OrderedWork
from ingest.jobs.running import NotFinished, Turn, job
from ingest.uploads.selectors import submissions
from works.catalogue.models import CatalogueWork
from works.catalogue.storing import Origin
from works.db.bulk import update_rows
from works.domain.names import normalised
from works.domain.societies import society_name
from works.standings.iswcs import Landing, Offered, offer_iswcs

AT_A_TIME = 500
UNKNOWN = "unknown"  # Among the counts: the answer names no work of the catalogue.
NO_ISWC = "The agency gave no ISWC."
_State = OrderedWork.State
_STATES = {
    Landing.SET: _State.GIVEN,
    Landing.SAME: _State.GIVEN,
    Landing.TO_DECIDE: _State.TO_DECIDE,
    Landing.DECLINED: _State.REJECTED,
    Landing.INVALID: _State.REJECTED,
}


class Told(NamedTuple):
    work_code: str
    title: str
    iswc: str
    message: str
    reference: int = 0  # 0 if the answer does not say.
    order_id: int = 0
    is_held: bool = False


class _Found(NamedTuple):
    told: Told
    work: CatalogueWork
    item: OrderedWork | None


def _find(answers: Sequence[Told], agency: str) -> list[_Found]:
    """By its file and submission id; else by work code, and then the latest request that fits."""
    cited = Q(order__in={e.order_id for e in answers}, reference__in={e.reference for e in answers})
    asked = OrderedWork.objects.filter(reference__gt=0).select_related("work").order_by("pk")
    by_id = {(each.order_id, each.reference): each for each in asked.filter(cited)}
    codes = {each.work_code for each in answers if (each.order_id, each.reference) not in by_id}
    works = {each.number: each for each in CatalogueWork.objects.filter(number__in=codes)}
    latest: dict[tuple[str, int], OrderedWork] = {}
    outside = asked.filter(work__in=list(works.values()), order__is_hosted=False)
    # A request to this agency comes before a later one to another.
    for each in sorted(
        outside.select_related("order"), key=lambda e: e.order.agency_code == agency
    ):
        latest[each.work.number, each.reference] = latest[each.work.number, 0] = each
    found = []
    for told in answers:
        if item := by_id.get((told.order_id, told.reference)):
            if told.work_code in ("", item.work.number):  # Or it contradicts itself.
                found.append(_Found(told, item.work, item))
        elif work := works.get(told.work_code):
            found.append(_Found(told, work, latest.get((work.number, told.reference))))
    return found


def _is_doubtful(found: _Found) -> bool:
    """A request that was made elsewhere may have used the code for another work."""
    if found.item or not found.told.title:
        return False
    return not normalised(found.work.title).startswith(normalised(found.told.title))


def land(
    answers: Sequence[Told], *, publisher_id: int, agency: str, by_id: int | None
) -> Counter[str]:
    """Call it in a transaction. Returns how many came to each state."""
    found = _find(answers, agency)
    offers = [(each.work.pk, each.told.iswc) for each in found if each.told.iswc]
    offered = offer_iswcs(
        publisher_id=publisher_id,
        iswcs=offers,
        origin=Origin(f"ISWC from {society_name(agency) or 'an agency'}", by_id, timezone.now()),
        society_code=agency,
        contested={each.told.iswc for each in found if _is_doubtful(each)},
    )
    landings: dict[tuple[int, str], Offered] = dict(zip(offers, offered, strict=True))
    counts, rows = Counter({UNKNOWN: len(answers) - len(found)}), []
    for told, work, item in found:
        state, message = _State.HELD if told.is_held else _State.REJECTED, told.message
        if told.iswc:
            landing, message = landings[work.pk, told.iswc]
            state = _STATES[landing]
        counts[state.value] += 1
        if item and (told.iswc or not item.iswc):  # An earlier file, imported late, undoes nothing.
            rows.append((state.value, told.iswc[:11], message, item.pk))
    update_rows(OrderedWork, ("state", "iswc", "message"), rows)
    return counts


@job(BRING_HOME)
def bring_home(turn: Turn, *, submission_id: int, reply_id: int | None) -> None:
    """A hosted society's answers, however the file was sent."""
    if not CatalogueWork.objects.exists():
        return
    submission = submissions().get(pk=submission_id)
    order = IswcOrder.objects.filter(sha256=submission.upload.sha256).first()
    rows = IswcRequest.objects.filter(submission=submission, reply=reply_id).order_by("pk")
    if not reply_id:  # The ACK of a registration has brought its ISWC already.
        rows = rows.exclude(kind=IswcRequest.Kind.REGISTRATION)
    while batch := list(rows.filter(pk__gt=turn.job.result.get("after", 0))[:AT_A_TIME]):
        answers = [
            Told(
                *(each.work_code, each.title, each.iswc, each.message),
                *(each.reference if order else -1, order.pk if order else 0),
                is_held=each.outcome == IswcRequest.Outcome.HELD,
            )
            for each in batch
        ]
        account = submission.account
        with transaction.atomic():
            land(
                answers, publisher_id=account.publisher_id, agency=account.society.code, by_id=None
            )
            turn.remember(after=batch[-1].pk)
        if turn.is_over:
            raise NotFinished
