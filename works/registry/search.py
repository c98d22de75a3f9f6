"""Finding claims by title, party or identifier, whatever the case, accents and punctuation."""

import re

from django.db.models import Q, QuerySet

from works.domain.names import normalised, words
from works.domain.work import Work
from works.registry.models import Claim
from works.registry.numbers import survivors_of

MOST_WORDS = 12
_WORK_NUMBER = re.compile(r"R[0-9]{9}")


def search_text(work: Work, society_number: str) -> str:
    names = [str(party.identity) for party in work.parties]
    names += [
        f"{p.native_name.first_name} {p.native_name.name}" for p in work.parties if p.native_name
    ]
    numbers = [society_number, work.iswc, normalised(work.submitter_work_number)]
    numbers += [party.ipi_name_number for party in work.parties]
    numbers += [recording.isrc for recording in work.recordings]
    return " ".join(words(" ".join([*work.titles, *names, *numbers])))


def matching(claims: QuerySet[Claim], query: str) -> QuerySet[Claim]:
    """Every word must occur. A word loses its hyphens, so T-034.524.680-1 finds its ISWC."""
    terms = query.replace("\0", "").split()[:MOST_WORDS]
    if terms and not words(query):  # A title such as "???".
        return claims.filter(version__title=" ".join(terms))
    for term in terms:
        parts = words(term)
        for part in ["".join(parts)] if any(map(str.isdigit, term)) and parts else parts:
            found = Q(search_text__contains=part)
            if _WORK_NUMBER.fullmatch(part) and (survivors := survivors_of(part)):
                found |= Q(work__in=survivors)
            claims = claims.filter(found)
    return claims
