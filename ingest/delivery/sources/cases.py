"""Conflicts, from the entries of their timelines. Many alike become one notification."""

from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext_lazy
from django_stubs_ext import StrOrPromise

from ingest.delivery.kinds import KINDS
from ingest.delivery.notifying import notify
from ingest.delivery.sources.untold import AT_A_TIME, some_of, telling
from works.conflicts.models import Entry, Participant
from works.db.bulk import batches
from works.local import writing
from works.tenants.models import Tenant

QUIET, LONGEST_WAIT = timedelta(seconds=3), timedelta(minutes=2)
IN_A_ROUND = 5 * AT_A_TIME


class Wording(NamedTuple):
    kind: str
    one: StrOrPromise
    many: StrOrPromise


_Kind = Entry.Kind
_WORDINGS: dict[str, Wording] = {
    _Kind.OPENED: Wording(
        "conflict.opened",
        gettext_lazy("A conflict has opened over “%(title)s”"),
        ngettext_lazy("%(count)s conflict opened", "%(count)s conflicts opened", "total"),
    ),
    _Kind.REOPENED: Wording(
        "conflict.opened",
        gettext_lazy("The conflict over “%(title)s” is reopened"),
        ngettext_lazy("%(count)s conflict reopened", "%(count)s conflicts reopened", "total"),
    ),
    _Kind.CHANGED: Wording(
        "conflict.changed",
        gettext_lazy("The conflict over “%(title)s” has changed"),
        ngettext_lazy("Changes in %(count)s conflict", "Changes in %(count)s conflicts", "total"),
    ),
    _Kind.DEADLINE: Wording(
        "conflict.changed",
        gettext_lazy("A new deadline for “%(title)s”"),
        ngettext_lazy(
            "New deadlines in %(count)s conflict", "New deadlines in %(count)s conflicts", "total"
        ),
    ),
    _Kind.MESSAGE: Wording(
        "conflict.message",
        gettext_lazy("A message about “%(title)s”"),
        ngettext_lazy("Messages in %(count)s conflict", "Messages in %(count)s conflicts", "total"),
    ),
    _Kind.EVIDENCE: Wording(
        "conflict.message",
        gettext_lazy("New evidence about “%(title)s”"),
        ngettext_lazy(
            "New evidence in %(count)s conflict", "New evidence in %(count)s conflicts", "total"
        ),
    ),
    _Kind.REMINDER: Wording(
        "conflict.deadline_near",
        gettext_lazy("The deadline for “%(title)s” is near"),
        ngettext_lazy(
            "The deadline is near in %(count)s conflict",
            "The deadline is near in %(count)s conflicts",
            "total",
        ),
    ),
    _Kind.OVERDUE: Wording(
        "conflict.deadline_missed",
        gettext_lazy("The deadline for “%(title)s” has passed"),
        ngettext_lazy(
            "The deadline has passed in %(count)s conflict",
            "The deadline has passed in %(count)s conflicts",
            "total",
        ),
    ),
    _Kind.RULING: Wording(
        "conflict.decided",
        gettext_lazy("A ruling on “%(title)s”"),
        ngettext_lazy("Rulings in %(count)s conflict", "Rulings in %(count)s conflicts", "total"),
    ),
    _Kind.CONCESSION: Wording(
        "conflict.decided",
        gettext_lazy("A side has conceded “%(title)s”"),
        ngettext_lazy(
            "Concessions in %(count)s conflict", "Concessions in %(count)s conflicts", "total"
        ),
    ),
    _Kind.CLOSED: Wording(
        "conflict.closed",
        gettext_lazy("The conflict over “%(title)s” is closed"),
        ngettext_lazy("%(count)s conflict closed", "%(count)s conflicts closed", "total"),
    ),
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
    alike: dict[tuple[int, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        about = entry.kind if entry.kind in _WORDINGS else _Kind.CHANGED
        wording = _WORDINGS[about]
        audience = {
            *sides[entry.conflict_id],
            *([society_id] if KINDS[wording.kind].society else []),
        }
        if wording.kind == "conflict.message":  # Its author needs no telling.
            audience.discard(entry.account.publisher_id if entry.account else society_id)
        for tenant in audience:
            alike[tenant, about].append(entry)
    society = Tenant.objects.get(pk=society_id)
    for (tenant, about), found in alike.items():
        wording = _WORDINGS[about]
        cases = {each.conflict_id: each.conflict.title for each in found}
        one, many = ("portal:case", "portal:cases")
        if tenant == society_id:
            one, many = "admin:works_conflict_change", "admin:works_conflict_changelist"
        if len(cases) == 1:
            title = wording.one % {"title": found[0].conflict.title}
            text, link = "\n".join(each.text for each in found), reverse(one, args=list(cases))
        else:
            title = wording.many % {"total": len(cases), "count": writing.number(len(cases))}
            text, link = f"{some_of(cases.values(), len(cases))}.", reverse(many)
        if tenant != society_id:
            title = _("%(news)s at %(society)s") % {"news": title, "society": society}
        notify(
            tenant,
            wording.kind,
            key=str(found[0].pk),
            title=title,
            text=text,
            link=link,
            data={"society": society.code, "conflicts": list(cases)},
            at=at,
        )
