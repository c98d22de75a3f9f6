"""SACEM's edits (CWR 2.2 §7.8)."""

from collections.abc import Iterator

from ingest.edits.cwr2.parties import OWNING_TYPES, name_of
from ingest.edits.reference import AgreementFacts, FiledAgreement
from ingest.edits.registry import Breach
from ingest.edits.societies.citations import (
    absence,
)
from ingest.edits.societies.common import (
    SOCIETY_NUMBER,
    compared,
    controlled_publishers,
    is_member,
    needs_a_member_publisher,
    needs_its_iswcs_registered,
    needs_sub_publishers_agreement_type,
    publishers_terms,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    FRANCE,
    Terms,
    is_sub_publisher_in,
    terms_of,
)
from ingest.formats.cwr.records import (
    Publisher,
)
from ingest.formats.cwr.transaction import Chain, Transaction

SACEM = "058"

needs_a_member_publisher("NWRT041", SACEM)
needs_its_iswcs_registered("NWRF029")
needs_sub_publishers_agreement_type("SPUF038")


@society_edit(
    "SPUF038",
    message="{field} is blank; {name}, a sub-publisher in France, must give one.",
    fix="Enter the number that the society gave the agreement.",
)
def sub_publisher_in_france_gives_a_number(work: Transaction, _: Context) -> Iterator[Breach]:
    for terms, entry in publishers_terms(work):
        if not terms.society_agreement_number and is_sub_publisher_in(entry, FRANCE):
            yield Breach(terms, SOCIETY_NUMBER, name=name_of(entry.record))


@society_edit("SPUF039", message="{field} is {value}, but {why}.", fix="{cure}")
def members_agreement_is_on_file(work: Transaction, context: Context) -> Iterator[Breach]:
    for publisher in (entry.record for entry in controlled_publishers(work)):
        number = publisher.society_agreement_number
        is_due = number and is_member(publisher, SACEM)
        if is_due and (breach := absence(publisher, context.agreements.linked(number))):
            yield breach


def _sub_publishing(
    work: Transaction, facts: AgreementFacts
) -> Iterator[tuple[Chain, Publisher, Terms, list[FiledAgreement]]]:
    """Each sub-publisher's agreements: one, or two by way of an administrator."""
    for chain in work.chains:
        for entry in chain[1:]:
            is_due = entry.controlled and entry.record.publisher_type == "SE"
            for terms, _ in terms_of(entry) if is_due else ():
                found = facts.linked(terms.society_agreement_number)
                if found and all(filed.is_approved for filed in found):
                    yield chain, entry.record, terms, found


@society_edit(
    "SPUF046",
    message="The assignor of {which} {value} is not {name}, the original publisher.",
    fix="Cite the agreement that the original publisher granted, or correct its IPI name number.",
)
def original_publisher_is_the_assignor(work: Transaction, context: Context) -> Iterator[Breach]:
    for chain, _, terms, found in _sub_publishing(work, context.agreements):
        owners = [entry.record for entry in chain if entry.record.publisher_type in OWNING_TYPES]
        if owners and not any(map(found[0].is_from, owners)):
            which = "the first agreement in" if len(found) > 1 else "agreement"
            yield compared(terms, found[0], which=which, name=name_of(owners[0]))


@society_edit(
    "SPUF047",
    message="The acquirer of {which} {value} is not {name}, the sub-publisher.",
    fix="Cite the agreement granted to this sub-publisher, or correct its IPI name number.",
)
def sub_publisher_is_the_acquirer(work: Transaction, context: Context) -> Iterator[Breach]:
    for _, publisher, terms, found in _sub_publishing(work, context.agreements):
        if not found[-1].acquirer(publisher):
            which = "the second agreement in" if len(found) > 1 else "agreement"
            yield compared(terms, found[-1], which=which, name=name_of(publisher))


@society_edit(
    "SWRF031",
    message="Last name is blank; the society takes no writer without one, even if marked unknown.",
    fix="Enter the writer's last name.",
)
def other_writer_has_a_last_name(work: Transaction, _: Context) -> Iterator[Breach]:
    for writer in work.writers:
        if not writer.controlled and not writer.record.last_name:
            yield Breach(writer.record, "last_name")
