"""Agreements' terms into rows and back, losing nothing."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from works.agreements import models
from works.db.bulk import batches
from works.db.rows import RowMap
from works.domain import agreement as domain
from works.tenants.scoping import unscoped

_VERSIONS = RowMap(
    domain.Agreement,
    models.AgreementVersion,
    ("id", "agreement", "source", "approval"),
    parts=("territories", "parties"),
)
_TERRITORIES = RowMap(domain.AgreementTerritory, models.AgreementTerritory, ("version", "position"))
_PARTIES = RowMap(domain.AgreementParty, models.AgreementParty, ("version", "position"))


class NewVersion(NamedTuple):
    terms: domain.Agreement
    id: int
    agreement_id: int
    source: str
    approval: str


def save_terms(versions: Sequence[NewVersion], **constants: Any) -> None:
    _VERSIONS.insert([_VERSIONS.row(*version) for version in versions], **constants)
    _TERRITORIES.insert(
        [_TERRITORIES.row(t, v.id, n) for v in versions for n, t in enumerate(v.terms.territories)]
    )
    _PARTIES.insert(
        [_PARTIES.row(p, v.id, n) for v in versions for n, p in enumerate(v.terms.parties)]
    )


def load_terms(version_ids: Iterable[int]) -> dict[int, domain.Agreement]:
    """By version id. It reads across tenants, so pass only ids that came from a scoped row."""
    terms: dict[int, domain.Agreement] = {}
    versions = unscoped(models.AgreementVersion)
    for batch in batches(version_ids):
        for version in versions.filter(pk__in=batch):
            terms[version.pk] = _VERSIONS.value(version)
        for territory in models.AgreementTerritory.objects.filter(version__in=batch):
            terms[territory.version_id].territories.append(_TERRITORIES.value(territory))
        for party in models.AgreementParty.objects.filter(version__in=batch):
            terms[party.version_id].parties.append(_PARTIES.value(party))
    return terms
