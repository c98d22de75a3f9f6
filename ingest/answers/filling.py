"""Puts a file's works and agreements into the catalogue, sparing what is newer or a person's own.

Call these in a transaction.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from django.db.models import F

from ingest.answers.models import Fate, Filling
from works.catalogue.agreements import (
    keep_agreements,
    mark_outdated,
    works_assigned_by,
    works_naming,
)
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import CatalogueAgreement, CatalogueParty, CatalogueWork, Revision
from works.catalogue.storing import Origin, digest_of, store_works
from works.db.bulk import insert_rows, update_rows
from works.db.lookups import value_in
from works.domain.agreement import Agreement
from works.domain.plain import to_plain
from works.domain.work import Work
from works.standings.iswcs import ISWC_BATCH


@dataclass(frozen=True, kw_only=True)
class StatingFile:
    publisher_id: int
    origin: Origin
    made_at: datetime | None  # As in its header.
    received_at: datetime
    replaces: bool = False  # Its user has chosen it over whatever is here.

    @property
    def age(self) -> tuple[datetime, datetime]:
        """No file was made after it was received, whatever its header says."""
        return min(self.made_at or self.received_at, self.received_at), self.received_at


class Filled(NamedTuple):
    fate: Fate
    work_id: int
    digest: str  # Of the work as the file states it.


def fill_works(
    file: StatingFile, works: Sequence[Work], versions: Sequence[int | None] | None = None
) -> list[Filled]:
    """Each needs a number. `versions` are as for `store_works`. A known ISWC is never blanked."""
    if not works:
        return []
    lock_catalogue(file.publisher_id)
    numbers = {work.submitter_work_number for work in works}
    known = CatalogueWork.objects.filter(value_in("number", numbers), publisher=file.publisher_id)
    rows = {row.number: row for row in known.defer("search_text")}
    fillings = _fillings(file, numbers, is_agreement=False)
    changed_here = _changed_here(rows.values(), fillings)
    filled: dict[int, Filled] = {}
    taken: dict[int, tuple[Work, int | None]] = {}
    for n, stated in enumerate(works):
        work, version = stated, versions[n] if versions else None
        row = rows.get(work.submitter_work_number)
        if row and row.iswc and not work.iswc:
            work, version = replace(work, iswc=row.iswc), None
        if row and (fate := _spared(file, row, fillings.get(row.number), row.pk in changed_here)):
            digest = digest_of(work)
            is_same = digest == row.digest and not row.is_removed
            filled[n] = Filled(Fate.UNCHANGED if is_same else fate, row.pk, digest)
        else:
            taken[n] = work, version
    if taken:
        stored = store_works(
            publisher_id=file.publisher_id,
            works=[work for work, _ in taken.values()],
            origin=file.origin,
            versions=versions and [version for _, version in taken.values()],
        )
        for n, each in zip(taken, stored, strict=True):
            filled[n] = Filled(Fate(each.change.value), each.id, each.digest)
        revisions = {each.work.submitter_work_number: each.revision for each in stored}
        _note(file, revisions, fillings, is_agreement=False)
        _note_control(file, [each.work for each in stored if not each.work.chains_are_derived])
    return [filled[n] for n in range(len(works))]


def _note_control(file: StatingFile, works: Sequence[Work]) -> None:
    """An AGR does not say which of its publishers the sender registers for. Its works do."""
    owners = {p.party_number for w in works for p in w.publishers if p.controlled and any(p.shares)}
    parties = CatalogueParty.objects.filter(publisher=file.publisher_id, controlled=False)
    met = parties.filter(kind=CatalogueParty.Kind.PUBLISHER, number__in=owners)
    if ids := list(met.values_list("pk", flat=True)):
        parties.filter(pk__in=ids).update(controlled=True, revision=F("revision") + 1)
        derived = works_naming(ids).filter(chains_are_derived=True)
        mark_outdated(derived, "A file showed that you register for one of its publishers")


def _spared(
    file: StatingFile, row: CatalogueWork, filling: Filling | None, is_changed_here: bool
) -> Fate | None:
    if row.is_removed and not file.replaces:
        return Fate.CHANGED_HERE if file.received_at < row.updated_at else None
    return _kept(file, filling, is_changed_here)


def _kept(file: StatingFile, filling: Filling | None, is_changed_here: bool) -> Fate | None:
    if file.replaces:
        return None
    if not filling or is_changed_here:
        return Fate.CHANGED_HERE
    return Fate.OUTDATED if file.age < (filling.made_at, filling.received_at) else None


def _changed_here(rows: Iterable[CatalogueWork], fillings: Mapping[str, Filling]) -> set[int]:
    """Since a file last stated them. Getting an ISWC does not count."""
    left = {
        row.pk: fillings[row.number].revision
        for row in rows
        if row.number in fillings and row.revision > fillings[row.number].revision
    }
    steps = Revision.objects.filter(work__in=left).exclude(batch=ISWC_BATCH)
    return {work for work, number in steps.values_list("work", "number") if number > left[work]}


def fill_agreements(file: StatingFile, stated: Sequence[Agreement]) -> list[Fate]:
    """One without a number, a start or a named assignor is left out."""
    if not stated:
        return []
    lock_catalogue(file.publisher_id)
    numbers = {terms.submitter_agreement_number for terms in stated}
    known = CatalogueAgreement.objects.filter(publisher=file.publisher_id, number__in=numbers)
    rows = {row.number: row for row in known}
    fillings = _fillings(file, numbers, is_agreement=True)
    spared: list[Fate | None] = []
    for terms in stated:
        number, assignor, fate = terms.submitter_agreement_number, terms.assignor, None
        if not (number and terms.start_date and assignor and assignor.last_name):
            fate = Fate.LEFT_OUT
        elif row := rows.get(number):
            filling = fillings.get(number)
            fate = _kept(file, filling, bool(filling and row.revision > filling.revision))
            fate = Fate.UNCHANGED if fate and row.stated == to_plain(terms) else fate
        spared.append(fate)
    taken = [terms for terms, fate in zip(stated, spared, strict=True) if not fate]
    revisions = _keep(file, taken, rows)
    _note(file, revisions, fillings, is_agreement=True)

    def fate_of(number: str) -> Fate:
        if number not in rows:
            return Fate.NEW
        return Fate.CHANGED if revisions[number] > rows[number].revision else Fate.UNCHANGED

    pairs = zip(stated, spared, strict=True)
    return [fate or fate_of(terms.submitter_agreement_number) for terms, fate in pairs]


def _keep(
    file: StatingFile, stated: Sequence[Agreement], known: Mapping[str, CatalogueAgreement]
) -> dict[str, int]:
    """An agreement that is only new to the catalogue puts no stated chain in doubt."""
    revisions: dict[str, int] = {}
    for is_known in (True, False):
        if some := [
            each for each in stated if (each.submitter_agreement_number in known) == is_known
        ]:
            kept = keep_agreements(
                publisher_id=file.publisher_id, stated=some, marks_works=is_known, at=file.origin.at
            )
            revisions |= {row.number: row.revision for row in kept}
            if not is_known:
                reached = works_assigned_by(file.publisher_id, [r.assignor_party_id for r in kept])
                mark_outdated(reached.filter(chains_are_derived=True), "An agreement was added")
    return revisions


def _fillings(file: StatingFile, numbers: set[str], *, is_agreement: bool) -> dict[str, Filling]:
    # `__in`, since SQLite does not use an index for a bare boolean.
    rows = Filling.objects.filter(publisher=file.publisher_id, is_agreement__in=[is_agreement])
    return {row.number: row for row in rows.filter(value_in("number", numbers))}


def _note(
    file: StatingFile,
    revisions: Mapping[str, int],
    earlier: Mapping[str, Filling],
    *,
    is_agreement: bool,
) -> None:
    age = dict(zip(("made_at", "received_at"), file.age, strict=True))
    new = [pair for pair in revisions.items() if pair[0] not in earlier]
    same = {"publisher": file.publisher_id, "is_agreement": is_agreement}
    insert_rows(Filling, ("number", "revision"), new, **same, **age)
    known = [(n, *file.age, earlier[key].pk) for key, n in revisions.items() if key in earlier]
    update_rows(Filling, ("revision", *age), known)
