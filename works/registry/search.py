"""Finding claims by title, party or identifier, whatever the case, accents and punctuation."""

import re

from django.db.models import Q, QuerySet

from works.db.text_index import containing
from works.domain.searching import terms_in
from works.registry.models import Claim
from works.registry.numbers import survivors_of

_WORK_NUMBER = re.compile(r"R[0-9]{9}")


def matching(claims: QuerySet[Claim], query: str) -> QuerySet[Claim]:
    """Every word must occur."""
    terms, typed = terms_in(query), query.replace("\0", "").split()
    if typed and not terms:  # A title such as "???".
        return claims.filter(version__title=" ".join(typed))
    for term in list(terms):
        if _WORK_NUMBER.fullmatch(term) and (survivors := survivors_of(term)):
            claims = claims.filter(Q(search_text__contains=term) | Q(work__in=survivors))
            terms.remove(term)
    return containing(claims, terms)
