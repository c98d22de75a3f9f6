"""Edits on publishers (SPU, OPU, NPN) and their chains of title."""

from collections.abc import Iterator
from itertools import pairwise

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
from ingest.edits.rules import listed, share_up_to
from ingest.edits.wording import quoted
from ingest.formats.cwr.records import NativePublisher, Publisher
from ingest.formats.cwr.transaction import Transaction
from works.domain.codes import spelt_out
from works.domain.identifiers import is_ipi_name_number
from works.domain.shares import HALF, WHOLE
from works.domain.societies import SOCIETIES_BY_NAME

_NON_OWNING_TYPES = frozenset({"SE", "AM", "PA", "ES"})
_APPOINTED_TYPES = frozenset({"AM", "SE", "ES"})

field_edits(
    "SPU",
    ("SPUF002", "party_number", rules.ENTERED),
    ("SPUF007", "unknown_indicator", rules.BLANK),
    ("SPUF005", "publisher_type", rules.ENTERED),
    ("SPUF006", "publisher_type", listed("publisher_type")._replace(fix="Enter one of those.")),
)
field_edits(
    "OPU",
    ("SPUF008", "unknown_indicator", rules.YES_OR_NO),
    ("SPUF028", "publisher_type", listed("publisher_type", required=True)),
)
field_edits(
    Publisher,
    ("SPUF037", "name", rules.NAME_CHARACTERS),
    ("SPUF023", "tax_id", rules.TAX_ID),
    ("SPUF010", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("SPUF012", "pr_society", rules.SOCIETY),
    ("SPUF013", "pr_share", share_up_to(HALF)),
    ("SPUF015", "mr_society", rules.SOCIETY),
    ("SPUF016", "mr_share", share_up_to(WHOLE)),
    ("SPUF017", "sr_society", rules.SOCIETY),
    ("SPUF018", "sr_share", share_up_to(WHOLE)),
    ("SPUF020", "special_agreements_indicator", listed("special_agreement_indicator")),
    ("SPUF021", "first_recording_refusal", rules.YES_OR_NO),
    ("SPUF024", "ipi_base_number", rules.IPI_BASE_NUMBER),
    ("SPUF030", "agreement_type", listed("agreement_type")),
    ("SPUF031", "usa_license_indicator", listed("usa_license_indicator")),
)
field_edits(
    NativePublisher,
    ("NPNF003", "name", rules.ENTERED),
    ("NPNF004", "language_code", rules.LANGUAGE),
)
placement_edit("NPNR001", "NPN", after="SPU OPU")


@record_edit(
    "SPUF009",
    "OPU",
    message="Unknown indicator is {value} for {name}; an unknown publisher has no name.",
    fix="Clear the unknown indicator, or the name.",
)
def unknown_publisher_has_no_name(publisher: Publisher, _: Place) -> Breach | None:
    if publisher.unknown_indicator == "Y" and publisher.name:
        return Breach(publisher, "unknown_indicator", name=publisher.name)
    return None


@record_edit(
    "SPUF027",
    "OPU",
    message="Special agreements indicator is {value}; on an {kind} it must be L or blank.",
    fix="Leave it blank.",
)
def other_publisher_has_no_special_agreement(publisher: Publisher, _: Place) -> Breach | None:
    # A code that is not in the table at all has already been dropped by SPUF020.
    if publisher.special_agreements_indicator in ("", "L"):
        return None
    return Breach(publisher, "special_agreements_indicator", kind=publisher.record_type)


@record_edit(
    "SPUF004",
    Publisher,
    message="Name is blank; it must be entered, unless an OPU is marked unknown.",
    fix="Enter the publisher's name.",
)
def publisher_has_a_name(publisher: Publisher, _: Place) -> Breach | None:
    if publisher.name or (publisher.record_type == "OPU" and publisher.unknown_indicator == "Y"):
        return None
    return Breach(publisher, "name")


@record_edit(
    "SPUR003",
    Publisher,
    message="{name} owns {share} as {role}; only original publishers and acquirers may own.",
    fix="Set its ownership to zero, and put what it collects on SPT records.",
)
def appointed_publisher_owns_nothing(publisher: Publisher, _: Place) -> Breach | None:
    if publisher.publisher_type in _NON_OWNING_TYPES and any(publisher.shares):
        role = spelt_out("publisher_type", publisher.publisher_type).lower()
        name, share = name_of(publisher), first_share(publisher)
        return Breach(publisher, first_share_field(publisher), name=name, share=share, role=role)
    return None


@record_edit(
    "SPUF019",
    Publisher,
    message="{name} owns {share}, but its type is {value}; only types E and AQ may own.",
    fix="Correct the type, or set its ownership to zero.",
)
def only_owning_types_own(publisher: Publisher, _: Place) -> Breach | None:
    kind = publisher.publisher_type
    if kind not in OWNING_TYPES and kind not in _NON_OWNING_TYPES and any(publisher.shares):
        return Breach(
            publisher, "publisher_type", name=name_of(publisher), share=first_share(publisher)
        )
    return None


@record_edit(
    "SPUR008",
    Publisher,
    message="{name} is an acquirer (AQ) that owns nothing; it must own some share.",
    fix="Give it the ownership that it acquired, or change its type.",
)
def acquirer_owns_something(publisher: Publisher, _: Place) -> Breach | None:
    if publisher.publisher_type == "AQ" and not any(publisher.shares):
        return Breach(publisher, "pr_share", name=name_of(publisher))
    return None


@record_edit(
    "SPUF029",
    Publisher,
    message="Name {value} is a society's; such a publisher needs a valid IPI name number.",
    fix="Enter the publisher's own name, or its IPI name number.",
)
def publisher_is_not_a_society(publisher: Publisher, _: Place) -> Breach | None:
    if publisher.name in SOCIETIES_BY_NAME and not is_ipi_name_number(publisher.ipi_name_number):
        return Breach(publisher, "name")
    return None


@record_edit(
    "NPNF001",
    NativePublisher,
    message="Publisher sequence is {value}; the publisher above has {wanted:02d}.",
    fix="Use that number.",
)
def native_name_is_in_its_chain(record: NativePublisher, place: Place) -> Breach | None:
    owner = place.owner
    if isinstance(owner, Publisher) and record.publisher_sequence != owner.publisher_sequence:
        return Breach(record, "publisher_sequence", wanted=owner.publisher_sequence)
    return None


_OTHER_PARTY = "Party number is {value}; that of the publisher above is {wanted}."


@record_edit("NPNF002", "NPN", message=_OTHER_PARTY, fix="Use that number.")
@record_edit("SPTF002", "SPT OPT", message=_OTHER_PARTY, fix="Use that number.")
def record_is_about_its_publisher(record: NativePublisher, place: Place) -> Breach | None:
    owner = place.owner
    if isinstance(owner, Publisher) and record.party_number != owner.party_number:
        return Breach(record, "party_number", wanted=quoted(owner.party_number))
    return None


@transaction_edit(
    "SPUF001",
    of_the_split=True,
    message="Publisher sequence is {value}; this chain must be number {wanted:02d}.",
    fix="Number the chains 01, 02, 03 and so on, with OPU chains after the SPU chains.",
)
def chains_count_up(work: Transaction) -> Iterator[Breach]:
    wanted = 1
    for chain in work.chains:
        first = chain[0].record
        if first.publisher_sequence != wanted:
            yield Breach(first, "publisher_sequence", wanted=wanted)
        wanted = max(first.publisher_sequence, 0) + 1


@transaction_edit(
    "SPUR002",
    of_the_split=True,
    message="Chain {chain} opens with type {value}; it must open with E or PA.",
    fix="Put the original publisher or income participant first.",
)
def chain_opens_with_its_original(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        first = chain[0].record
        if chain[0].controlled and first.publisher_type not in ("E", "PA"):
            yield Breach(first, "publisher_type", chain=first.publisher_sequence)


@transaction_edit(
    "SPUR005",
    of_the_split=True,
    message="{name} starts a chain, number {value}, as type {kind}; it must carry the sequence "
    "number of its original publisher.",
    fix="Put it after the publisher that it acts for, with the same sequence number.",
)
def appointed_publisher_joins_a_chain(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        first = chain[0].record
        if first.publisher_type in _APPOINTED_TYPES:
            yield Breach(
                first, "publisher_sequence", name=name_of(first), kind=first.publisher_type
            )


@transaction_edit(
    "SPUF032",
    of_the_split=True,
    message="{name} is an acquirer (AQ) that {stands}; it must follow an original publisher (E).",
    fix="Move it to just after that publisher.",
)
def acquirer_follows_the_original(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        before = ""
        for entry in chain:
            if entry.record.publisher_type == "AQ" and before not in OWNING_TYPES:
                stands = (
                    "opens its chain" if entry is chain[0] else f"follows type {quoted(before)}"
                )
                yield Breach(
                    entry.record, "publisher_type", name=name_of(entry.record), stands=stands
                )
            before = entry.record.publisher_type


@transaction_edit(
    "NWRT016",
    of_the_split=True,
    message="An OPU has sequence number {value}, which belongs to a chain that you control.",
    fix="Give it a chain of its own, or send it as an SPU.",
)
def controlled_chain_has_no_other_publisher(work: Transaction) -> Iterator[Breach]:
    controlled = {
        chain[0].record.publisher_sequence for chain in work.chains if chain[0].controlled
    }
    for entry in work.publishers:
        if not entry.controlled and entry.record.publisher_sequence in controlled:
            yield Breach(entry.record, "publisher_sequence")


@transaction_edit(
    "NWRT017",
    of_the_split=True,
    message="{name} is a second original publisher (E) in chain {chain}; a chain has one at most.",
    fix="Give each original publisher a sequence number of its own.",
)
def chain_has_one_original(work: Transaction) -> Iterator[Breach]:
    for chain in work.chains:
        if len(chain) > 1:
            originals = [entry.record for entry in chain if entry.record.publisher_type == "E"]
            for _, extra in pairwise(originals):
                yield Breach(
                    extra, "publisher_type", name=name_of(extra), chain=extra.publisher_sequence
                )


@transaction_edit(
    "SPUF040",
    message="{name} has no IPI name number; a publisher that collects must have one.",
    fix="Enter its eleven-digit number.",
)
def collecting_publisher_has_an_ipi_number(work: Transaction) -> Iterator[Breach]:
    for entry in work.publishers:
        if not entry.record.ipi_name_number and any(
            t.record_type == "SPT" for t in entry.territories
        ):
            yield Breach(entry.record, "ipi_name_number", name=name_of(entry.record))
