"""What one writer has granted to original publishers: how much of each right, and where."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import reduce
from operator import or_
from typing import NamedTuple

from works.domain.agreement import Agreement
from works.domain.deals import Deal, Dealings, in_force, share_out
from works.domain.passing import as_publisher
from works.domain.shares import HALF, RIGHTS, WHOLE, Right, Share, Shares, divide
from works.domain.territories import WORLD, Countries, countries_of
from works.domain.work import Publisher, Work, Writer

CUSTOMARY: Shares = (HALF, WHOLE, WHOLE)  # What another's publisher is taken to have.
Rates = dict[str, Share]  # Of the writer's part, by publisher. The writer keeps the rest.


class Grant(NamedTuple):
    countries: Countries
    rates: Rates
    terms: Agreement | None = None


class Grants(NamedTuple):
    by_right: list[list[Grant]]  # Within a right they share no country.
    publishers: dict[str, Publisher]

    def owned(self, right: Right) -> Rates:
        """Ownership has no territory, so publishers who have different countries divide it."""
        distinct: dict[frozenset[str], Rates] = {}
        for grant in sorted(self.by_right[right], key=lambda each: -each.countries.bit_count()):
            if grant.rates:
                distinct.setdefault(frozenset(grant.rates), grant.rates)
        if len(distinct) < 2:
            return next(iter(distinct.values()), {})
        totals = {
            key: sum(each.get(key, 0) for each in distinct.values()) for key in self.publishers
        }
        together = divide(sum(totals.values()) // len(distinct), list(totals.values()))
        return {key: rate for key, rate in zip(totals, together, strict=True) if rate}

    def granted_in(self, right: Right, region: Countries) -> Rates | None:
        return next((each.rates for each in self.by_right[right] if each.countries & region), None)

    def to(self, key: str) -> list[Grant]:
        return [grant for grants in self.by_right for grant in grants if key in grant.rates]


def grants_of(
    writer: Writer, work: Work, deals: Sequence[Deal], dealings: Dealings, on: date
) -> Grants:
    """`deals` are the writer's that apply to the work, whatever their dates."""
    if not writer.controlled:
        return _evenly(_other_publishers(writer, work, dealings), CUSTOMARY, 0)
    if deals:  # Once one has lapsed, standard terms would claim what the writer has taken back.
        return _agreed(in_force(deals, on), dealings)
    own = {dealings.own.party_number: dealings.own}
    return _evenly(own, dealings.standard_shares, countries_of(WORLD))


def _evenly(publishers: dict[str, Publisher], shares: Shares, countries: Countries) -> Grants:
    by_right = []
    for share in shares:
        parts = divide(share, [1] * len(publishers)) if publishers else []
        rates = {key: part for key, part in zip(publishers, parts, strict=True) if part}
        by_right.append([Grant(countries, rates)])
    return Grants(by_right, publishers)


def _agreed(deals: Sequence[Deal], dealings: Dealings) -> Grants:
    everywhere = reduce(or_, (deal.terms.countries for deal in deals), 0)
    by_right: list[list[Grant]] = [[] for _ in RIGHTS]
    publishers = {
        party.party_number: as_publisher(party, dealings)
        for deal in deals
        for party in deal.terms.acquirers
    }
    for right, grants in zip(RIGHTS, by_right, strict=True):
        for deal, countries in share_out(deals, right, everywhere):
            rates: Rates = {}
            parts = divide(WHOLE, deal.split(right))[1:]
            for party, part in zip(deal.terms.acquirers, parts, strict=True):
                if part:
                    rates[party.party_number] = rates.get(party.party_number, 0) + part
            grants.append(Grant(countries, rates, deal.terms))
        if rest := everywhere & ~sum(grant.countries for grant in grants):
            grants.append(Grant(rest, {}))
    return Grants(by_right, publishers)


def _other_publishers(writer: Writer, work: Work, dealings: Dealings) -> dict[str, Publisher]:
    """Those that the writer's links name, but for any left from when the writer was controlled."""
    found = {}
    for link in writer.publishers:
        named = Publisher(
            name=link.publisher_name, party_number=link.publisher_party_number, controlled=False
        )
        chain = (p for p in work.publishers if p.publisher_sequence == link.publisher_sequence)
        heads = (p for p in chain if link.publisher_name in ("", p.name))
        publisher = next(heads, named)
        is_ours = publisher.controlled or publisher.party_number in dealings.controlled
        if not is_ours and (publisher.name or publisher.unknown_indicator == "Y"):
            key = publisher.party_number or publisher.name
            found[key] = replace(publisher, publisher_type="E", territories=[])
    return found
