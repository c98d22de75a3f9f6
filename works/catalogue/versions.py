"""Works into rows and back, losing nothing."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import QuerySet

from works.catalogue import models
from works.db.bulk import Row, insert_rows, reserve_ids
from works.db.lookups import value_in
from works.db.rows import RowMap
from works.domain import work as domain
from works.domain.citations import keys_cited_by

_PART, _PART_OF_A_PARTY = ("version", "position"), ("version", "party", "position")
_VERSIONS = RowMap(
    domain.Work,
    models.WorkVersion,
    ("id", "credits"),
    parts=("publishers", "writers", "other_titles", "recordings"),
)
_TITLES = RowMap(domain.Title, models.VersionTitle, _PART)
_RECORDINGS = RowMap(domain.Recording, models.VersionRecording, _PART)
_PUBLISHERS = RowMap(domain.Publisher, models.VersionPublisher, _PART, parts=["territories"])
_WRITERS = RowMap(domain.Writer, models.VersionWriter, _PART, parts=["territories", "publishers"])
_TERRITORIES = RowMap(domain.TerritoryShare, models.VersionTerritory, _PART_OF_A_PARTY)
_LINKS = RowMap(domain.PublisherLink, models.VersionLink, _PART_OF_A_PARTY)
_PARTS: list[RowMap[Any]] = [_TITLES, _RECORDINGS, _PUBLISHERS, _WRITERS, _TERRITORIES, _LINKS]


def credits_of(work: domain.Work) -> str:
    return ", ".join(dict.fromkeys([str(writer.identity) or "Unknown" for writer in work.writers]))


class VersionRows(NamedTuple):
    """Each table's rows for one work, without the version's id that leads each."""

    version: list[Row]
    titles: list[Row]
    recordings: list[Row]
    publishers: list[Row]
    writers: list[Row]
    territories: list[Row]
    links: list[Row]
    citations: list[Row]


def rows_of(work: domain.Work) -> VersionRows:
    publishers, writers, territories, links = [], [], [], []
    for position, party in enumerate(work.parties):
        for n, territory in enumerate(party.territories):
            territories.append(_TERRITORIES.row(territory, position, n))
        if isinstance(party, domain.Publisher):
            publishers.append(_PUBLISHERS.row(party, position))
        else:
            writers.append(_WRITERS.row(party, position))
            for n, link in enumerate(party.publishers):
                links.append(_LINKS.row(link, position, n))
    return VersionRows(
        [_VERSIONS.row(work, credits_of(work))],
        [_TITLES.row(each, n) for n, each in enumerate(work.other_titles)],
        [_RECORDINGS.row(each, n) for n, each in enumerate(work.recordings)],
        publishers,
        writers,
        territories,
        links,
        [(key,) for key in keys_cited_by(work)],
    )


def save_versions(
    *, publisher_id: int, works: Sequence[domain.Work], at: datetime
) -> Sequence[int]:
    """The new versions' ids. Call it inside a transaction."""
    return save_rows(publisher_id=publisher_id, rows=list(map(rows_of, works)), at=at)


def save_rows(*, publisher_id: int, rows: Sequence[VersionRows], at: datetime) -> Sequence[int]:
    """As `save_versions`."""
    if not rows:
        return []
    ids = reserve_ids(models.WorkVersion, len(rows))
    versions, *parts, citations = (
        [(pk, *row) for pk, own in zip(ids, table, strict=True) for row in own]
        for table in zip(*rows, strict=True)
    )
    _VERSIONS.insert(versions, publisher=publisher_id, created_at=at)
    for table, part in zip(_PARTS, parts, strict=True):
        table.insert(part)
    insert_rows(models.VersionCitation, ("version", "key"), citations, publisher=publisher_id)
    return ids


def load_works(versions: Sequence[models.WorkVersion]) -> list[domain.Work]:
    """In six queries, however many there are."""
    works = {version.pk: _VERSIONS.value(version) for version in versions}
    _add_parts(works)
    return [works[version.pk] for version in versions]


def read_works(versions: QuerySet[models.WorkVersion]) -> dict[int, domain.Work]:
    """By id, in seven queries."""
    works = {pk: work for work, pk in _VERSIONS.read(versions, "pk")}
    _add_parts(works)
    return works


def _add_parts(works: dict[int, domain.Work]) -> None:
    parties: dict[tuple[int, int], Any] = {}

    def rows(table: RowMap[Any], *keys: str) -> Iterator[tuple[Any, ...]]:
        manager: Any = table.model._default_manager
        return table.read(
            manager.filter(value_in("version", works)).order_by("pk"), "version", *keys
        )

    for title, version in rows(_TITLES):
        works[version].other_titles.append(title)
    for recording, version in rows(_RECORDINGS):
        works[version].recordings.append(recording)
    for publisher, version, position in rows(_PUBLISHERS, "position"):
        parties[version, position] = publisher
        works[version].publishers.append(publisher)
    for writer, version, position in rows(_WRITERS, "position"):
        parties[version, position] = writer
        works[version].writers.append(writer)
    for territory, version, position in rows(_TERRITORIES, "party"):
        parties[version, position].territories.append(territory)
    for link, version, position in rows(_LINKS, "party"):
        parties[version, position].publishers.append(link)
