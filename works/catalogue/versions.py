"""Works into rows and back, losing nothing."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from works.catalogue import models
from works.db.bulk import Row, insert_rows, reserve_ids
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


def credits_of(work: domain.Work) -> str:
    return ", ".join(dict.fromkeys([str(writer.identity) or "Unknown" for writer in work.writers]))


def save_versions(
    *, publisher_id: int, works: Sequence[domain.Work], at: datetime
) -> Sequence[int]:
    """The new versions' ids. Call it inside a transaction."""
    ids = reserve_ids(models.WorkVersion, len(works))
    titles, recordings, publishers, writers, territories, links = (list[Row]() for _ in range(6))
    for pk, work in zip(ids, works, strict=True):
        titles += [_TITLES.row(each, pk, n) for n, each in enumerate(work.other_titles)]
        recordings += [_RECORDINGS.row(each, pk, n) for n, each in enumerate(work.recordings)]
        for position, party in enumerate(work.parties):
            for n, territory in enumerate(party.territories):
                territories.append(_TERRITORIES.row(territory, pk, position, n))
            if isinstance(party, domain.Publisher):
                publishers.append(_PUBLISHERS.row(party, pk, position))
            else:
                writers.append(_WRITERS.row(party, pk, position))
                for n, link in enumerate(party.publishers):
                    links.append(_LINKS.row(link, pk, position, n))
    versions = [
        _VERSIONS.row(work, pk, credits_of(work)) for pk, work in zip(ids, works, strict=True)
    ]
    _VERSIONS.insert(versions, publisher=publisher_id, created_at=at)
    _TITLES.insert(titles)
    _RECORDINGS.insert(recordings)
    _PUBLISHERS.insert(publishers)
    _WRITERS.insert(writers)
    _TERRITORIES.insert(territories)
    _LINKS.insert(links)
    cited = [(key, pk) for pk, work in zip(ids, works, strict=True) for key in keys_cited_by(work)]
    insert_rows(models.VersionCitation, ("key", "version"), cited, publisher=publisher_id)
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
        return table.read(manager.filter(version__in=works).order_by("pk"), "version", *keys)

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
