"""Keeps each account's parties in step with what it registers."""

from collections.abc import Iterable

from works.db.bulk import batches, insert_rows
from works.domain.agreement import Agreement
from works.domain.names import Identity
from works.domain.work import Work
from works.registry.models import Party
from works.registry.selectors import known_parties
from works.tenants.models import Account


def remember_parties(*, account: Account, stated: Iterable[Work | Agreement]) -> None:
    """The last description stands, but one of an uncontrolled party never replaces a controlled one."""
    latest: dict[str, tuple[bool, Identity]] = {}
    for value in stated:
        for party in value.parties:
            number, controlled = party.party_number, getattr(party, "controlled", True)
            if number and (controlled or number not in latest or not latest[number][0]):
                latest[number] = (controlled, party.identity)
    known = known_parties(account, latest)
    columns = ("number", "controlled", *Identity._fields)
    new = [(number, now[0], *now[1]) for number, now in latest.items() if number not in known]
    insert_rows(Party, columns, new, account=account.pk)
    changed = (
        Party(
            account=account,
            number=number,
            controlled=latest[number][0],
            **latest[number][1]._asdict(),
        )
        for number, before in known.items()
        if latest[number] != before and (latest[number][0] or not before[0])
    )
    for batch in batches(changed, 500):
        Party.objects.bulk_create(
            batch,
            update_conflicts=True,
            unique_fields=["account", "number"],
            update_fields=columns[1:],
        )
