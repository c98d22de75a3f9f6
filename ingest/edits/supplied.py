"""The IPI numbers that a society knows and a transaction lacks, for the ACK to give back."""

from ingest.edits.reference import ListedFacts
from ingest.formats.cwr.records import AgreementHeader, AgreementParty, Publisher, Writer
from ingest.formats.cwr.transaction import Transaction
from works.domain.agreement import ASSIGNOR, ORIGINAL_TYPES
from works.domain.identifiers import is_ipi_base_number, is_ipi_name_number
from works.domain.listed import PUBLISHER, WRITER, ListedParty, name_key
from works.domain.societies import ALL_SOCIETIES

Named = Publisher | Writer | AgreementParty


def supplied_numbers(transaction: Transaction, listed: ListedFacts) -> list[tuple[int, str, str]]:
    """Line, field and value, for each blank or dropped number of an SPU, OPU, SWR, OWR or IPA."""
    supplied = []
    for record in transaction.records:
        if not isinstance(record, Named) or (record.ipi_name_number and record.ipi_base_number):
            continue
        if party := _meant_by(record, _kind_of(record, transaction), listed):
            for field in ("ipi_name_number", "ipi_base_number"):
                if getattr(party, field) and not getattr(record, field):
                    supplied.append((record.line, field, getattr(party, field)))
    return supplied


def _kind_of(record: Named, transaction: Transaction) -> str:
    if isinstance(record, AgreementParty):
        header = transaction.header
        is_original = (
            isinstance(header, AgreementHeader) and header.agreement_type in ORIGINAL_TYPES
        )
        return WRITER if is_original and record.agreement_role == ASSIGNOR else PUBLISHER
    return WRITER if isinstance(record, Writer) else PUBLISHER


def _meant_by(record: Named, kind: str, listed: ListedFacts) -> ListedParty | None:
    if record.ipi_name_number:
        return listed.by_name_number.get(record.ipi_name_number)
    last_name, first_name, _, base_number = record.identity
    key = name_key(last_name, first_name)
    if (base_number or key) in listed.too_common:
        return None
    named = [each for each in listed.by_name.get(key, ()) if each.kind == kind]
    if base_number:
        named = [each for each in named if each.ipi_base_number == base_number]
        return named[0] if len(named) == 1 else None
    if len(named) != 1 or not last_name or (kind == WRITER and not first_name):
        return None
    return None if _is_contradicted(named[0], record) else named[0]


def _is_contradicted(party: ListedParty, record: Named) -> bool:
    # A sound number that was dropped for not being listed says that this is only a namesake.
    name_number, base_number = record.as_sent("ipi_name_number"), record.as_sent("ipi_base_number")
    if (name_number.strip("0") and is_ipi_name_number(name_number)) or is_ipi_base_number(
        base_number
    ):
        return True
    stated = (record.pr_society, record.mr_society, record.sr_society)
    known = (party.pr_society, party.mr_society, party.sr_society)
    return any(
        one not in ("", ALL_SOCIETIES) and other not in ("", one)
        for one, other in zip(stated, known, strict=True)
    )
