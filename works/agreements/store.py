"""Agreements into rows and back, losing nothing."""

from collections.abc import Sequence
from datetime import datetime

from works.agreements import models
from works.db.bulk import batches, insert_rows, reserve_ids
from works.db.rows import RowMap
from works.domain import agreement as domain
from works.tenants.models import Account, Society

_VERSIONS = RowMap(
    domain.Agreement, models.AgreementVersion, ("id", "agreement"), parts=("territories", "parties")
)
_TERRITORIES = RowMap(domain.AgreementTerritory, models.AgreementTerritory, ("version", "position"))
_PARTIES = RowMap(domain.AgreementParty, models.AgreementParty, ("version", "position"))


def file_agreements(
    *, society: Society, account: Account, agreements: Sequence[domain.Agreement], at: datetime
) -> list[str]:
    """The society's number for each. `society` must be locked."""
    numbers = [agreement.submitter_agreement_number for agreement in agreements]
    known = {
        row.submitter_number: (row.pk, row.society_number)
        for batch in batches(numbers)
        for row in models.Agreement.objects.filter(account=account, submitter_number__in=batch)
    }
    new = [number for number in dict.fromkeys(numbers) if number not in known]
    for number, pk in zip(new, reserve_ids(models.Agreement, len(new)), strict=True):
        society.last_agreement_number += 1
        known[number] = (pk, f"A{society.last_agreement_number:09d}")
    society.save(update_fields=["last_agreement_number"])
    rows = [(number, *known[number]) for number in new]
    insert_rows(
        models.Agreement, ("submitter_number", "id", "society_number"), rows, account=account.pk
    )

    versions = list(
        zip(reserve_ids(models.AgreementVersion, len(agreements)), agreements, strict=True)
    )
    _VERSIONS.insert(
        [
            _VERSIONS.row(each, pk, known[each.submitter_agreement_number][0])
            for pk, each in versions
        ],
        created_at=at,
    )
    _TERRITORIES.insert(
        [
            _TERRITORIES.row(t, pk, n)
            for pk, each in versions
            for n, t in enumerate(each.territories)
        ]
    )
    _PARTIES.insert(
        [_PARTIES.row(p, pk, n) for pk, each in versions for n, p in enumerate(each.parties)]
    )
    return [known[number][1] for number in numbers]


def load_agreement(version: models.AgreementVersion) -> domain.Agreement:
    return _VERSIONS.value(
        version,
        territories=[_TERRITORIES.value(row) for row in version.territories.all()],
        parties=[_PARTIES.value(row) for row in version.parties.all()],
    )
