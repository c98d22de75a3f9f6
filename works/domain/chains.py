"""Chains of title, from the writers' contributions and the agreements in force.

docs/editor.md states the rules. Deriving a derived work again changes nothing.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import reduce
from operator import or_

from works.domain.agreement import ORIGINAL_TYPES, SPECIFIC_TYPES
from works.domain.contributions import made_whole
from works.domain.deals import Deal, Dealings, applicable, in_force
from works.domain.grants import Grants, Rates, grants_of
from works.domain.lines import regions_of
from works.domain.passing import Holder
from works.domain.shares import RIGHTS, SHARE_FIELDS, WHOLE, Right, Share, divide
from works.domain.stating import territories_for
from works.domain.territories import Countries
from works.domain.work import CitedAgreement, Publisher, PublisherLink, Work, Writer

# Writers share a chain when they have given one publisher the same rights in the same countries.
ChainKey = tuple[str, tuple[Countries, ...]]


def derive_chains(work: Work, dealings: Dealings, *, on: date) -> Work:
    """The work with its publishers, links, ownership and collection worked out afresh."""
    return _Derivation(work, dealings, on).derived()


def derive_each(works: Sequence[Work], dealings: Dealings, *, on: date) -> list[Work]:
    """As `derive_chains`, but once for all new works with the same shares and agreements."""
    known: dict[object, Work] = {}
    derived = []
    for work in works:
        if work.publishers or work.cited_agreements or any(w.publishers for w in work.writers):
            derived.append(derive_chains(work, dealings, on=on))
            continue
        shape = tuple(
            (w.contribution, w.controlled, w.party_number in dealings.deals and w.party_number)
            for w in work.writers
        )
        if shape in known:
            derived.append(_with_chains_of(known[shape], work))
        else:
            derived.append(known.setdefault(shape, derive_chains(work, dealings, on=on)))
    return derived


def _with_chains_of(other: Work, work: Work) -> Work:
    writers = [
        replace(
            writer,
            pr_share=alike.pr_share,
            mr_share=alike.mr_share,
            sr_share=alike.sr_share,
            territories=list(map(replace, alike.territories)),
            publishers=list(map(replace, alike.publishers)),
        )
        for writer, alike in zip(work.writers, other.writers, strict=True)
    ]
    publishers = [
        replace(p, territories=list(map(replace, p.territories))) for p in other.publishers
    ]
    cited = list(map(replace, other.cited_agreements))
    return replace(work, writers=writers, publishers=publishers, cited_agreements=cited)


def numbers_cited(work: Work) -> set[str]:
    """A number on a link or a publisher cites its agreement too, as it does in a file."""
    links = (link for writer in work.writers for link in writer.publishers)
    citing = (work.cited_agreements, work.publishers, list(links))
    return {each.submitter_agreement_number for some in citing for each in some} - {""}


class _Derivation:
    def __init__(self, work: Work, dealings: Dealings, on: date) -> None:
        self.work, self.dealings, self.on = work, dealings, on
        self.cited = numbers_cited(work)
        self.listed = dict.fromkeys(a.submitter_agreement_number for a in work.cited_agreements)
        self.parts = made_whole([writer.contribution for writer in work.writers])
        self._onward: dict[str, list[Deal]] = {}
        self.grants = [
            grants_of(each, work, self._deals(each.party_number, by_writer=True), dealings, on)
            for each in work.writers
        ]
        self.keys: list[dict[str, ChainKey]] = []  # For each writer, by publisher.
        self.chains: dict[ChainKey, Holder] = {}
        for grants, part in zip(self.grants, self.parts, strict=True):
            keys = {name: _key(name, grants) for name in grants.publishers if grants.to(name)}
            self.keys.append(keys if part else {})
            for name, key in self.keys[-1].items():
                if key not in self.chains:
                    self.chains[key] = Holder(replace(grants.publishers[name]), dealings)
        self.writers = [replace(each, territories=[], publishers=[]) for each in work.writers]
        self.takings: list[list[dict[Share, Countries]]] = [
            [{} for _ in RIGHTS] for _ in work.writers
        ]

    def _deals(self, assignor: str, *, by_writer: bool) -> list[Deal]:
        deals = [
            deal
            for deal in applicable(self.dealings.deals.get(assignor, ()), self.cited)
            if (deal.terms.agreement_type in ORIGINAL_TYPES) == by_writer
        ]
        for terms in (deal.terms for deal in deals):
            if terms.agreement_type in SPECIFIC_TYPES:  # So that it stays cited when it lapses.
                self.listed.setdefault(terms.submitter_agreement_number)
        return deals

    def _deals_onward(self, assignor: str) -> list[Deal]:
        if assignor not in self._onward:
            self._onward[assignor] = in_force(self._deals(assignor, by_writer=False), self.on)
        return self._onward[assignor]

    def derived(self) -> Work:
        for right in RIGHTS if self.writers else ():
            self._allot(right)
        owning = {key: each for key, each in self.chains.items() if any(each.publisher.shares)}
        claimed = {key: holder.claimed_in for key, holder in owning.items()}
        stated: list[list[Publisher]] = []
        heads: dict[ChainKey, list[Publisher]] = {}
        for key in sorted(owning, key=lambda key: not claimed[key]):
            stated += (its := owning[key].chains(len(stated) + 1))
            heads[key] = [chain[0] for chain in its]
        publishers = [publisher for chain in stated for publisher in chain]
        for n, writer in enumerate(self.writers):
            keys = [key for key in self.keys[n].values() if key in owning]
            _link(writer, self.grants[n], [(k[0], head) for k in keys for head in heads[k]])
            # A published writer is registered only where our publishers collect for that writer.
            where = reduce(or_, (claimed[key] for key in keys), 0) if keys else ~0
            takings = [{s: c & where for s, c in right.items()} for right in self.takings[n]]
            writer.territories = territories_for(takings)
        cited = [CitedAgreement(submitter_agreement_number=each) for each in self.listed]
        return replace(
            self.work, writers=self.writers, publishers=publishers, cited_agreements=cited
        )

    def _allot(self, right: Right) -> None:
        owned = [grants.owned(right) for grants in self.grants]
        kept, taken = ownership = self._rounded(owned)
        for writer, share in zip(self.writers, kept, strict=True):
            setattr(writer, SHARE_FIELDS[right], share)
        for key, share in taken.items():
            setattr(self.chains[key].publisher, SHARE_FIELDS[right], share)
        masks = (grant.countries for grants in self.grants for grant in grants.by_right[right])
        for region in regions_of(masks):
            here = [grants.granted_in(right, region) for grants in self.grants]
            rates = [old if new is None else new for old, new in zip(owned, here, strict=True)]
            kept, taken = ownership if rates == owned else self._rounded(rates)
            for takings, share, granted in zip(self.takings, kept, here, strict=True):
                if granted is not None:
                    takings[right][share] = takings[right].get(share, 0) | region
            for key, share in taken.items():
                if share and key[1][right] & region:
                    self.chains[key].receive(right, region, share, self._deals_onward)

    def _rounded(self, rates: Sequence[Rates]) -> tuple[list[Share], dict[ChainKey, Share]]:
        """What each writer keeps and each chain takes, exact until this one rounding.

        The two sides are rounded first, so that publishers who are due half get exactly half.
        """
        kept, taken = [], dict.fromkeys(self.chains, 0)
        for part, own, keys in zip(self.parts, rates, self.keys, strict=True):
            kept.append(part * (WHOLE - sum(own.values())))
            for name, key in keys.items():
                taken[key] += part * own.get(name, 0)
        writers, publishers = divide(sum(self.parts), [sum(kept), sum(taken.values())])
        shares = divide(publishers, list(taken.values())) if taken else []
        return divide(writers, kept), dict(zip(taken, shares, strict=True))


def _link(writer: Writer, grants: Grants, heads: list[tuple[str, Publisher]]) -> None:
    """`heads` are those of the writer's chains, each with what `grants` calls it."""
    for name, original in sorted(heads, key=lambda each: each[1].publisher_sequence):
        for terms in (grant.terms for grant in grants.to(name)):
            link = PublisherLink(
                publisher_sequence=original.publisher_sequence,
                publisher_party_number=original.party_number,
                publisher_name=original.name,
            )
            if terms and original.controlled:
                link.submitter_agreement_number = terms.submitter_agreement_number
                link.society_agreement_number = terms.society_agreement_number
                link.agreement_type = terms.agreement_type
                original.agreement_type = original.agreement_type or terms.agreement_type
            if link not in writer.publishers:
                writer.publishers.append(link)


def _key(publisher: str, grants: Grants) -> ChainKey:
    return publisher, tuple(
        sum(grant.countries for grant in right if publisher in grant.rates)
        for right in grants.by_right
    )
