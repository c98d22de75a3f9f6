"""Edits on acknowledgements (ACK, MSG) and on the answer to a request for an ISWC (ISA)."""

import re
from collections.abc import Iterator
from typing import cast

from ingest.edits import rules
from ingest.edits.cwr2.acknowledgements import VALIDATION_NUMBER
from ingest.edits.cwr3.contents import OUT_OF_ORDER, first_out_of_order
from ingest.edits.facts import CarriedIn
from ingest.edits.registry import CWR3, Breach, Place
from ingest.edits.rules import Rule, listed
from ingest.edits.wording import problem_with, quoted
from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.records import Record, v30
from ingest.formats.cwr.transaction import Transaction
from works.domain.identifiers import is_iswc

_REFUSALS = ("RJ", "NP", "NA", "WA")

CWR3.field_edits(
    "ACK",
    ("ACKF007", "processing_date", rules.REQUIRED_DATE),
    ("ACKF008", "transaction_status", listed("transaction_status_v3", required=True)),
)
CWR3.field_edits(
    "MSG",
    ("MSGF001", "message_type", listed("message_type", required=True)),
    ("MSGF005", "original_record_type", listed("record_type_v3", required=True)),
    ("MSGF003", "message_level", listed("message_level", required=True)),
    ("MSGF006", "validation_number", VALIDATION_NUMBER),
    ("MSGF004", "message_text", rules.ENTERED),
)
CWR3.field_edits(
    "ISA",
    ("ISAF001", "creation_title", rules.ENTERED),
    ("ISAF002", "language_code", rules.LANGUAGE),
    ("ISAF003", "submitter_work_number", rules.ENTERED),
)
for _id in ("ACKF001", "ACKF002", "ACKF003", "ACKF004", "ACKF005", "ACKF006", "ACKF009", "MSGF002"):
    CWR3.same_as(_id, _id, "ACK")
# Both ask that the recipient creation number be one that the society has given for good.
CWR3.same_fault("ACKF010", reported_as="ACKF006")
CWR3.same_fault("ACKF011", reported_as="ACKF006")


def _needed_unless_refused(edit_id: str, name: str, rule: Rule) -> None:
    @CWR3.record_edit(edit_id, "ISA", message="{problem}", fix="Correct it, or answer RJ.")
    def is_given(answer: v30.IswcAnswer, _: Place) -> Breach | None:
        value = getattr(answer, name)
        if rule.passes(value) or (not value and answer.transaction_status == "RJ"):
            return None
        return Breach(answer, name, problem=problem_with(answer, name, rule))


_needed_unless_refused("ISAF004", "iswc", rules.ISWC._replace(passes=is_iswc))
_needed_unless_refused(
    "ISAF005", "iswc_preferred_indicator", listed("iswc_preferred_indicator", required=True)
)

_DETAILS = "(?:(?!WRK|ISA|EXC|DRW|ISR|LIC)...)*"
_ACK1 = re.compile("ACK(?:ISA)?(?:XRF)*")
# A second EXC is left to EXCT001.
_ACK2 = re.compile(f"ACK(?:WRK{_DETAILS})?(?:ISA)?(?:EXC{_DETAILS})*(?:XRF)*")


def _header(ack: Transaction) -> v30.Acknowledgement:
    return cast("v30.Acknowledgement", ack.header)


def _in_sequence(ack: Transaction) -> list[Record]:
    """MSG may stand anywhere, and a second ACK is left to ACKT001."""
    return [ack.header, *(each for each in ack.records if each.record_type not in ("MSG", "ACK"))]


@CWR3.transaction_edit(
    "ACKT003",
    "ACK",
    given=CarriedIn,
    message="The ACK has no WRK; in an ACK2 file the answer to a work must hold that work.",
    fix="Add the WRK and its records.",
)
def second_acknowledgement_holds_its_work(ack: Transaction, file: CarriedIn) -> Iterator[Breach]:
    is_due = file.file_type == FileType.ACK2 and _header(ack).original_transaction_type == "WRK"
    if is_due and not any(each.record_type == "WRK" for each in ack.records):
        yield Breach(ack.header)


@CWR3.transaction_edit(
    "ACKT004",
    "ACK",
    given=CarriedIn,
    message=OUT_OF_ORDER,
    fix="In an ACK1 file, follow ACK only with MSG, ISA and XRF. The work belongs in ACK2.",
)
def first_acknowledgement_keeps_its_order(ack: Transaction, file: CarriedIn) -> Iterator[Breach]:
    if file.file_type == FileType.ACK1:
        yield from first_out_of_order(_in_sequence(ack), _ACK1)


@CWR3.transaction_edit(
    "ACKT005",
    "ACK",
    given=CarriedIn,
    message=OUT_OF_ORDER,
    fix="Order the records: ACK, WRK and its records, ISA, EXC and its records, XRF.",
)
def second_acknowledgement_keeps_its_order(ack: Transaction, file: CarriedIn) -> Iterator[Breach]:
    if file.file_type != FileType.ACK1:
        yield from first_out_of_order(_in_sequence(ack), _ACK2)


@CWR3.transaction_edit(
    "ACKF012",
    "ACK",
    given=CarriedIn,
    message="Recipient creation number is blank; in an ACK2 file only a refused work has none.",
    fix="Enter the society's permanent number for the work.",
)
def registered_work_has_a_number(ack: Transaction, file: CarriedIn) -> Iterator[Breach]:
    header = _header(ack)
    is_due = file.file_type == FileType.ACK2 and header.original_transaction_type == "WRK"
    if is_due and not (header.recipient_creation_number or header.transaction_status in _REFUSALS):
        yield Breach(header, "recipient_creation_number")


@CWR3.transaction_edit(
    "EXCT001",
    "ACK",
    message="This is a second EXC; an ACK has one at most.",
    fix="Report each further conflict in an ACK of its own.",
)
def acknowledgement_has_one_conflict(ack: Transaction) -> Iterator[Breach]:
    return map(Breach, [each for each in ack.records if each.record_type == "EXC"][1:])


@CWR3.transaction_edit(
    "EXCF003",
    "ACK",
    message="Submitter work number is {value}; that of the work that it answers is {wanted}.",
    fix="Use that number.",
)
def conflict_bears_the_number_sent(ack: Transaction) -> Iterator[Breach]:
    sent = [each.submitter_work_number for each in ack.records if isinstance(each, v30.WorkHeader)]
    wanted = sent[0] if sent else _header(ack).submitter_creation_number
    for record in ack.records:
        if isinstance(record, v30.ExistingWork) and record.submitter_work_number != wanted:
            yield Breach(record, "submitter_work_number", wanted=quoted(wanted))
