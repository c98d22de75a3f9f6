"""The one way in which an ISWC from outside lands on a catalogue work."""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from works.audit.services import log_change
from works.catalogue.changes import mark_changes
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import current_works
from works.catalogue.services import require_editor
from works.catalogue.storing import Origin, store_works
from works.db.bulk import update_rows
from works.domain.identifiers import is_iswc, printed_iswc
from works.domain.names import normalised, words
from works.domain.spelling import spelt_for_cwr
from works.standings.models import IswcOffer, Standing
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Membership
from works.tenants.scoping import unscoped

ISWC_BATCH = "iswc"  # Marks the revisions that changed nothing else.
DECLINED = "You have decided against it."
iswc_decided = Signal()  # With `offer`, inside the decision's transaction.


class Landing(StrEnum):
    SET = "set"
    SAME = "same"  # The work had it already.
    DECLINED = "declined"  # Someone has decided against it before.
    TO_DECIDE = "to_decide"
    INVALID = "invalid"


class Offered(NamedTuple):
    landing: Landing
    doubt: str = ""  # Why it was not given.


@transaction.atomic
def offer_iswcs(
    *,
    publisher_id: int,
    iswcs: Sequence[tuple[int, str]],
    origin: Origin,
    society_code: str = "",
    contested: Set[str] = frozenset(),
    titles: Mapping[tuple[int, str], str] | None = None,
) -> list[Offered]:
    """Up to a thousand or so, each a work's id and an ISWC. Only a work that has none is given one.

    The work does not count as changed for the society that gave it. `contested` are ISWCs that
    their source, outside this batch, also gave to another work or beside another ISWC. `titles` are
    what it calls the works, by each of `iswcs`.
    """
    if not iswcs:
        return []
    lock_catalogue(publisher_id)
    own = CatalogueWork.objects.filter(publisher=publisher_id)
    rows = own.in_bulk({pk for pk, __ in iswcs})
    valid = {(pk, iswc) for pk, iswc in iswcs if is_iswc(iswc)}
    holding = own.filter(iswc__in={iswc for __, iswc in valid}, is_removed=False)
    holders = dict(holding.values_list("iswc", "number"))
    earlier = unscoped(IswcOffer).filter(work__in=rows).values_list("work", "iswc", "state")
    states = {(pk, iswc): state for pk, iswc, state in earlier}
    contested = {*contested, *_contested(valid)}

    retitled = _retitled(rows, titles or {})

    def judge(row: CatalogueWork, iswc: str) -> Offered:
        if (row.pk, iswc) not in valid:
            return Offered(Landing.INVALID, "Its form or its check digit is wrong.")
        if row.iswc == iswc:
            return Offered(Landing.SAME)
        if states.get((row.pk, iswc), IswcOffer.State.OPEN) != IswcOffer.State.OPEN:
            return Offered(Landing.DECLINED, DECLINED)
        doubt = _doubt(row, holders.get(iswc, ""), iswc in contested)
        doubt = doubt or retitled.get((row.pk, iswc), "")
        return Offered(Landing.TO_DECIDE, doubt) if doubt else Offered(Landing.SET)

    judged = {(pk, iswc): judge(rows[pk], iswc) for pk, iswc in iswcs}
    same = {"source": origin.source, "society_code": society_code, "offered_at": origin.at}
    IswcOffer.objects.bulk_create(
        IswcOffer(publisher_id=publisher_id, work_id=pk, iswc=iswc, doubt=doubt, **same)
        for (pk, iswc), (landing, doubt) in judged.items()
        if landing is Landing.TO_DECIDE and (pk, iswc) not in states
    )
    given = {rows[pk]: iswc for (pk, iswc), each in judged.items() if each.landing is Landing.SET}
    _give(publisher_id, given, origin._replace(batch=ISWC_BATCH), society_code)
    return [judged[pk, iswc] for pk, iswc in iswcs]


def _contested(offers: Set[tuple[int, str]]) -> set[str]:
    alike: dict[int | str, list[str]] = defaultdict(list)
    for pk, iswc in offers:
        alike[pk].append(iswc)
        alike[iswc].append(iswc)
    return {iswc for iswcs in alike.values() if len(iswcs) > 1 for iswc in iswcs}


def _retitled(
    rows: Mapping[int, CatalogueWork], titles: Mapping[tuple[int, str], str]
) -> dict[tuple[int, str], str]:
    """A title with no word in common may be of another work, that once had this number."""
    differing = [
        (pk, iswc, title)
        for (pk, iswc), title in titles.items()
        if words(title) and not rows[pk].iswc and normalised(title) != normalised(rows[pk].title)
    ]
    doubts, works = {}, current_works([rows[pk] for pk, *__ in differing])
    for (pk, iswc, title), work in zip(differing, works, strict=True):
        ours = (*work.titles, *spelt_for_cwr(work).titles)
        if {w for each in ours for w in (*words(each), normalised(each))}.isdisjoint(
            (*words(title), normalised(title))
        ):
            doubts[pk, iswc] = f"It was given for “{title}”, and your work has no such title."
    return doubts


def _doubt(row: CatalogueWork, holder: str, is_contested: bool) -> str:
    if row.iswc:
        return f"The work already has {printed_iswc(row.iswc)}."
    if holder:
        return f"Your work {holder} already has it."
    if is_contested:
        return "It was also given to another work, or this work was given two."
    return "The work had been removed from the catalogue." if row.is_removed else ""


def _give(
    publisher_id: int, iswcs: Mapping[CatalogueWork, str], origin: Origin, society_code: str
) -> None:
    if not (rows := list(iswcs)):
        return
    current = zip(rows, current_works(rows), strict=True)
    works = [replace(work, iswc=iswcs[row]) for row, work in current]
    unsaved: list[int | None] = [None] * len(works)  # So that nothing is derived again.
    stored = store_works(publisher_id=publisher_id, works=works, origin=origin, versions=unsaved)
    after = {(row.pk, row.digest): each.digest for row, each in zip(rows, stored, strict=True)}
    sent = unscoped(Standing).filter(work__in=rows, society_code=society_code)
    in_step = [
        (after[work, digest], pk)
        for pk, work, digest in sent.values_list("pk", "work", "sent_digest")
        if (work, digest) in after
    ]
    update_rows(Standing, ["sent_digest"], in_step)
    mark_changes(row.pk for row in rows)


@transaction.atomic
def decide_iswc(*, offer: IswcOffer, takes: bool, by: Membership, at: datetime) -> None:
    """Give the work the offered ISWC in place of its own, or decline it for good."""
    require_editor(by)
    lock_catalogue(by.tenant_id)
    state = IswcOffer.State.TAKEN if takes else IswcOffer.State.DECLINED
    if not IswcOffer.objects.filter(pk=offer.pk, state=IswcOffer.State.OPEN).update(state=state):
        raise AlreadyDecided(_("Someone has already decided on this ISWC."))
    row = CatalogueWork.objects.get(pk=offer.work_id)
    if takes:
        others = CatalogueWork.objects.filter(iswc=offer.iswc, is_removed=False).exclude(pk=row.pk)
        if other := others.first():
            raise Invalid(
                decision=_(
                    '"%(other)s" (%(number)s) has %(iswc)s, and an ISWC names one work. '
                    "Take it off that work first."
                )
                % {"other": other, "number": other.number, "iswc": printed_iswc(offer.iswc)}
            )
        if row.is_removed:
            raise Invalid(decision=_("The work has been removed. Restore it first."))
        origin = Origin(offer.source, by.user_id, at, ISWC_BATCH)
        _give(by.tenant_id, {row: offer.iswc}, origin, offer.society_code)
    log_change(
        row,
        action=f"ISWC {state}",
        tenant=by.tenant,
        by=by.user,
        before={"iswc": row.iswc},
        after={"iswc" if takes else "declined": offer.iswc},
    )
    offer.state = state
    iswc_decided.send(IswcOffer, offer=offer)
