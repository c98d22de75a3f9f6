"""Keeps the publisher's own agreements, and marks the works that a change reaches."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from works.agreements.summary import summary_of
from works.catalogue.aliases import with_aliases
from works.catalogue.directory import Directory, describe, parties_in
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import (
    CatalogueAgreement,
    CatalogueParty,
    CatalogueWork,
    VersionCitation,
)
from works.catalogue.selectors import catalogue_works
from works.domain.agreement import SPECIFIC_TYPES, Agreement
from works.domain.citations import by_submitter_number
from works.domain.plain import to_plain


@transaction.atomic
def keep_agreements(
    *,
    publisher_id: int,
    stated: Sequence[Agreement],
    marks_works: bool = True,
    at: datetime,
    **private: Any,
) -> list[CatalogueAgreement]:
    """Each needs an assignor. A known number is revised; its parties are numbered in place.

    `private` sets what no society sees: `administers` and `writer_rate`.
    """
    directory = Directory(lock_catalogue(publisher_id))
    directory.read(stated)
    assignors = []
    for terms in stated:
        for kind, party in parties_in(terms):
            row = directory.row_for(kind, party)
            if row.number != party.party_number:
                describe(party, row, blanks_only=True)
            if party is terms.assignor:
                assignors.append(row)
    directory.save()
    numbers = [terms.submitter_agreement_number for terms in stated]
    rows = CatalogueAgreement.objects.filter(publisher=publisher_id, number__in=numbers)
    known, kept = {row.number: row for row in rows}, []
    for number, terms, assignor in zip(numbers, stated, assignors, strict=True):
        new = CatalogueAgreement(publisher_id=publisher_id, number=number, stated={}, revision=0)
        agreement = known.setdefault(number, new)
        kept.append(agreement)
        values = {"stated": to_plain(terms)} | private
        changed = {name for name, value in values.items() if getattr(agreement, name) != value}
        if not changed:
            continue
        reached = {assignor.pk, agreement.assignor_party_id}
        is_specific = {terms.agreement_type, agreement.agreement_type} <= {*SPECIFIC_TYPES, ""}
        values |= summary_of(terms, number) | {"assignor_party": assignor, "updated_at": at}
        values["party_numbers"] = "\n".join(["", *(p.party_number for p in terms.parties), ""])
        for name, value in values.items():
            setattr(agreement, name, value)
        agreement.next_change_on = next_change(agreement, timezone.localdate(at))
        agreement.revision += 1
        agreement.save()
        if marks_works and changed != {"writer_rate"}:
            works = works_assigned_by(publisher_id, reached)
            if is_specific:  # Stated chains that do not cite it are not in doubt.
                citing = VersionCitation.objects.filter(
                    publisher=publisher_id, key=by_submitter_number(number)
                )
                works = works.filter(
                    Q(chains_are_derived=True) | Q(version__in=citing.values("version"))
                )
            mark_outdated(works, f"Agreement {number} changed")
    return kept


def next_change(agreement: CatalogueAgreement, today: date) -> date | None:
    """The next day on which it may give other chains than it does today."""
    ends = (day for day in (agreement.ends_on, agreement.collects_until) if day and day < date.max)
    days = [agreement.starts_on, *(day + timedelta(days=1) for day in ends)]
    return min((day for day in days if day > today), default=None)


def agreements_naming(party: CatalogueParty) -> QuerySet[CatalogueAgreement]:
    rows = CatalogueAgreement.objects.filter(publisher=party.publisher_id)
    if party.kind == CatalogueParty.Kind.WRITER:
        return rows.filter(assignor_party=party)
    return rows.filter(party_numbers__contains=f"\n{party.number}\n")


def works_naming(party_ids: Iterable[int | None]) -> QuerySet[CatalogueWork]:
    return catalogue_works().filter(parties__party__in=set(party_ids) - {None})


def works_assigned_by(
    publisher_id: int, party_ids: Iterable[int | None]
) -> QuerySet[CatalogueWork]:
    """Those that an agreement of these assignors may reach, under any of their numbers."""
    ids = set(party_ids) - {None}
    return works_naming(
        {*ids, *with_aliases(publisher_id, Q(pk__in=ids)).values_list("pk", flat=True)}
    )


def mark_outdated(works: QuerySet[CatalogueWork], because: str) -> int:
    """A worker derives their chains again. Those with stated chains wait for a person."""
    return works.update(outdated_by=because)


@transaction.atomic
def note_society_numbers(
    *, publisher_id: int, society_code: str, numbers: Mapping[str, str]
) -> None:
    """What a society calls each of these agreements, by the publisher's number."""
    lock_catalogue(publisher_id)
    for row in CatalogueAgreement.objects.filter(publisher=publisher_id, number__in=numbers):
        row.society_numbers[society_code] = numbers[row.number]
        row.save(update_fields=["society_numbers"])
