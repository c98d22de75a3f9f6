"""ASCAP's edits (CWR 2.2 §7.2). It shares SPUR013 and SPUR014 with MusicMark."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import name_of
from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    ASCAP,
    parties_of,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    UNITED_STATES,
    Entry,
    affiliations_of,
    controlled_territories,
    covers,
    has_unreadable_share,
    other_territories,
    share_in,
)
from ingest.formats.cwr.transaction import Transaction
from works.domain.collection import collection_of
from works.domain.shares import WHOLE, Right, Share, as_percent, nearly
from works.domain.territories import countries_stated


def _performing_share_in_the_us(entries: list[Entry]) -> Share:
    """Of a chain or a writer. With no territory record for the US it counts with what it owns."""
    stated = [
        territories
        for entry in entries
        for territories in (controlled_territories(entry), other_territories(entry))
        if countries_stated(territories) & UNITED_STATES
    ]
    if not stated:
        return sum(entry.record.pr_share for entry in entries)
    return sum(share_in(collection_of(each), Right.PR, UNITED_STATES) for each in stated)


@society_edit(
    "NWRT052",
    message="Collection of the performing right in the United States totals {total}; it must be "
    "100%.",
    fix="Correct the performing shares of the territories that include the United States.",
)
def performing_right_is_wholly_collected(work: Transaction, _: Context) -> Iterator[Breach]:
    if has_unreadable_share(work) or not any(party.pr_share for party in parties_of(work)):
        return
    total = sum(_performing_share_in_the_us([*chain]) for chain in work.chains)
    total += sum(_performing_share_in_the_us([writer]) for writer in work.writers)
    if not nearly(total, WHOLE):
        yield Breach(work.header, total=as_percent(total))


@society_edit(
    "SPUR009",
    message="{name} belongs to ASCAP, but nobody in its chain collects in the United States.",
    fix="Add an SPT that includes the United States (0840) to the chain.",
)
def members_chain_collects_in_the_us(work: Transaction, _: Context) -> Iterator[Breach]:
    for chain in work.chains:
        for entry in chain:
            publisher = entry.record
            societies = [each.pr_society for each in affiliations_of(entry)]
            is_due = publisher.publisher_type == "E" and ASCAP in societies
            if is_due and entry.controlled and not any(covers(e, UNITED_STATES) for e in chain):
                yield Breach(publisher, name=name_of(publisher))


def _opening_exclusions(entries: list[Entry]) -> Iterator[Breach]:
    for entry in entries:
        for first in controlled_territories(entry)[:1]:
            if first.inclusion_indicator == "E":
                yield Breach(first, "inclusion_indicator", name=name_of(entry.record))


_EXCLUSION_FIRST = "The first territory of {name} is an exclusion ({value}); it must be included."
_REORDER = "Put the included territory first, and its exclusions after it."


@society_edit("SPTR006", message=_EXCLUSION_FIRST, fix=_REORDER)
def publisher_opens_with_an_inclusion(work: Transaction, _: Context) -> Iterator[Breach]:
    return _opening_exclusions([*work.publishers])


@society_edit("SWTR004", message=_EXCLUSION_FIRST, fix=_REORDER)
def writer_opens_with_an_inclusion(work: Transaction, _: Context) -> Iterator[Breach]:
    return _opening_exclusions([*work.writers])
