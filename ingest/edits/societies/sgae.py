"""SGAE's edits (CWR 2.2 §7.10)."""

from collections.abc import Iterator
from typing import NamedTuple

from ingest.edits.cwr2.parties import OWNING_TYPES, PUBLIC_DOMAIN_NAMES, name_of
from ingest.edits.reference import AgreementFacts, FiledAgreement
from ingest.edits.registry import Breach
from ingest.edits.societies.common import (
    SOCIETY_NUMBER,
    controlled_publishers,
    is_member,
    parties_of,
)
from ingest.edits.societies.register import Context, society_edit
from ingest.edits.societies.territories import (
    SPAIN,
    Entry,
    Terms,
    claims_of,
    countries_claimed,
    covers,
    has_unreadable_share,
    is_sub_publisher_in,
    share_in,
    terms_of,
)
from ingest.formats.cwr.records import (
    Writer,
    v30,
)
from ingest.formats.cwr.transaction import Chain, PublisherEntry, Transaction
from works.domain.agreement import SPECIFIC_TYPES
from works.domain.collection import collection_of
from works.domain.shares import HALF, RIGHTS, TOLERANCE, WHOLE, Right, Share, as_percent, nearly

SGAE = "072"
_PLACEHOLDERS = frozenset(
    {"UNKNOWN", "UNKNOWN WRITER", "UNKNOWN COMPOSER", "UNKNOWN AUTHOR", "DESCONOCIDO", "INCONNU"}
)


def _in_spain(entries: list[Entry], right: Right) -> Share:
    """What the controlled collect there, and the others own."""
    return sum(
        share_in(claims_of(entry), right, SPAIN) if entry.controlled else entry.record.shares[right]
        for entry in entries
    )


@society_edit(
    "NWRT036",
    message="In Spain, what you collect and others own of the {right.label} right totals {total}; "
    "it must be 100%.",
    fix="Correct your collection shares for Spain, or the ownership on OPU and OWR records.",
)
def each_right_is_whole_in_spain(work: Transaction, _: Context) -> Iterator[Breach]:
    for right in () if has_unreadable_share(work) else RIGHTS:
        total = _in_spain([*work.publishers, *work.writers], right)
        is_held = total or any(party.shares[right] for party in parties_of(work))
        if is_held and not nearly(total, WHOLE):
            yield Breach(work.header, right=right, total=as_percent(total))


@society_edit(
    "NWRT037",
    message="In Spain, publishers take {total} of the performing right; the most allowed is 50%.",
    fix="Lower your publishers' collection for Spain, or the ownership on OPU records.",
)
def publishers_take_at_most_half_in_spain(work: Transaction, _: Context) -> Iterator[Breach]:
    total = _in_spain([*work.publishers], Right.PR)
    if total > HALF + TOLERANCE:
        yield Breach(work.header, total=as_percent(total))


@society_edit(
    "NWRT038",
    message="Every writer is public domain; at least one must not be.",
    fix="Add the arranger of this version, or leave the work out.",
)
def some_writer_is_protected(work: Transaction, _: Context) -> Iterator[Breach]:
    names = {writer.last_name.upper() for writer in work.all(Writer)}
    if names and names <= PUBLIC_DOMAIN_NAMES:
        yield Breach(work.header)


def _terms_for_spain(entry: PublisherEntry) -> Terms:
    found = [terms for terms, part in terms_of(entry) if covers(part, SPAIN)]
    return found[-1] if found else entry.record


def _lacks_a_number(entry: PublisherEntry) -> bool:
    return not _terms_for_spain(entry).society_agreement_number and is_sub_publisher_in(
        entry, SPAIN
    )


@society_edit(
    "SPUR011",
    message="{field} is blank; {name}, a sub-publisher in Spain, must give one unless its agreement "
    "type is OS or PS.",
    fix="Enter the number that the society gave the agreement.",
)
def sub_publisher_in_spain_gives_a_number(work: Transaction, _: Context) -> Iterator[Breach]:
    for entry in work.publishers:
        if _lacks_a_number(entry) and entry.record.agreement_type not in SPECIFIC_TYPES:
            yield Breach(entry.record, SOCIETY_NUMBER, name=name_of(entry.record))


@society_edit(
    "SPUR012",
    message="Agreement type is blank; {name} belongs to SGAE, so it must give one.",
    fix="Enter OG, OS, PG or PS.",
)
def member_gives_an_agreement_type(work: Transaction, _: Context) -> Iterator[Breach]:
    for publisher in (entry.record for entry in controlled_publishers(work)):
        if is_member(publisher, SGAE) and not publisher.agreement_type:
            yield Breach(publisher, "agreement_type", name=name_of(publisher))


@society_edit(
    "SWRF027",
    message="Unknown indicator is {value}; the society takes no unknown writer.",
    fix="Name the writer.",
)
def no_writer_is_marked_unknown(work: Transaction, _: Context) -> Iterator[Breach]:
    for writer in work.all(Writer):
        if writer.unknown_indicator == "Y":
            yield Breach(writer, "unknown_indicator")


@society_edit(
    "SWRF028",
    message="Last name is {value}, which stands for an unknown person; it must be a real name.",
    fix="Name the writer.",
)
def no_writer_has_a_placeholder_name(work: Transaction, _: Context) -> Iterator[Breach]:
    for writer in work.all(Writer):
        if writer.last_name.upper() in _PLACEHOLDERS:
            yield Breach(writer, "last_name")


class _Appointment(NamedTuple):
    """A publisher that claims Spain for another, and what is on file from those above it."""

    chain: Chain
    entry: PublisherEntry
    offered: list[FiledAgreement]  # In force for Spain, from publishers linked to the original.

    @property
    def terms(self) -> Terms:
        return _terms_for_spain(self.entry)

    @property
    def notified(self) -> list[FiledAgreement]:
        return [f for f in self.offered if f.is_approved and f.acquirer(self.entry.record)]

    def _names_the_chain(self, filed: FiledAgreement) -> bool:
        return any(filed.acquirer(entry.record) for entry in self.chain)

    @property
    def rival(self) -> FiledAgreement | None:
        """The agreement with another sub-publisher, if this one has none even awaiting approval."""
        publisher = self.entry.record
        if publisher.publisher_type != "SE" or any(f.acquirer(publisher) for f in self.offered):
            return None
        return next(
            (f for f in self.offered if f.is_approved and not self._names_the_chain(f)), None
        )

    def gap(self, field: str = "") -> Breach:
        waiting = [f for f in self.offered if not f.is_approved and self._names_the_chain(f)]
        is_told = any(filed.is_own for filed in waiting)
        return Breach(
            self.terms if field else self.entry.record,
            field,
            agreement_id=waiting[0].id if waiting else 0,
            name=name_of(self.entry.record),
            other=name_of(self.chain[0].record),
            waiting=" Your agreement is not yet approved." if is_told else "",
        )


def _appointments(work: Transaction, facts: AgreementFacts) -> Iterator[_Appointment]:
    for chain in work.chains:
        offered: list[FiledAgreement] = []
        for entry in chain if chain[0].controlled and len(chain) > 1 else ():
            appointment = _Appointment(chain, entry, offered)
            is_original = entry is chain[0] or entry.record.publisher_type in OWNING_TYPES
            if not is_original and countries_claimed([entry]) & SPAIN:
                yield appointment
            if is_original or appointment.notified:
                offered = offered + [
                    filed
                    for filed in facts.assigned_by(entry.record)
                    if filed.terms.covers(facts.on) and filed.terms.countries & SPAIN
                ]


def _lacks_a_specific_agreement(appointment: _Appointment) -> bool:
    types = {filed.terms.agreement_type for filed in appointment.notified}
    return _lacks_a_number(appointment.entry) and types.isdisjoint(SPECIFIC_TYPES)


@society_edit(
    "NWRT035",
    message="{field} is blank, and {name} has no approved specific agreement for Spain; a "
    "sub-publisher there must have one or the other.{waiting}",
    fix="Enter the society's number for the agreement, or file a specific agreement (PS) first.",
)
def sub_publisher_in_spain_is_on_file(work: Transaction, context: Context) -> Iterator[Breach]:
    for appointment in _appointments(work, context.agreements):
        is_general = appointment.terms.agreement_type not in SPECIFIC_TYPES
        is_reported = is_general and context.speaks_for("SPUR011", "NWRT035")
        if _lacks_a_specific_agreement(appointment) and not is_reported:
            yield appointment.gap(SOCIETY_NUMBER)


@society_edit(
    "NWRT049",
    message="No approved agreements in force for Spain lead from {other} to {name}.{waiting}",
    fix="File the agreement for each step of the chain of title.",
)
def agreements_lead_from_the_original(work: Transaction, context: Context) -> Iterator[Breach]:
    for appointment in _appointments(work, context.agreements):
        if appointment.notified or (appointment.rival and context.speaks_for("NWRT050", "NWRT049")):
            continue
        is_specific = appointment.terms.agreement_type in SPECIFIC_TYPES
        is_reported = is_specific and _lacks_a_number(appointment.entry)
        if not (is_reported and context.speaks_for("NWRT035", "NWRT049")):
            yield appointment.gap()


@society_edit(
    "NWRT050",
    message="{name} is not the sub-publisher on file for {other} in Spain.",
    fix="Correct the sub-publisher, or file the agreement that appoints it.",
)
def sub_publisher_is_the_one_notified(work: Transaction, context: Context) -> Iterator[Breach]:
    for appointment in _appointments(work, context.agreements):
        if rival := appointment.rival:
            publisher, original = appointment.entry.record, appointment.chain[0].record
            yield Breach(
                publisher, agreement_id=rival.id, name=name_of(publisher), other=name_of(original)
            )


def _differences(appointment: _Appointment, filed: FiledAgreement) -> Iterator[Breach]:
    publisher, claims = appointment.entry.record, claims_of(appointment.entry)
    acquirer = filed.acquirer(publisher)
    for right, agreed in zip(RIGHTS, acquirer.shares if acquirer else (), strict=False):
        claimed = share_in(claims, right, SPAIN)
        # A general agreement also covers works that the chain only partly owns, pro rata.
        owned = sum(entry.record.shares[right] for entry in appointment.chain)
        if isinstance(publisher, v30.Publisher):  # No ownership is stated, so by what it collects.
            parts = [collection_of(entry.territories) for entry in appointment.chain]
            owned = sum(share_in(each, right, SPAIN) for each in parts)
        pro_rata = agreed * owned // (HALF if right is Right.PR else WHOLE)
        is_general = filed.terms.agreement_type not in SPECIFIC_TYPES
        if not (nearly(claimed, agreed) or (is_general and nearly(claimed, pro_rata))):
            yield Breach(
                publisher,
                agreement_id=filed.id,
                name=name_of(publisher),
                right=right,
                claimed=as_percent(claimed),
                agreed=as_percent(agreed) if filed.is_own else "another share",
            )


@society_edit(
    "NWRT051",
    message="{name} collects {claimed} of the {right.label} right in Spain; its agreement gives it "
    "{agreed}.",
    fix="Correct the collection shares, or revise the agreement.",
)
def sub_publisher_has_the_shares_notified(work: Transaction, context: Context) -> Iterator[Breach]:
    facts = context.agreements
    for appointment in _appointments(work, facts):
        publisher, notified = appointment.entry.record, appointment.notified
        if publisher.publisher_type != "SE" or not notified or has_unreadable_share(work):
            continue
        cited = (
            facts.numbered(appointment.terms.society_agreement_number),
            facts.own(appointment.terms.submitter_agreement_number),
        )
        candidates = [filed for filed in notified if filed in cited] or notified
        differences = [next(_differences(appointment, filed), None) for filed in candidates]
        if all(differences):
            yield from filter(None, differences[:1])
