"""Edits on territories (SPT, OPT, SWT, OWT) and what is collected in them."""

from collections.abc import Iterator
from itertools import islice

from ingest.edits import rules
from ingest.edits.cwr2.parties import OWNING_TYPES, first_share, first_share_field, name_of
from ingest.edits.registry import (
    Breach,
    Place,
    field_edits,
    placement_edit,
    record_edit,
    transaction_edit,
)
from ingest.edits.rules import share_up_to
from ingest.formats.cwr.records import Publisher, PublisherTerritory, WriterTerritory
from ingest.formats.cwr.transaction import Chain, PublisherEntry, Transaction, WriterEntry
from works.domain.collection import added, collection_of
from works.domain.shares import (
    HALF,
    RIGHTS,
    SHARE_FIELDS,
    TOLERANCE,
    WHOLE,
    Right,
    Share,
    as_percent,
    nearly,
)
from works.domain.territories import describe, territory_name

Territory = PublisherTerritory | WriterTerritory

field_edits(
    PublisherTerritory,
    ("SPTF006", "pr_share", share_up_to(HALF)),
    ("SPTF007", "mr_share", share_up_to(WHOLE)),
    ("SPTF008", "sr_share", share_up_to(WHOLE)),
    ("SPTF010", "inclusion_indicator", rules.INCLUSION),
    ("SPTF009", "tis_code", rules.TERRITORY),
    ("SPTF011", "shares_change", rules.YES_OR_NO),
    ("SPTF012", "sequence_number", rules.ABOVE_ZERO),
)
field_edits(
    WriterTerritory,
    ("SWTF003", "pr_share", share_up_to(WHOLE)),
    ("SWTF004", "mr_share", share_up_to(WHOLE)),
    ("SWTF005", "sr_share", share_up_to(WHOLE)),
    ("SWTF007", "inclusion_indicator", rules.INCLUSION),
    ("SWTF006", "tis_code", rules.TERRITORY),
    ("SWTF008", "shares_change", rules.YES_OR_NO),
    ("SWTF009", "sequence_number", rules.ABOVE_ZERO),
)
placement_edit("SPTF001", "SPT", after="SPU NPN SPT OPT", under="SPU")
placement_edit("SPTF014", "OPT", after="SPU OPU NPN SPT OPT", under="SPU OPU")
placement_edit("SWTF001", "SWT", after="SWR NWN SWT", under="SWR")
placement_edit("SWTF011", "OWT", after="OWR NWN OWT", under="OWR")


@record_edit(
    "SWTF012",
    "OWT",
    message="OWT belongs to an SWR here; it is only for writers that you do not control.",
    fix="Send it as an SWT, or the writer as an OWR.",
)
def controlled_writer_has_no_other_territory(
    record: WriterTerritory, place: Place
) -> Breach | None:
    return Breach(record) if place.owner.record_type == "SWR" else None


OUT_OF_STEP = "Sequence number is {value}; it must be {wanted:03d}."
RENUMBER = "Number each party's territories 001, 002, 003 and so on."


@record_edit("SPTF013", PublisherTerritory, message=OUT_OF_STEP, fix=RENUMBER)
@record_edit("SWTF010", WriterTerritory, message=OUT_OF_STEP, fix=RENUMBER)
def territories_count_up(record: Territory, place: Place) -> Breach | None:
    number, before = record.sequence_number, place.dependants
    if number <= 0:  # The edit that asks for a number has said so.
        return None
    if not before:
        if number == 1:
            return None
    elif isinstance(before[-1], Territory) and number == before[-1].sequence_number + 1:
        return None
    # Three digits cannot count further back than this.
    backwards = islice(reversed(before), 1000)
    last = next((each for each in backwards if isinstance(each, Territory)), None)
    # A record that the version lacks, such as an OPT in 2.1, is gone but may have used a number.
    lost = record.line - (before[-1] if before else place.owner).line - 1
    if 1 <= number - (last.sequence_number if last else 0) <= 1 + lost:
        return None
    earlier = [each for each in before[-1000:] if isinstance(each, Territory)]
    allowed = {len(earlier) + 1}
    if record.record_type == "OPT" or any(each.record_type == "OPT" for each in earlier):
        own = sum(each.record_type == record.record_type for each in earlier)
        if own or record.record_type == "OPT":  # OPTs may keep a count of their own.
            allowed.add(own + 1)
    return None if number in allowed else Breach(record, "sequence_number", wanted=len(earlier) + 1)


@record_edit(
    "SWTR001",
    "SWT",
    message="{territory} is included with no share; an included territory must have one.",
    fix="Enter what the writer collects there, or remove the record.",
)
def included_writer_territory_has_a_share(record: WriterTerritory, _: Place) -> Breach | None:
    if record.inclusion_indicator == "I" and not (record.pr_share or any(record.shares)):
        return Breach(record, "pr_share", territory=territory_name(record.tis_code))
    return None


@record_edit(
    "SWTR003",
    WriterTerritory,
    message="{territory} is excluded but has {share}; an excluded territory has no share.",
    fix="Set the shares to zero.",
)
def excluded_writer_territory_has_no_share(record: WriterTerritory, _: Place) -> Breach | None:
    if record.inclusion_indicator == "E" and any(record.shares):
        zeros: dict[str, str | int] = dict.fromkeys(SHARE_FIELDS, 0)
        name, share = territory_name(record.tis_code), first_share(record)
        return Breach(
            record, first_share_field(record), defaults=zeros, territory=name, share=share
        )
    return None


def _controlled(chain: Chain) -> list[PublisherTerritory]:
    return [each for entry in chain for each in entry.territories if each.record_type == "SPT"]


def _owned_by(chain: Chain, right: Right) -> Share:
    return sum([e.record.shares[right] for e in chain if e.record.publisher_type in OWNING_TYPES])


@transaction_edit(
    "NWRT007",
    message="No publisher that you control has an SPT; at least one must, or none would collect.",
    fix="Add an SPT with the territory and collection shares.",
)
def controlled_publishers_state_a_territory(work: Transaction) -> Iterator[Breach]:
    # Only an SPT shows that a publisher collects, and one that passes its rights on has none.
    if "SPT" not in work.types:
        yield from [Breach(entry.record) for entry in work.publishers if entry.controlled][:1]


@transaction_edit(
    "NWRT020",
    of_the_split=True,
    message="{name} owns {share} of the performing right but has no SWT to collect it.",
    fix="Add an SWT with the territory and collection shares.",
)
def controlled_writer_states_a_territory(work: Transaction) -> Iterator[Breach]:
    for entry in work.writers:
        writer = entry.record
        if entry.controlled and writer.pr_share > 0 and not entry.territories:
            yield Breach(writer, name=name_of(writer), share=as_percent(writer.pr_share))


@transaction_edit(
    "SPTR001",
    of_the_split=True,
    message="{territory} is included with no share; some SPT of its chain must have one.",
    fix="Enter what the publisher collects there.",
)
def included_publisher_territory_has_a_share(work: Transaction) -> Iterator[Breach]:
    # The description allows an all-zero SPT that marks a publisher's place in the chain.
    for chain in work.chains:
        included = [each for each in _controlled(chain) if each.inclusion_indicator == "I"]
        if included and not any(any(each.shares) for each in included):
            for each in included:
                yield Breach(each, "pr_share", territory=territory_name(each.tis_code))


@transaction_edit(
    "SPTR005",
    of_the_split=True,
    message="{name} and {other} each collect their chain's whole {owned} of the {right.label} right in "
    "{territory}; only one may.",
    fix="Remove the territory from one of them, or split the share between them.",
)
def territory_is_not_claimed_twice_in_a_chain(work: Transaction) -> Iterator[Breach]:
    # Taken literally the edit would bar co-publishing, so only a double claim fails.
    for chain in work.chains:
        if len(chain) < 2:
            continue
        for right in RIGHTS:
            owned = _owned_by(chain, right)
            takers: dict[str, Publisher] = {}
            for entry in chain if owned > 0 else ():
                for each in entry.territories:
                    if each.inclusion_indicator != "I" or each.shares[right] < owned:
                        continue
                    other = takers.setdefault(each.tis_code, entry.record)
                    if other is not entry.record:
                        yield Breach(
                            each,
                            SHARE_FIELDS[right],
                            name=name_of(entry.record),
                            other=name_of(other),
                            right=right,
                            owned=as_percent(owned),
                            territory=territory_name(each.tis_code),
                        )


@transaction_edit(
    "SWTR002",
    message="{name} appears twice in one role, collecting the same right in {territory}.",
    fix="List the writer once for each role.",
)
def territory_is_not_claimed_twice_by_a_writer(work: Transaction) -> Iterator[Breach]:
    # Taken literally the edit would bar co-writers, so only a double claim fails.
    if work.types.count("SWT") < 2:
        return
    writers = [entry for entry in work.writers if entry.controlled]
    if len({entry.record.party_number for entry in writers}) == len(writers):
        return
    takers: dict[tuple[str, str, str, Right], int] = {}
    for entry in writers:
        writer = entry.record
        for each in (t for t in entry.territories if t.inclusion_indicator == "I"):
            keys = [
                (writer.party_number, writer.designation, each.tis_code, r)
                for r in RIGHTS
                if each.shares[r] > 0
            ]
            if {takers.setdefault(key, writer.line) for key in keys} - {writer.line}:
                name, territory = name_of(writer), territory_name(each.tis_code)
                yield Breach(each, "tis_code", name=name, territory=territory)


def _overcollected(work: Transaction, record_types: tuple[str, ...]) -> Iterator[Breach]:
    parties: list[PublisherEntry | WriterEntry] = [*work.publishers, *work.writers]
    stated: list[list[Territory]] = [
        [each for each in entry.territories if each.record_type == record_type]
        for entry in parties
        if entry.territories
        for record_type in record_types
    ]
    together = added(tuple([collection_of(records) for records in stated if records]))
    for right, spread in zip(RIGHTS, together, strict=True):
        for countries, total in spread:
            if total > WHOLE + TOLERANCE:
                where = describe(countries, 5)
                yield Breach(work.header, right=right, total=as_percent(total), where=where)


@transaction_edit(
    "NWRT014",
    of_the_split=True,
    message="You collect {total} of the {right.label} right in {where}; the most allowed is 100%.",
    fix="Lower the collection shares, or exclude those countries from one of the parties.",
)
def controlled_collection_is_at_most_the_whole(work: Transaction) -> Iterator[Breach]:
    return _overcollected(work, ("SPT", "SWT"))


@transaction_edit(
    "NWRT044",
    message="With OPT and OWT, {total} of the {right.label} right is collected in {where}; the most "
    "allowed is 100%.",
    fix="Lower the collection shares, or exclude those countries from one of the parties.",
)
def all_collection_is_at_most_the_whole(work: Transaction) -> Iterator[Breach]:
    if "OPT" in work.types or "OWT" in work.types:  # Otherwise NWRT014 has said it all.
        yield from _overcollected(work, ("SPT", "SWT", "OPT", "OWT"))


@transaction_edit(
    "NWRT027",
    of_the_split=True,
    message="Chain {chain} collects {collected} of the performing right in {where}, but it must "
    "collect what it owns, which is {owned}.",
    fix="Make the two agree, or set shares change to Y if the agreement changes the shares.",
)
def chain_collects_the_performing_share_it_owns(work: Transaction) -> Iterator[Breach]:
    roles = [entry.record.publisher_type for entry in work.publishers]
    if "PA" in roles or "PA" in [entry.record.designation for entry in work.writers]:
        return
    for chain in work.chains:
        if not chain[0].controlled or any(t.shares_change == "Y" for t in _controlled(chain)):
            continue
        owned, ours = _owned_by(chain, Right.PR), tuple([e.collection("SPT") for e in chain])
        for countries, collected in added(ours)[Right.PR]:
            if nearly(collected, owned) or work.publishers_own[Right.PR] is None:
                continue
            with_others = added((*ours, *(e.collection("OPT") for e in chain)))[Right.PR]
            made_up = sum(where for where, total in with_others if nearly(total, owned))
            if countries & ~made_up:
                first = chain[0].record
                yield Breach(
                    first,
                    "pr_share",
                    chain=first.publisher_sequence,
                    collected=as_percent(collected),
                    owned=as_percent(owned),
                    where=describe(countries & ~made_up, 5),
                )
