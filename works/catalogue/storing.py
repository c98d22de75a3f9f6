"""Puts works into the catalogue, a batch at a time. Who may, and the audit log, are the caller's."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import datetime
from enum import StrEnum
from itertools import count
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone

from works.catalogue.changes import mark_changes
from works.catalogue.completing import complete
from works.catalogue.directory import Directory, parties_in
from works.catalogue.locks import lock_catalogue
from works.catalogue.models import Catalogue, CatalogueWork, Credit, Revision
from works.catalogue.versions import credits_of, save_versions
from works.db.bulk import as_json, batches, delete_rows, insert_rows, reserve_ids, update_rows
from works.db.lookups import value_in
from works.domain.iswc import first_obstacle
from works.domain.names import words
from works.domain.plain import to_plain
from works.domain.searching import search_text
from works.domain.work import Work


class Change(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


class Stored(NamedTuple):
    id: int
    work: Work  # Completed, and with its number.
    change: Change
    revision: int
    digest: str


class Origin(NamedTuple):
    """Of a change, for the works' histories."""

    source: str  # "Edited by hand", "Imported from works.xlsx".
    by_id: int | None
    at: datetime
    batch: str = ""


def title_key(title: str) -> str:
    return " ".join(words(title))[:100]


def digest_of(work: Work) -> str:
    text = as_json(to_plain(work))
    return hashlib.blake2b(text.encode(), digest_size=12).hexdigest()


@transaction.atomic
def store_works(
    *,
    publisher_id: int,
    works: Sequence[Work],
    origin: Origin,
    versions: Sequence[int | None] | None = None,
) -> list[Stored]:
    """Up to a thousand or so. A blank work number gets the next free one; a removed work returns.

    `versions` are those of the works that are stored already. With it, no work is completed.
    """
    catalogue = lock_catalogue(publisher_id)
    directory = Directory(catalogue)
    _number(catalogue, works)
    if versions is None:
        works = complete(directory, works, timezone.localdate(origin.at))
    directory.read(works)
    parties = [[directory.row_for(*each) for each in parties_in(work)] for work in works]
    directory.save()

    numbers = dict.fromkeys(work.submitter_work_number for work in works)
    known = CatalogueWork.objects.filter(value_in("number", numbers), publisher=publisher_id)
    state = {
        number: (pk, revision, "" if is_removed else digest)
        for number, pk, revision, digest, is_removed in known.values_list(
            "number", "pk", "revision", "digest", "is_removed"
        )
    }
    new = [number for number in numbers if number not in state]
    new_ids = reserve_ids(CatalogueWork, len(new))
    state |= {number: (pk, 0, "") for number, pk in zip(new, new_ids, strict=True)}
    stored = []
    for work in works:
        pk, revision, before = state[work.submitter_work_number]
        digest = digest_of(work)
        change = Change.UNCHANGED if digest == before else Change.CHANGED if before else Change.NEW
        revision += change is not Change.UNCHANGED
        state[work.submitter_work_number] = (pk, revision, digest)
        stored.append(Stored(pk, work, change, revision, digest))

    changed = {n: each for n, each in enumerate(stored) if each.change is not Change.UNCHANGED}
    version_ids = {n: held for n in changed if versions and (held := versions[n])}
    unsaved = [n for n in changed if n not in version_ids]
    made = save_versions(publisher_id=publisher_id, works=[works[n] for n in unsaved], at=origin.at)
    version_ids |= dict(zip(unsaved, made, strict=True))
    last = {each.id: n for n, each in changed.items()}
    _point([(stored[n], version_ids[n]) for n in last.values()], set(new_ids), catalogue, origin)
    steps = [(each.id, each.revision, version_ids[n]) for n, each in changed.items()]
    _record(steps, origin, is_removal=False)
    delete_rows(Credit, ["work"], [(pk,) for pk in last.keys() - set(new_ids)])
    credits = {(pk, party.pk) for pk, n in last.items() for party in parties[n]}
    insert_rows(Credit, ("work", "party"), sorted(credits))
    if versions is None:
        up_to_date = [each.id for each in stored if each.work.chains_are_derived]
        known.filter(pk__in=up_to_date).exclude(outdated_by="").update(outdated_by="")
    return stored


@transaction.atomic
def remove_works(*, publisher_id: int, ids: Sequence[int], origin: Origin) -> int:
    """Their history stays, and storing one again brings it back."""
    lock_catalogue(publisher_id)
    rows = CatalogueWork.objects.filter(publisher=publisher_id, pk__in=ids, is_removed=False)
    steps = [(pk, n + 1, held) for pk, n, held in rows.values_list("pk", "revision", "version")]
    columns = ("revision", "is_removed", "outdated_by", "updated_at")
    update_rows(CatalogueWork, columns, [(n, True, "", origin.at, pk) for pk, n, _ in steps])
    _record(steps, origin, is_removal=True)
    delete_rows(Credit, ["work"], [(pk,) for pk, *_ in steps])
    return len(steps)


def _record(steps: list[tuple[int, int, int]], origin: Origin, *, is_removal: bool) -> None:
    same = {"source": origin.source, "batch": origin.batch, "by": origin.by_id, "at": origin.at}
    insert_rows(Revision, ("work", "number", "version"), steps, is_removal=is_removal, **same)


def _point(
    current: list[tuple[Stored, int]], new_ids: set[int], catalogue: Catalogue, origin: Origin
) -> None:
    rows = [_columns(each, version, origin) | {"id": each.id} for each, version in current]
    if rows:
        names = list(rows[0])
        new = [list(row.values()) for row in rows if row["id"] in new_ids]
        same = {"publisher": catalogue.publisher_id, "created_at": origin.at}
        insert_rows(CatalogueWork, names, new, outdated_by="", **same)
        old = [list(row.values()) for row in rows if row["id"] not in new_ids]
        update_rows(CatalogueWork, names[:-1], old)
        mark_changes(row[-1] for row in old)


def _columns(stored: Stored, version: int, origin: Origin) -> dict[str, Any]:
    work = stored.work
    return {
        "number": work.submitter_work_number,
        "version": version,
        "revision": stored.revision,
        "digest": stored.digest,
        "is_removed": False,
        "updated_at": origin.at,
        "title": work.title,
        "title_key": title_key(work.title),
        "iswc": work.iswc,
        "credits": credits_of(work),
        "chains_are_derived": work.chains_are_derived,
        "has_recordings": bool(work.recordings),
        "iswc_obstacle": "" if work.iswc else first_obstacle(work),
        "search_text": search_text(work),
    }


def _number(catalogue: Catalogue, works: Sequence[Work]) -> None:
    if blank := [work for work in works if not work.submitter_work_number]:
        free = _free_numbers(catalogue, {work.submitter_work_number for work in works})
        for work in blank:
            catalogue.last_work_number, work.submitter_work_number = next(free)
        catalogue.save(update_fields=["last_work_number"])


def _free_numbers(catalogue: Catalogue, stated: set[str]) -> Iterator[tuple[int, str]]:
    rows = CatalogueWork.objects.filter(publisher=catalogue.publisher_id)
    for ahead in batches(count(catalogue.last_work_number + 1), 500):
        numbers = {f"{catalogue.publisher.code}{n:07d}": n for n in ahead}
        taken = {*rows.filter(number__in=numbers).values_list("number", flat=True), *stated}
        yield from ((n, number) for number, n in numbers.items() if number not in taken)
