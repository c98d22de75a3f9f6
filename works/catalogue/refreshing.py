"""Takes a change of a party, an agreement or the date to the works that it reaches, in batches."""

from collections.abc import Collection, Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from works.catalogue.agreements import (
    agreements_naming,
    keep_agreements,
    mark_outdated,
    next_change,
    works_assigned_by,
    works_naming,
)
from works.catalogue.directory import describe, parties_in
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueAgreement, CatalogueParty, CatalogueWork, Credit
from works.catalogue.selectors import catalogue_works, current_works
from works.catalogue.storing import Origin, store_works
from works.domain.agreement import Agreement
from works.domain.work import Work

BATCH = 250
REFRESH_BATCH = "refresh"  # Marks the revisions that followed from a change elsewhere.


class Place(NamedTuple):
    """How far one revision of one party has been taken."""

    party: int = 0
    revision: int = 0
    last_agreement: int = 0
    last_work: int = 0


def edited_parties() -> QuerySet[CatalogueParty]:
    return CatalogueParty.objects.exclude(unapplied="")


def works_to_derive() -> QuerySet[CatalogueWork]:
    return catalogue_works().filter(chains_are_derived=True).exclude(outdated_by="")


def behind_their_parties(publisher_id: int, work_ids: Collection[int]) -> dict[int, str]:
    """Those of the works that an edit of a party may not have reached, each with what was edited."""
    edited = edited_parties().filter(publisher=publisher_id).in_bulk()
    if not edited:
        return {}
    credits = Credit.objects.filter(work__in=work_ids, party__in=edited)
    return {
        work: _was_edited(edited[party]) for work, party in credits.values_list("work", "party")
    }


def _was_edited(party: CatalogueParty) -> str:
    return f"{party.kind.capitalize()} {party} was edited"


@transaction.atomic
def refresh_some(*, publisher_id: int, place: Place, at: datetime) -> Place | None:
    """One batch. None when nothing was left to do."""
    lock_catalogue(publisher_id)
    if party := edited_parties().filter(publisher=publisher_id).order_by("pk").first():
        if place[:2] != (party.pk, party.revision):
            place = Place(party.pk, party.revision)
        return _spread(party, place, at)
    rows = list(works_to_derive().filter(publisher=publisher_id).order_by("pk")[:BATCH])
    for because in {row.outdated_by for row in rows}:
        works = current_works([row for row in rows if row.outdated_by == because])
        origin = Origin(because, None, at, REFRESH_BATCH)
        store_works(publisher_id=publisher_id, works=works, origin=origin)
    return place if rows else None


def _spread(party: CatalogueParty, place: Place, at: datetime) -> Place:
    """To the agreements first, since chains are derived from those."""
    agreements = agreements_naming(party).filter(pk__gt=place.last_agreement).order_by("pk")
    if deals := list(agreements[:BATCH]):
        stated = [row.terms for row in deals]
        _rewrite(party, stated)
        keep_agreements(publisher_id=party.publisher_id, stated=stated, marks_works=False, at=at)
        return place._replace(last_agreement=deals[-1].pk)
    if rows := list(works_naming([party.pk]).filter(pk__gt=place.last_work).order_by("pk")[:BATCH]):
        works = current_works(rows)
        _rewrite(party, works)
        if "last_name" in party.unapplied:
            _rename_in_links(works, party)
        origin = Origin(_was_edited(party), None, at, REFRESH_BATCH)
        store_works(publisher_id=party.publisher_id, works=works, origin=origin)
        return place._replace(last_work=rows[-1].pk)
    CatalogueParty.objects.filter(pk=party.pk).update(unapplied="")
    return Place()


def _rewrite(row: CatalogueParty, values: Sequence[Work | Agreement]) -> None:
    """Only what was edited: one work may rightly give a party another society than the rest do."""
    fields = set(row.unapplied.split()) & set(CatalogueParty.DESCRIPTION)
    for value in values:
        for kind, party in parties_in(value):
            if (kind, party.party_number) == (row.kind, row.number):
                describe(party, row, blanks_only=False, fields=fields)


def with_todays_parties(publisher_id: int, works: Sequence[Work]) -> None:
    """For earlier versions that are to be current again. A corrected name or number stays corrected."""
    numbers = {party.party_number for work in works for party in work.parties}
    rows = CatalogueParty.objects.filter(publisher=publisher_id, number__in=numbers, revision__gt=1)
    edited = {(row.kind, row.number): row for row in rows}
    for work in works:
        for kind, party in parties_in(work):
            if row := edited.get((kind, party.party_number)):
                stated = [name for name in row.DESCRIPTION if getattr(row, name)]
                describe(party, row, blanks_only=False, fields=stated)
                _rename_in_links([work], row)


def _rename_in_links(works: Sequence[Work], publisher: CatalogueParty) -> None:
    for link in (link for work in works for each in work.writers for link in each.publishers):
        if link.publisher_party_number == publisher.number:
            link.publisher_name = publisher.last_name


def agreements_turning(today: date) -> QuerySet[CatalogueAgreement]:
    """Those that have started or lapsed since their works were derived."""
    return CatalogueAgreement.objects.filter(next_change_on__lte=today)


@transaction.atomic
def turn_agreements(*, publisher_id: int, today: date) -> None:
    lock_catalogue(publisher_id)
    for row in agreements_turning(today).filter(publisher=publisher_id)[:BATCH]:
        has_started = row.next_change_on == row.starts_on
        because = f"Agreement {row} {'started' if has_started else 'ended'}"
        mark_outdated(works_assigned_by(publisher_id, [row.assignor_party_id]), because)
        row.next_change_on = next_change(row, today)
        row.save(update_fields=["next_change_on"])
