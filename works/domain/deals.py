"""What chains of title are derived from."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from works.domain.agreement import ASSIGNOR, SPECIFIC_TYPES, Agreement
from works.domain.shares import Right, Share, Shares
from works.domain.territories import Countries
from works.domain.work import Publisher


class Deal(NamedTuple):
    terms: Agreement
    administers: bool = False  # Its acquirer is an administrator; CWR has no such type.

    def split(self, right: Right) -> list[Share]:
        """What the assignor keeps, then what each acquirer takes. All zero if the right is left out."""
        parties = self.terms.parties
        kept = sum(party.shares[right] for party in parties if party.agreement_role == ASSIGNOR)
        return [kept, *(party.shares[right] for party in self.terms.acquirers)]


class Dealings(NamedTuple):
    """A publisher's arrangements. Parties are known by its numbers for them."""

    own: Publisher  # Itself: name, numbers and societies.
    standard_shares: Shares  # What it takes of a controlled writer's part when no deal says.
    deals: Mapping[str, Sequence[Deal]]  # By assignor, whatever their dates.
    controlled: frozenset[str]  # The publishers that it registers for, itself among them.


def applicable(deals: Iterable[Deal], cited: Container[str]) -> list[Deal]:
    """The general ones, and the specific ones that a work cites."""
    return [
        deal
        for deal in deals
        if deal.terms.agreement_type not in SPECIFIC_TYPES
        or deal.terms.submitter_agreement_number in cited
    ]


def in_force(deals: Iterable[Deal], on: date) -> list[Deal]:
    """In order of precedence, for where two cover the same country and right."""

    def precedence(deal: Deal) -> tuple[object, ...]:
        terms = deal.terms
        held_until = max(filter(None, (terms.end_date, terms.retention_end_date)), default=date.max)
        return (
            held_until < on,  # All that is left of it is post-term collection.
            terms.agreement_type not in SPECIFIC_TYPES,
            terms.countries.bit_count(),  # The narrower is carved out of the wider.
            -terms.start_date.toordinal(),
            terms.submitter_agreement_number,
        )

    current = [deal for deal in deals if deal.terms.covers(on)]
    return sorted(current, key=precedence) if len(current) > 1 else current


def share_out(
    deals: Iterable[Deal], right: Right, countries: Countries
) -> Iterator[tuple[Deal, Countries]]:
    """Each deal with those of the countries in which it decides this right."""
    for deal in deals:
        if (taken := countries & deal.terms.countries) and any(deal.split(right)):
            countries &= ~taken
            yield deal, taken
