"""Edits on what a work's parties own together."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import (
    OWNING_TYPES,
    PUBLIC_DOMAIN_NAMES,
    first_share,
    first_share_field,
    name_of,
)
from ingest.edits.registry import Breach, transaction_edit
from ingest.formats.cwr.transaction import Transaction
from works.domain.shares import HALF, RIGHTS, TOLERANCE, WHOLE, Right, as_percent, nearly

PUBLISHER_CEILING = {Right.PR: HALF, Right.MR: WHOLE, Right.SR: WHOLE}


@transaction_edit(
    "NWRT004",
    of_the_split=True,
    message="Publishers own {total} of the {right.label} right; the most allowed is {ceiling}.",
    fix="Lower the publishers' {right.label} ownership shares.",
)
def publishers_own_within_their_ceiling(work: Transaction) -> Iterator[Breach]:
    for right, ceiling in PUBLISHER_CEILING.items():
        total = work.publishers_own[right]
        if total is not None and total > ceiling + TOLERANCE:
            yield Breach(
                work.header, right=right, total=as_percent(total), ceiling=as_percent(ceiling)
            )


@transaction_edit(
    "NWRT009",
    of_the_split=True,
    message="Writers own {total} of the {right.label} right; it must be {allowed}.",
    fix="Correct the writers' {right.label} ownership shares.",
)
def writers_own_within_their_bounds(work: Transaction) -> Iterator[Breach]:
    for right, total in zip(RIGHTS, work.writers_own, strict=True):
        if total and (
            total > WHOLE + TOLERANCE or (right is Right.PR and total < HALF - TOLERANCE)
        ):
            allowed = "from 50% to 100%, or nothing" if right is Right.PR else "100% at most"
            yield Breach(work.header, right=right, total=as_percent(total), allowed=allowed)


@transaction_edit(
    "NWRT011",
    of_the_split=True,
    message="Ownership of the {right.label} right totals {total}; it must be 100% or nothing.",
    fix="Correct the shares, or add the missing parties as OPU and OWR records.",
)
def each_right_is_wholly_owned(work: Transaction) -> Iterator[Breach]:
    for right, publishers, writers in zip(
        RIGHTS, work.publishers_own, work.writers_own, strict=True
    ):
        if publishers is not None and writers is not None:
            total = publishers + writers
            if total and not nearly(total, WHOLE):
                yield Breach(work.header, right=right, total=as_percent(total))


@transaction_edit(
    "NWRT024",
    message="Every writer is public domain, yet {total} of the performing right is owned; none may be.",
    fix="Set all performing ownership to zero, or add the arranger of this version.",
)
def public_domain_work_has_no_performing_owner(work: Transaction) -> Iterator[Breach]:
    # Society 000 is not enough: senders also use it for an empty field.
    for writer in work.writers:
        if writer.record.last_name not in PUBLIC_DOMAIN_NAMES:
            return
    owned = (work.publishers_own[Right.PR] or 0) + (work.writers_own[Right.PR] or 0)
    if work.writers and owned:
        yield Breach(work.header, total=as_percent(owned))


@transaction_edit(
    "NWRT025",
    of_the_split=True,
    message="Nobody in chain {chain} owns a share; its original publisher or acquirer must.",
    fix="Enter the ownership of {name}, or remove the chain.",
)
def controlled_chain_owns_something(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        first = chain[0].record
        if not chain[0].controlled or first.publisher_type == "PA":  # SPUR003 bars PA from owning.
            continue
        if not any(e.record.publisher_type in OWNING_TYPES and any(e.record.shares) for e in chain):
            yield Breach(first, "pr_share", chain=first.publisher_sequence, name=name_of(first))


@transaction_edit(
    "NWRT026",
    of_the_split=True,
    message="{name} still owns {share}; in a chain with an acquirer (AQ) it must own nothing.",
    fix="Move the ownership to the acquirer.",
)
def acquired_publisher_owns_nothing(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        if len(chain) > 1 and any(e.controlled and e.record.publisher_type == "AQ" for e in chain):
            for publisher in (entry.record for entry in chain):
                if publisher.publisher_type == "E" and any(publisher.shares):
                    name, share = name_of(publisher), first_share(publisher)
                    yield Breach(publisher, first_share_field(publisher), name=name, share=share)
