"""Chains of title, from the writers' contributions and the agreements in force."""

from dataclasses import replace
from datetime import date

from works.domain.deals import Dealings
from works.domain.shares import WHOLE, divide
from works.domain.territories import WORLD
from works.domain.work import PublisherLink, TerritoryShare, Work


def _world(shares: dict[str, int]) -> list[TerritoryShare]:
    return [TerritoryShare(tis_code=WORLD, **shares)] if any(shares.values()) else []  # type: ignore[arg-type]


def derive_chains(work: Work, dealings: Dealings, *, on: date) -> Work:
    """The work with its publishers, links, ownership and collection worked out afresh."""
    names, own = ("pr_share", "mr_share", "sr_share"), dealings.own
    taken, writers = dict.fromkeys(names, 0), []
    link = PublisherLink(
        publisher_sequence=1, publisher_party_number=own.party_number, publisher_name=own.name
    )
    for writer in work.writers:
        kept = {}
        for name, rate in zip(names, dealings.standard_shares, strict=True):
            rate *= writer.controlled
            kept[name], given = divide(writer.contribution, [WHOLE - rate, rate])
            taken[name] += given
        stated = (_world(kept), [link]) if writer.controlled else ([], [])
        writers.append(replace(writer, territories=stated[0], publishers=stated[1], **kept))  # type: ignore[arg-type]
    publishers = [replace(own, territories=_world(taken), **taken)] * any(taken.values())  # type: ignore[arg-type]
    return replace(work, writers=writers, publishers=publishers)
