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
    parts = [writer.shares[right] for writer in work.writers]
    sizes = [writer.pr_share for writer in work.writers]
    chains = assignments(work, right, sizes, [0] * len(parts))
    return [sum(each) for each in zip(parts, *chains.values(), strict=True)]


def assignments(
    work: Work, right: Right, sizes: Sequence[Share], kept: Sequence[Share]
) -> dict[int, list[Share]]:
    """By each chain's number: how much of what it owns came from each writer.

    Chains with the fewest writers are settled first. One that writers share is divided so that
    what each has `kept` and assigned ends, as nearly as it can, in proportion to their `sizes`.
    """
    owned: dict[int, Share] = defaultdict(int)
    for publisher in work.publishers:
        owned[publisher.publisher_sequence] += publisher.shares[right]
    assignors = {sequence: assignors_of(work, sequence) for sequence in owned}
    found, so_far = {}, list(kept)
    for sequence, among in sorted(assignors.items(), key=lambda each: len(each[1])):
        whole, size = owned[sequence] + sum(so_far[n] for n in among), sum(sizes[n] for n in among)
        room = [
            max((sizes[n] if size else 1) * whole - so_far[n] * (size or len(among)), 0)
            for n in among
        ]
        found[sequence] = [0] * len(sizes)
        for n, part in zip(among, divide(owned[sequence], room), strict=True):
            found[sequence][n] = part
            so_far[n] += part
    return found


def assignors_of(work: Work, sequence: int) -> list[int]:
    """The places of a chain's writers. One that no writer cites is that of those who cite none."""
    writers = list(enumerate(work.writers))
    citing = [n for n, w in writers if any(k.publisher_sequence == sequence for k in w.publishers)]
    unlinked = [n for n, writer in writers if not writer.publishers]
    return citing or unlinked or [n for n, _ in writers]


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
