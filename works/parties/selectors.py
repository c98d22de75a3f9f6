from collections.abc import Iterable

from django_scopes import scopes_disabled

from works.db.bulk import batches
from works.domain import listed as domain
from works.parties.models import ListedParty, PartyList


def list_in_use(society_id: int) -> PartyList | None:
    with scopes_disabled():  # A publisher's file is judged by it.
        return PartyList.objects.filter(society=society_id, state=PartyList.State.CURRENT).first()


def find_listed(party_list: PartyList, **wanted: Iterable[str]) -> list[domain.ListedParty]:
    """Those with any of these values, by the name of an indexed column."""
    with scopes_disabled():
        rows = ListedParty.objects.filter(party_list=party_list)
    found = {
        domain.ListedParty(*row)
        for column, values in wanted.items()
        for batch in batches(values)
        for row in rows.filter(**{f"{column}__in": batch}).values_list(*domain.ListedParty._fields)
    }
    return sorted(found)


def lists_writer(party_list: PartyList, ipi_name_number: str) -> bool:
    found = find_listed(party_list, ipi_name_number=[ipi_name_number])
    return any(party.kind == domain.WRITER for party in found)
