from collections.abc import Iterable

from django.db import connection
from django.db.models import Expression, QuerySet
from django_scopes import scopes_disabled

from works.db.bulk import batches
from works.db.prepared import Prepared
from works.domain import listed as domain
from works.parties.models import ListedParty, PartyList

MOST_NAMESAKES = 20


@Prepared
def _in_use(society: Expression) -> QuerySet[PartyList]:
    with scopes_disabled():  # A publisher's file is judged by it.
        return PartyList.objects.filter(society=society, state=PartyList.State.CURRENT).order_by(
            "pk"
        )


def list_in_use(society_id: int) -> PartyList | None:
    return _in_use.first(society_id)


def parties_of(party_list: PartyList | None) -> QuerySet[ListedParty]:
    rows = ListedParty.objects.all()
    return rows.filter(party_list=party_list) if party_list else rows.none()


def too_common(party_list: PartyList, **wanted: Iterable[str]) -> set[str]:
    """Those of these values that more than MOST_NAMESAKES share. It never counts further."""
    found: set[str] = set()
    with connection.cursor() as cursor:
        for column, values in wanted.items():
            for batch in batches(values):
                cursor.execute(
                    f"WITH wanted (value) AS (VALUES {', '.join(['(%s)'] * len(batch))})"
                    f" SELECT value FROM wanted WHERE (SELECT 1 FROM {ListedParty._meta.db_table}"
                    f" WHERE party_list_id = %s AND {connection.ops.quote_name(column)} = value"
                    f" LIMIT 1 OFFSET {MOST_NAMESAKES}) IS NOT NULL",
                    [*batch, party_list.pk],
                )
                found.update(value for (value,) in cursor.fetchall())
    return found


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
