"""Edits on publishers, writers and the links between them (SPU, OPU, NPN, SWR, OWR, NWN, PWR, WRI)."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.cwr2.parties import name_of
from ingest.edits.cwr3.common import CHARACTERS, KNOWN, RECIPIENT, SCRIPT, WITH_CHAINS
from ingest.edits.registry import CWR3, Breach, Place
from ingest.edits.rules import listed, one_of
from ingest.formats.cwr.records import v30
from ingest.formats.cwr.transaction import Transaction
from works.domain.identifiers import is_ipi_name_number

_ONE_OF_THOSE = "Enter one of those."

CWR3.field_edits(
    "SPU",
    ("SPUF002", "party_number", rules.ENTERED),
    ("SPUF003", "unknown_indicator", KNOWN),
    ("SPUF005", "publisher_type", rules.ENTERED),
    ("SPUF006", "publisher_type", listed("publisher_type")._replace(fix=_ONE_OF_THOSE)),
)
CWR3.field_edits("OPU", ("SPUF009", "publisher_type", listed("publisher_type", required=True)))
CWR3.field_edits(
    "SPU OPU",
    ("SPUF013", "name", CHARACTERS),
    ("SPUF007", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("SPUF008", "ipi_base_number", rules.IPI_BASE_NUMBER),
    ("SPUF011", "usa_license_indicator", listed("usa_license_indicator")),
)
CWR3.field_edits(
    "NPN",
    ("NPNF003", "name", rules.ENTERED),
    ("NPNF004", "language_code", rules.LANGUAGE),
    ("NPNF005", "script_code", SCRIPT),
)
CWR3.field_edits(
    "SWR", ("SWRF001", "party_number", rules.ENTERED), ("SWRF004", "unknown_indicator", KNOWN)
)
CWR3.field_edits(
    "SWR OWR",
    ("SWRF015", "last_name", CHARACTERS),
    ("SWRF016", "first_name", CHARACTERS),
    ("SWRF003", "designation", rules.ENTERED),
    ("SWRF006", "designation", listed("writer_designation")._replace(fix=_ONE_OF_THOSE)),
    ("SWRF007", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("SWRF012", "ipi_base_number", rules.IPI_BASE_NUMBER),
    ("SWRF008", "reversionary_indicator", one_of("YNU")),
    ("SWRF009", "first_recording_refusal", rules.YES_OR_NO),
    ("SWRF010", "work_for_hire", rules.YES_OR_NO),
    ("SWRF013", "usa_license_indicator", listed("usa_license_indicator")),
)
CWR3.field_edits(
    "NWN",
    ("NWNF002", "last_name", rules.ENTERED),
    ("NWNF003", "language_code", rules.LANGUAGE),
    ("NWNF004", "script_code", SCRIPT),
)
CWR3.field_edits(
    "PWR",
    ("PWRF016", "recipient_code", RECIPIENT),
    ("PWRF015", "agreement_type", listed("agreement_type")),
)
_WRITERS_NUMBER = rules.IPI_NAME_NUMBER._replace(
    passes=is_ipi_name_number, fix="Enter the writer's number; no ISWC is given without it."
)
CWR3.field_edits(
    "WRI",
    ("WRIF001", "party_number", rules.ENTERED),
    ("WRIF002", "ipi_name_number", _WRITERS_NUMBER),
)
CWR3.placement_edit("NPNR001", "NPN", after="SPU OPU")
CWR3.placement_edit("NWNR001", "NWN", after="SWR OWR")

for _row in (
    ("SPUF004", "SPUF004", "SPU OPU"),
    ("SPUF029", "SPUF010", "SPU OPU"),
    ("NPNF001", "NPNF001", "NPN"),
    ("NPNF002", "NPNF002", "NPN"),
    ("SPUF001", "SPUF001", WITH_CHAINS),
    ("SPUR005", "SPUR002", WITH_CHAINS),
    ("SPUF032", "SPUF012", WITH_CHAINS),
    ("SWRF003", "SWRF005", "SWR OWR"),
    ("SWRF002", "SWRF002", "WRK"),
    ("NWNF001", "NWNF001", "NWN"),
    ("PWRF007", "PWRF004", "PWR"),
    ("PWRF008", "PWRF005", "PWR"),
    ("PWRF011", "PWRF007", "PWR"),
    ("PWRF012", "PWRF008", "PWR"),
):
    CWR3.same_as(*_row)


@CWR3.transaction_edit(
    "SPUR001",
    WITH_CHAINS,
    message="Chain {chain} opens with type {value}; it must open with E or PA.",
    fix="Put the original publisher or income participant first.",
)
def chain_opens_with_its_original(work: Transaction) -> Iterator[Breach]:
    # Unlike its counterpart in 2.2, it holds for the chains of others too.
    for first in (chain[0].record for chain in work.chains):
        if first.publisher_type not in ("E", "PA"):
            yield Breach(first, "publisher_type", chain=first.publisher_sequence)


@CWR3.transaction_edit(
    "SPUR003",
    WITH_CHAINS,
    message="An SPU has sequence number {value}, which belongs to a chain that an OPU begins.",
    fix="Send the chain's original publisher as an SPU, or this one as an OPU.",
)
def other_chain_has_no_controlled_publisher(work: Transaction) -> Iterator[Breach]:
    for first, *others in work.chains:
        for entry in () if first.controlled else others:
            if entry.controlled:
                yield Breach(entry.record, "publisher_sequence")


@CWR3.transaction_edit(
    "SPUF014",
    WITH_CHAINS,
    message="{name} has no IPI name number; a publisher that collects must have one.",
    fix="Enter its eleven-digit number.",
)
def collecting_publisher_has_an_ipi_number(work: Transaction) -> Iterator[Breach]:
    for entry in work.publishers:
        if not entry.record.ipi_name_number and any(
            each.record_type == "SPT" and each.inclusion_indicator == "I" and any(each.shares)
            for each in entry.territories
        ):
            yield Breach(entry.record, "ipi_name_number", name=name_of(entry.record))


@CWR3.record_edit(
    "PWRF006",
    "PWR",
    message="{field} is blank; after an SWR it must be entered, unless an OPU begins the chain.",
    fix="Enter the number of the writer's original publisher.",
)
def link_names_its_publisher(link: v30.PublisherForWriter, place: Place) -> Breach | None:
    if link.publisher_party_number or place.owner.record_type != "SWR":
        return None
    for first, *_ in place.transaction.chains:
        if first.record.publisher_sequence == link.publisher_sequence and not first.controlled:
            return None
    return Breach(link, "publisher_party_number")


@CWR3.record_edit(
    "PWRF017",
    "PWR",
    message="Recipient code is blank; the agreement number {number} must say whose it is.",
    fix="Enter the code of the society that gave the number.",
)
def agreement_number_has_a_recipient(link: v30.PublisherForWriter, _: Place) -> Breach | None:
    if link.society_agreement_number and not link.recipient_code:
        return Breach(link, "recipient_code", number=link.society_agreement_number)
    return None
