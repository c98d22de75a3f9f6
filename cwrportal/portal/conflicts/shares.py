"""A publisher's own part of a comparison: what it claims, and what of that is held, cut and paid."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from works.conflicts.policy import policy_of
from works.conflicts.stakes import live_stakes
from works.domain.overlap import Comparison
from works.domain.picture import Region, picture_of
from works.domain.rulings import Case
from works.domain.shares import Share
from works.domain.territories import Countries, describe
from works.registry.models import Claim

ByRight = tuple[Share, ...]


class Standing(NamedTuple):
    where: str
    claimed: ByRight
    cut: ByRight
    held: ByRight
    kept: ByRight

    @property
    def is_cut(self) -> bool:
        return any(self.cut)

    @property
    def is_held(self) -> bool:
        return any(self.held)


def standing_in(regions: Sequence[Region], claim_id: int) -> list[Standing]:
    """Regions that differ only in the other claims are shown as one."""
    alike: dict[tuple[ByRight, ...], Countries] = defaultdict(int)
    for region in regions:
        own = [
            (each.claimed, each.cut, each.held, each.kept)
            for right in region.rights
            for each in right.claims
            if each.claim == claim_id
        ]
        if any(claimed for claimed, *_ in own):
            alike[tuple(zip(*own, strict=True))] |= region.countries
    found = [Standing(describe(countries, 4), *shares) for shares, countries in alike.items()]
    return sorted(found, key=lambda each: not (each.is_held or each.is_cut))


def standing_of(claim: Claim) -> list[Standing]:
    """Today, over all its cases and rulings. Empty for a claim that is whole, or has ended."""
    if claim.status == Claim.Status.REGISTERED or claim.status in Claim.ENDED:
        return []
    stakes = live_stakes(claim.work_id)
    if claim.pk not in stakes:  # It has ended or moved since it was read.
        return []
    comparison = Comparison(stakes, policy_of(claim.account.society_id).scope)
    return standing_in(picture_of(comparison, Case(claim.pk, [claim.pk])), claim.pk)
