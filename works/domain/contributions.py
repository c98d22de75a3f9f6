"""Each writer's part of a work, before any of it is assigned to a publisher."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from works.domain.shares import RIGHTS, WHOLE, Right, Share, divide, nearly
from works.domain.work import Work, Writer


def split_evenly(writers: int) -> list[Share]:
    """Three get 33.34%, 33.33% and 33.33%."""
    return divide(WHOLE, [1] * writers) if writers else []


def made_whole(parts: Sequence[Share]) -> list[Share]:
    """Parts that miss 100% only by rounding are made to total it. Others are left as they are."""
    return divide(WHOLE, parts) if nearly(sum(parts), WHOLE) else list(parts)


def contributions_of(work: Work) -> list[Share]:
    """For each writer. Where shares are stated: the writer's own, and that of its publishers.

    The performing right decides, or the first right that anyone owns.
    """
    if work.chains_are_derived or not work.writers:
        return [writer.contribution for writer in work.writers]
    for right in RIGHTS:
        if any(parts := _owned_through(work, right)):
            return made_whole(parts)
    return split_evenly(len(work.writers))


def _owned_through(work: Work, right: Right) -> list[Share]:
    writers = work.writers
    parts = [writer.shares[right] for writer in writers]
    chains: dict[int, Share] = defaultdict(int)
    for publisher in work.publishers:
        chains[publisher.publisher_sequence] += publisher.shares[right]
    # A chain that no writer cites is that of the writers who cite none.
    unlinked = [n for n, writer in enumerate(writers) if not writer.publishers]
    for sequence, owned in chains.items():
        citing = [
            n
            for n, writer in enumerate(writers)
            if any(link.publisher_sequence == sequence for link in writer.publishers)
        ]
        among = citing or unlinked or range(len(writers))
        for n, part in zip(among, divide(owned, [writers[n].pr_share for n in among]), strict=True):
            parts[n] += part
    return parts


def is_unclaimed(writer: Writer, work: Work) -> bool:
    """Whether a writer marked as controlled was left with no claim, and so is sent as an OWR."""
    if writer.territories or not (work.chains_are_derived and writer.controlled):
        return False
    ours = {each.publisher_sequence for each in work.publishers if each.controlled}
    return ours.isdisjoint(link.publisher_sequence for link in writer.publishers)


def with_contributions(work: Work) -> Work:
    """The work as one whose chains are to be derived, with the parts that its shares imply."""
    parts = zip(work.writers, contributions_of(work), strict=True)
    writers = [replace(writer, contribution=part) for writer, part in parts]
    return replace(work, writers=writers, chains_are_derived=True, states_ownership=True)


def as_stated(work: Work) -> Work:
    """A derived work as one whose chains stand as they are."""
    writers = [
        replace(w, controlled=w.controlled and not is_unclaimed(w, work)) for w in work.writers
    ]
    return replace(work, writers=writers, chains_are_derived=False)
