"""How what a publisher receives for a work is shared among its writers."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from works.domain.chains import numbers_cited
from works.domain.contributions import assignments, assignors_of, contributions_of
from works.domain.owning import chains_of, collected, inferred_ownership, peak
from works.domain.recipients import as_stated_for
from works.domain.shares import RIGHTS, Right, Share, divide
from works.domain.work import Work, Writer


class Rate(NamedTuple):
    """What one agreement pays on to its writer."""

    agreement_number: str
    rate: Share | None
    is_specific: bool
    starts_on: date
    rights: tuple[Right, ...] = RIGHTS  # Those that it assigns.


def _with_ownership(work: Work) -> Work:
    """With one publisher for each chain, which is all that is needed of it."""
    if work.states_ownership:
        return work
    heads = [chain[0] for chain in chains_of(work)]
    owned = inferred_ownership(work)
    publishers = [
        replace(each, pr_share=pr, mr_share=mr, sr_share=sr)
        for each, (pr, mr, sr) in zip(heads, owned, strict=False)
    ]
    writers = [
        replace(each, pr_share=pr, mr_share=mr, sr_share=sr)
        for each, (pr, mr, sr) in zip(work.writers, owned[len(heads) :], strict=True)
    ]
    return replace(work, publishers=publishers, writers=writers)


def weights_of(work: Work, right: Right, society: str = "") -> list[Share]:
    """For each writer, the part of the work that reaches the publisher through them.

    That is their part of what each controlled chain collects, as stated for the paying `society`.
    """
    if not work.writers:
        return []
    work = as_stated_for(work, society)
    owning = _with_ownership(work)
    parts = contributions_of(owning)
    assigned = assignments(owning, right, parts, [each.shares[right] for each in owning.writers])
    claimed, owned = [0] * len(parts), [0] * len(parts)
    for chain in chains_of(work):
        if any(each.controlled for each in chain):
            sequence = chain[0].publisher_sequence
            among, given = assignors_of(work, sequence), assigned[sequence]
            collects = peak(collected(chain, only_controlled=True), right)
            sizes = given if any(given) else parts
            for n, part in zip(among, divide(collects, [sizes[n] for n in among]), strict=True):
                claimed[n] += part
                owned[n] += given[n]
    for candidates in (claimed, owned, parts, [1] * len(parts)):
        found = [
            weight * each.controlled for each, weight in zip(work.writers, candidates, strict=True)
        ]
        if any(found):
            return found
    return [0] * len(parts)


def rate_for(
    writer: Writer, work: Work, rates: Sequence[Rate], right: Right, on: date
) -> Rate | None:
    """Of the writer's agreements, the one that the work cites, or else the latest general one.

    An agreement that has ended still says what is owed on what comes in afterwards. One with no
    rate never borrows another's.
    """
    started = [each for each in rates if each.starts_on <= on]
    started = [each for each in started if right in each.rights] or started
    linked = {link.submitter_agreement_number.upper() for link in writer.publishers}
    found = [each for each in started if each.agreement_number.upper() in linked]
    if started and not found:
        cited = {number.upper() for number in numbers_cited(work)}
        found = [each for each in started if each.agreement_number.upper() in cited]
    found = found or [each for each in started if not each.is_specific]
    return max(found, key=lambda each: (each.starts_on, each.agreement_number), default=None)
