"""One chain of title: how an original publisher passes its collection on, and who passes it further."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from works.domain.agreement import AgreementParty
from works.domain.collection import added, collection_of
from works.domain.deals import Deal, Dealings, share_out
from works.domain.shares import RIGHTS, SHARE_FIELDS, Right, Share, divide
from works.domain.stating import territories_for
from works.domain.territories import Countries
from works.domain.work import Publisher

DealsOf = Callable[[str], Sequence[Deal]]  # Those in force for the work, by the assignor's number.


def as_publisher(party: AgreementParty, dealings: Dealings) -> Publisher:
    if party.party_number == dealings.own.party_number:
        return replace(dealings.own)
    return Publisher(
        name=party.last_name,
        party_number=party.party_number,
        ipi_name_number=party.ipi_name_number,
        ipi_base_number=party.ipi_base_number,
        pr_society=party.pr_society,
        mr_society=party.mr_society,
        sr_society=party.sr_society,
        native_name=party.native_name,
    )


class Holder:
    """A publisher at one place in a chain, with those that it has appointed."""

    def __init__(
        self, publisher: Publisher, dealings: Dealings, above: "Holder | None" = None
    ) -> None:
        self.publisher, self._dealings = publisher, dealings
        number = publisher.party_number
        self._line: tuple[str, ...] = (*above._line, number) if above else (number,)
        self._path: tuple[Holder, ...] = (*above._path, self) if above else (self,)
        # Whoever collects by way of a publisher that we register for is registered by us.
        self.is_claimed: bool = number in dealings.controlled or bool(above and above.is_claimed)
        self._takings: list[dict[Share, Countries]] = [{} for _ in RIGHTS]
        self._appointed: dict[tuple[str, str], Holder] = {}

    def receive(self, right: Right, countries: Countries, share: Share, deals_of: DealsOf) -> None:
        # A deal that only leads back up the chain is passed over, and another may then apply.
        deals = [
            deal
            for deal in deals_of(self.publisher.party_number)
            if any(party.party_number not in self._line for party in deal.terms.acquirers)
        ]
        for deal, taken in share_out(deals, right, countries):
            kept, *parts = divide(share, deal.split(right))
            for acquirer, part in zip(deal.terms.acquirers, parts, strict=True):
                if acquirer.party_number in self._line:
                    kept += part
                elif part:
                    self._appoint(acquirer, deal).receive(right, taken, part, deals_of)
            self._keep(right, taken, kept)
            countries &= ~taken
        self._keep(right, countries, share)

    def _keep(self, right: Right, countries: Countries, share: Share) -> None:
        if countries and share:
            self._takings[right][share] = self._takings[right].get(share, 0) | countries

    def _appoint(self, acquirer: AgreementParty, deal: Deal) -> "Holder":
        key = deal.terms.submitter_agreement_number, acquirer.party_number
        if key not in self._appointed:
            publisher = as_publisher(acquirer, self._dealings)
            publisher.publisher_type = "AM" if deal.administers else "SE"
            publisher.agreement_type = deal.terms.agreement_type
            publisher.submitter_agreement_number = deal.terms.submitter_agreement_number
            publisher.society_agreement_number = deal.terms.society_agreement_number
            self._appointed[key] = Holder(publisher, self._dealings, self)
        return self._appointed[key]

    @property
    def claimed_in(self) -> Countries:
        """Where it, or anyone below it, collects something that we register."""
        countries = 0
        for right in self._takings if self.is_claimed else ():
            countries |= sum(right.values())
        for holder in self._appointed.values():
            countries |= holder.claimed_in
        return countries

    def _downwards(self) -> Iterator["Holder"]:
        """Administrators first: one is taken to act for the publisher just above it (SPUR004)."""
        yield self
        for _, holder in sorted(
            self._appointed.items(), key=lambda item: (item[1].publisher.publisher_type, item[0])
        ):
            if holder.claimed_in:
                yield from holder._downwards()

    def chains(self, first: int) -> list[list[Publisher]]:
        """From an original publisher. Of a chain in which we claim nothing, only its ownership."""
        self.publisher.publisher_sequence = first
        self.publisher.controlled = bool(self.claimed_in)
        if not self.publisher.controlled:
            return [[self.publisher]]
        holders = list(self._downwards())
        for holder in holders:
            holder.publisher.territories = territories_for(holder._takings)
            for territory in holder.publisher.territories:
                territory.controlled = holder.is_claimed
        chains = [[holder.publisher for holder in holders]]
        if _reads_as_a_double_claim(chains[0]):
            chains = self._one_for_each([h for h in holders if h.publisher.territories])
        for sequence, chain in enumerate(chains, first):
            for publisher in chain:
                publisher.publisher_sequence = sequence
            _mark_changed_shares(chain)
        return chains

    def _one_for_each(self, collectors: list["Holder"]) -> list[list[Publisher]]:
        """What each collects is as it was. The ownership is divided among the new chains."""
        parts = (divide(share, [1] * len(collectors)) for share in self.publisher.shares)
        chains = []
        for collector, pr, mr, sr in zip(collectors, *parts, strict=True):
            chain = [replace(each.publisher, territories=[]) for each in collector._path]
            chain[-1].territories = collector.publisher.territories
            chain[0].pr_share, chain[0].mr_share, chain[0].sr_share = pr, mr, sr
            chains.append(chain)
        return chains


def _reads_as_a_double_claim(chain: list[Publisher]) -> bool:
    """Two of it each collect all that it owns (SPTR005), as they may where it collects more."""
    for name in SHARE_FIELDS if len(chain) > 1 else ():
        if owned := getattr(chain[0], name):
            taken = [
                {each.tis_code for each in party.territories if getattr(each, name) >= owned}
                for party in chain
            ]
            if sum(map(len, taken)) > len(set[str]().union(*taken)):
                return True
    return False


def _mark_changed_shares(chain: list[Publisher]) -> None:
    """A chain that collects other than the performing share that it owns must say so (NWRT027)."""
    claimed = [[each for each in party.territories if each.controlled] for party in chain]
    collected = added(tuple(map(collection_of, claimed)))[Right.PR]
    changed = sum(where for where, share in collected if share != chain[0].pr_share)
    for territories in claimed if changed else ():
        for territory in territories:
            territory.shares_change = "Y" if territory.inclusion_indicator == "I" else ""
