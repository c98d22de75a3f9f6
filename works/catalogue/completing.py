"""Adds to typed works what the catalogue knows: their parties' details, and chains of title."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from works.catalogue.aliases import aliases_of
from works.catalogue.directory import Directory, describe, parties_in
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueAgreement, CatalogueParty
from works.db.bulk import batches
from works.domain.chains import derive_each
from works.domain.deals import Deal, Dealings
from works.domain.work import Publisher, Work


def preview_works(*, publisher_id: int, works: Sequence[Work], on: date) -> list[Work]:
    """As they would be stored, writing nothing. The parties of `works` are filled in in place."""
    return complete(Directory(catalogue_of(publisher_id)), works, on)


def complete(directory: Directory, works: Sequence[Work], on: date) -> list[Work]:
    """A work whose chains are stated is left as it is, but for numbering its controlled parties."""
    directory.read(works)
    for work in works:
        for kind, party in parties_in(work):
            if work.chains_are_derived:
                describe(party, directory.row_for(kind, party), blanks_only=True)
            elif not party.party_number and getattr(party, "controlled", False):
                party.party_number = directory.row_for(kind, party).number
    derived = [work for work in works if work.chains_are_derived]
    if not derived:
        return list(works)
    dealings = dealings_of(directory, {p.party_number for work in derived for p in work.parties})
    done = iter(derive_each(derived, dealings, on=on))
    return [next(done) if work.chains_are_derived else work for work in works]


def dealings_of(directory: Directory, party_numbers: set[str]) -> Dealings:
    """The agreements of these parties, of those that they assign to, and so on down."""
    catalogue, own = directory.catalogue, Publisher()
    describe(own, directory.own(), blanks_only=False)
    agreements = CatalogueAgreement.objects.filter(publisher=catalogue.publisher_id).order_by("pk")
    own_numbers = aliases_of(catalogue.publisher_id, [own.party_number])[own.party_number]
    deals: dict[str, list[Deal]] = {}
    seen, acquirers, waiting = set[str](), set[str](), party_numbers | {own.party_number}
    while waiting:
        seen |= waiting
        aliases, made = aliases_of(catalogue.publisher_id, waiting), defaultdict(list)
        for batch in batches(set[str]().union(*aliases.values())):
            for row in agreements.filter(assignor_party__number__in=batch):
                deal = row.deal
                assert deal.terms.assignor  # None is stored without one.
                made[deal.terms.assignor.party_number].append(deal)
                for party in deal.terms.acquirers:
                    if party.party_number in own_numbers:
                        party.party_number = own.party_number
                    acquirers.add(party.party_number)
        for number, its in aliases.items():
            if found := [deal for alias in its for deal in made.get(alias, ())]:
                deals[number] = found
        waiting = acquirers - seen
    controlled = CatalogueParty.objects.filter(
        publisher=catalogue.publisher_id, controlled=True, number__in=acquirers
    ).values_list("number", flat=True)
    shares = (catalogue.pr_share, catalogue.mr_share, catalogue.sr_share)
    return Dealings(own, shares, deals, frozenset({*own_numbers, *controlled}))
