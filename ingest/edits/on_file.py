"""The standard edits that need the society's agreements or its list of interested parties."""

from collections.abc import Iterator
from dataclasses import replace

from ingest.edits.cwr2.parties import name_of
from ingest.edits.inspection import Inspection
from ingest.edits.losses import breaches_in
from ingest.edits.reference import AgreementFacts, ListedFacts, Reference, ipi_fields
from ingest.edits.registry import CWR3, WORKS, Breach, Check, checked
from ingest.edits.societies.abramus import is_start_date_for_brazil
from ingest.edits.societies.territories import BRAZIL
from ingest.edits.wording import breach_finding
from ingest.formats.cwr.records import Publisher, PublisherForWriter, v30
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.views import seen_by
from works.domain.agreement import ORIGINAL_TYPES
from works.domain.listed import PUBLISHER, WRITER

_WORK_TYPES = frozenset(WORKS.split())
_KINDS = {"SPUF010": PUBLISHER, "SWRF009": WRITER, "SPUF007-3.0": PUBLISHER, "SWRF007-3.0": WRITER}


def _unentitled_administrators(work: Transaction, facts: AgreementFacts) -> Iterator[Breach]:
    for chain in work.chains:
        principals: list[Publisher] = []  # A run of administrators may all act for one publisher.
        for entry in chain:
            publisher = entry.record
            if publisher.publisher_type != "AM":
                principals = [publisher]
                continue
            filed = [each for one in principals for each in facts.assigned_by(one)]
            is_entitled = any(f.acquirer(publisher) and f.terms.covers(facts.on) for f in filed)
            if entry.controlled and principals and not is_entitled:
                name, other = name_of(publisher), name_of(principals[0])
                yield Breach(publisher, "publisher_type", name=name, other=other, on=facts.on)
            principals.append(publisher)


def _unknown_own_numbers(
    work: Transaction, facts: AgreementFacts, reference: Reference
) -> Iterator[Breach]:
    citing: list[Publisher | v30.PublisherTerritory] = [*work.all(Publisher)]
    citing += [each for each in work.records if isinstance(each, v30.PublisherTerritory)]
    for publisher in citing:
        number = publisher.submitter_agreement_number
        if number and not facts.own(number) and number not in reference.agreements_in_file:
            yield Breach(publisher, "submitter_agreement_number")


def _unknown_society_numbers(
    work: Transaction, facts: AgreementFacts, reference: Reference
) -> Iterator[Breach]:
    for entry in work.publishers:
        number = entry.record.society_agreement_number
        is_a_date = (
            number
            and reference.countries & BRAZIL
            and is_start_date_for_brazil(entry.record, entry)
        )
        if number and not is_a_date and not facts.linked(number):
            yield Breach(entry.record, "society_agreement_number")


def _unknown_own_originals(
    work: Transaction, facts: AgreementFacts, reference: Reference
) -> Iterator[Breach]:
    for link in work.all(PublisherForWriter):
        number = link.submitter_agreement_number
        if filed := facts.own(number):
            passes = filed.terms.agreement_type in ORIGINAL_TYPES
        else:
            passes = number in reference.agreements_in_file
        if number and not passes:
            yield Breach(link, "submitter_agreement_number")


def _unknown_society_originals(
    work: Transaction, facts: AgreementFacts, _: Reference
) -> Iterator[Breach]:
    for link in work.all(PublisherForWriter):
        if number := link.society_agreement_number:
            filed = facts.numbered(number)
            if not filed or filed.terms.agreement_type not in ORIGINAL_TYPES:
                yield Breach(link, "society_agreement_number")


_ENTITLEMENT = Check(
    checked("SPUR004"),
    "{name} is an administrator ({value}), but no agreement on file lets it act for {other} on "
    "{on.day} {on:%B %Y}.",
    "File that agreement, or correct the chain of title.",
    _unentitled_administrators,
)
_UNKNOWN = "{field} is {value}; it must be that of an agreement on file."
_NO_ORIGINAL = "{field} is {value}; it must be that of a writer's agreement (OS or OG) on file."
_FILE_IT = "Correct the number, or file the agreement first."
_NUMBER_CHECKS = [
    Check(checked("SPUF011"), _UNKNOWN, _FILE_IT, _unknown_own_numbers),
    Check(checked("SPUF026"), _UNKNOWN, _FILE_IT, _unknown_society_numbers),
    Check(checked("PWRF003"), _NO_ORIGINAL, _FILE_IT, _unknown_own_originals),
    Check(checked("PWRF004"), _NO_ORIGINAL, _FILE_IT, _unknown_society_originals),
]
_NUMBER_CHECKS_30 = [
    replace(check, edit=CWR3.checked(edit_id))
    for check in _NUMBER_CHECKS
    for twin, edit_id in (("SPUF011", "SPTF011"), ("PWRF003", "PWRF001"), ("PWRF004", "PWRF002"))
    if check.edit.id == twin
]


def _is_listed(number: str, field: str, kind: str, listed: ListedFacts) -> bool:
    if field.endswith("base_number"):
        return number in listed.by_base_number or number in listed.too_common
    party = listed.by_name_number.get(number)
    return party is not None and kind in ("", party.kind)


def _unlisted_numbers(transaction: Transaction, listed: ListedFacts) -> list[tuple[Check, Breach]]:
    """A number with wrong check digits is blank by now, so it is not reported twice."""
    found, fields = [], ipi_fields(transaction.version)
    for record in transaction.records:
        for edit, field, _ in fields[record.record_type]:
            number, kind = getattr(record, field), _KINDS.get(edit.key, "")
            if number and not _is_listed(number, field, kind, listed):
                message = "{field} is {value}; no {kind} in the society's list has that number."
                fix = "Check it against its source, or ask the society to add the party."
                check = Check(edit, message, fix, _is_listed)
                found.append((check, Breach(record, field, kind=kind or "party")))
    return found


def apply_reference(inspection: Inspection, reference: Reference) -> None:
    """Call it after `apply_policy`, so that a society's edits see the numbers that these drop."""
    kind, facts = inspection.raw.record_type, reference.agreements
    found: list[tuple[Check, Breach]] = []
    if facts and facts.submitter_has_any and kind in _WORK_TYPES:
        unentitled = breaches_in(inspection, _ENTITLEMENT.edit, _ENTITLEMENT.run, facts)
        found += [(_ENTITLEMENT, breach) for breach in unentitled]
        for check in _NUMBER_CHECKS:
            found += [(check, each) for each in check.run(inspection.transaction, facts, reference)]
    elif facts and facts.submitter_has_any and kind == "WRK":
        work = seen_by(inspection.transaction, reference.society)
        for check in _NUMBER_CHECKS_30:
            found += [(check, each) for each in check.run(work, facts, reference)]
    if reference.listed and (kind in _WORK_TYPES or kind in ("AGR", "WRK", "ISR")):
        found += _unlisted_numbers(inspection.transaction, reference.listed)
    for check, breach in found:
        inspection.enforce(check.edit, breach_finding(breach, check), breach)
