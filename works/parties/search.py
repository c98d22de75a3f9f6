"""Finding a listed party by number, or by the start of its name. Every way has an index."""

import re

from django.db.models import Q, QuerySet

from works.domain.listed import name_key
from works.domain.names import normalised
from works.parties.models import ListedParty

_MOST_WORDS = 6


def matching(parties: QuerySet[ListedParty], query: str) -> QuerySet[ListedParty]:
    """`parties` are those of one list. A writer's names may come in either order."""
    query = query.replace("\0", "").strip()
    plain, terms = normalised(query), query.split()
    if base := re.fullmatch(r"I([0-9]{9})([0-9])", plain):
        ways = [Q(ipi_base_number=f"I-{base[1]}-{base[2]}")]
    else:
        starts = {plain}
        for cut in range(1, min(len(terms), _MOST_WORDS)):
            one, other = " ".join(terms[:cut]), " ".join(terms[cut:])
            starts |= {name_key(one, other), name_key(other, one)}
        ways = [_starting(start) for start in sorted(starts)]
    if re.fullmatch(r"[0-9]{1,11}", plain):
        ways.append(Q(ipi_name_number=plain.zfill(11)))
    if len(ways) == 1 and not base:
        return parties.filter(ways[0])
    # Given an OR, or the tenant's join again on the outside, a planner walks the whole list.
    first, *others = (parties.filter(way).order_by().values("pk") for way in ways)
    ids = first.union(*others, all=True) if others else first
    return ListedParty._base_manager.filter(pk__in=ids)


def _starting(start: str) -> Q:
    """A range uses the index under any collation, which LIKE does not."""
    return Q(name_key__range=(start, start + "Z" * 200), name_key__startswith=start)
