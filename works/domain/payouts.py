"""How what a publisher receives for a work is shared among its writers."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from works.domain.contributions import contributions_of
from works.domain.shares import Right, Share, divide
from works.domain.work import Work, Writer


class Rate(NamedTuple):
    """What one agreement pays on to its writer."""

    agreement_number: str
    rate: Share
    is_specific: bool
    starts_on: date


def weights_of(work: Work, right: Right) -> list[Share]:
    """For each writer, the part of the work that reaches the publisher through them."""
    parts = contributions_of(work)
    assigned = [
        max(part - each.shares[right], 0) for each, part in zip(work.writers, parts, strict=True)
    ]
    weights = list(assigned)
    ours = {each.publisher_sequence for each in work.publishers if each.controlled}
    others: dict[int, Share] = defaultdict(int)
    for publisher in work.publishers:
        if publisher.publisher_sequence not in ours:
            others[publisher.publisher_sequence] += publisher.shares[right]
    for sequence, owned in others.items():  # A co-publisher collects its own.
        citing = [
            n
            for n, writer in enumerate(work.writers)
            if any(link.publisher_sequence == sequence for link in writer.publishers)
        ]
        if citing:
            for n, part in zip(citing, divide(owned, [assigned[n] for n in citing]), strict=True):
                weights[n] = max(weights[n] - part, 0)
    for candidates in (weights, parts, [1] * len(parts)):
        found = [
            weight * each.controlled for each, weight in zip(work.writers, candidates, strict=True)
        ]
        if any(found):
            return found
    return [0] * len(parts)


def rate_for(writer: Writer, rates: Sequence[Rate], on: date) -> Rate | None:
    """That of the agreement which the work cites, or else the writer's latest general one.

    An agreement that has ended still says what is owed on what comes in afterwards.
    """
    cited = {link.submitter_agreement_number.upper() for link in writer.publishers}
    started = [each for each in rates if each.starts_on <= on]
    found = [each for each in started if each.agreement_number.upper() in cited]
    found = found or [each for each in started if not each.is_specific]
    return max(found, key=lambda each: each.starts_on, default=None)
