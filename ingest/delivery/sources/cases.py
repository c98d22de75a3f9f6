"""Conflicts, from the entries of their timelines. Many alike become one notification."""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

from django.urls import reverse

from ingest.delivery.kinds import KINDS
from ingest.delivery.notifying import notify
from ingest.delivery.sources.untold import AT_A_TIME, counted, some_of, telling
from works.conflicts.models import Entry, Participant
from works.db.bulk import batches
from works.tenants.models import Tenant

QUIET, LONGEST_WAIT = timedelta(seconds=3), timedelta(minutes=2)
IN_A_ROUND = 5 * AT_A_TIME


class Wording(NamedTuple):
    kind: str
    one: str
    many: str


_Kind = Entry.Kind
_CHANGED = Wording("conflict.changed", "The conflict over {} has changed", "Changes in {}")
_WORDINGS: dict[str, Wording] = {
    _Kind.OPENED: Wording("conflict.opened", "A conflict has opened over {}", "{} opened"),
    _Kind.REOPENED: Wording("conflict.opened", "The conflict over {} is reopened", "{} reopened"),
    _Kind.CHANGED: _CHANGED,
    _Kind.DEADLINE: Wording("conflict.changed", "A new deadline for {}", "New deadlines in {}"),
    _Kind.MESSAGE: Wording("conflict.message", "A message about {}", "Messages in {}"),
    _Kind.EVIDENCE: Wording("conflict.message", "New evidence about {}", "New evidence in {}"),
    _Kind.REMINDER: Wording(
        "conflict.deadline_near", "The deadline for {} is near", "The deadline is near in {}"
    ),
    _Kind.OVERDUE: Wording(
        "conflict.deadline_missed",
        "The deadline for {} has passed",
        "The deadline has passed in {}",
    ),
    _Kind.RULING: Wording("conflict.decided", "A ruling on {}", "Rulings in {}"),
    _Kind.CONCESSION: Wording("conflict.decided", "A side has conceded {}", "Concessions in {}"),
    _Kind.CLOSED: Wording("conflict.closed", "The conflict over {} is closed", "{} closed"),
}


def tell_of_cases(at: datetime, *, waits: bool = True) -> None:
    """While a load is opening cases, they are left to gather."""
    due = Entry.objects.filter(is_untold=True).order_by("pk")
    by_society: dict[int, dict[int, datetime]] = defaultdict(dict)
    for society, pk, made in due.values_list("conflict__society", "pk", "at")[:IN_A_ROUND]:
        by_society[society][pk] = made
    for society, waiting in by_society.items():
        for ids in batches(waiting, AT_A_TIME):
            first, last = waiting[ids[0]], waiting[ids[-1]]
            is_ripe = len(ids) == AT_A_TIME or abs(at - last) >= QUIET or at - first >= LONGEST_WAIT
            if is_ripe or not waits:
                batch = Entry.objects.filter(pk__in=ids).select_related("conflict", "account")
                with telling(batch) as entries:
                    _tell(society, [each for each in entries if each.shared_in_id], at)


def _tell(society_id: int, entries: list[Entry], at: datetime) -> None:
    sides = defaultdict(list)
    participants = Participant.objects.filter(conflict__in={each.conflict_id for each in entries})
    for case, publisher in participants.values_list("conflict", "account__publisher"):
        sides[case].append(publisher)
    alike: dict[tuple[int, Wording], list[Entry]] = defaultdict(list)
    for entry in entries:
        wording = _WORDINGS.get(entry.kind, _CHANGED)
        audience = {
            *sides[entry.conflict_id],
            *([society_id] if KINDS[wording.kind].society else []),
        }
        if wording.kind == "conflict.message":  # Its author needs no telling.
            audience.discard(entry.account.publisher_id if entry.account else society_id)
        for tenant in audience:
            alike[tenant, wording].append(entry)
    society = Tenant.objects.get(pk=society_id)
    for (tenant, wording), found in alike.items():
        cases = {each.conflict_id: each.conflict.title for each in found}
        one, many = ("portal:case", "portal:cases")
        if tenant == society_id:
            one, many = "admin:works_conflict_change", "admin:works_conflict_changelist"
        if len(cases) == 1:
            title = wording.one.format(f"“{found[0].conflict.title}”")
            text, link = "\n".join(each.text for each in found), reverse(one, args=list(cases))
        else:
            title = wording.many.format(counted(len(cases), "conflict"))
            text, link = f"{some_of(cases.values(), len(cases))}.", reverse(many)
        notify(
            tenant,
            wording.kind,
            key=str(found[0].pk),
            title=title if tenant == society_id else f"{title} at {society}",
            text=text,
            link=link,
            data={"society": society.code, "conflicts": list(cases)},
            at=at,
        )
