"""Edits on acknowledgements (ACK, MSG), and on whether they answer what was sent."""

import re
from collections.abc import Iterator
from typing import cast

from ingest.edits import rules
from ingest.edits.facts import SentFacts, SentTransaction
from ingest.edits.registry import Breach, Place, field_edits, record_edit, transaction_edit
from ingest.edits.rules import Rule, listed
from ingest.formats.cwr.framing import SUBMITTED_TYPES
from ingest.formats.cwr.records import Acknowledgement, Message
from ingest.formats.cwr.transaction import Transaction

# Societies add edits and wording of their own, so any three digits and any text pass.
VALIDATION_NUMBER = Rule(
    re.compile("[0-9]{3}").fullmatch, "three digits", "Enter the edit's number."
)

field_edits(
    Acknowledgement,
    ("ACKF007", "processing_date", rules.REQUIRED_DATE),
    ("ACKF008", "transaction_status", listed("transaction_status", required=True)),
)
field_edits(
    Message,
    ("MSGF001", "message_type", listed("message_type", required=True)),
    ("MSGF005", "original_record_type", listed("record_type", required=True)),
    ("MSGF003", "message_level", listed("message_level", required=True)),
    ("MSGF006", "validation_number", VALIDATION_NUMBER),
    ("MSGF004", "message_text", rules.ENTERED),
)


def _header(ack: Transaction) -> Acknowledgement:
    return cast("Acknowledgement", ack.header)


def _is_about_the_file(header: Acknowledgement) -> bool:
    return header.original_transaction_type in ("HDR", "TRL")


@record_edit(
    "ACKF009",
    "ACK",
    message="Creation title is blank; the answer to a work must have one.",
    fix="Enter the title as it was sent.",
)
def answer_to_a_work_has_its_title(header: Acknowledgement, _: Place) -> Breach | None:
    if header.original_transaction_type in ("NWR", "REV", "WRK") and not header.creation_title:
        return Breach(header, "creation_title")
    return None


@transaction_edit(
    "ACKT002",
    "ACK",
    message="The ACK echoes nothing; it must be followed by the NWR, REV or AGR that it answers.",
    fix="Add the transaction as it was sent.",
)
def acknowledgement_has_an_echo(ack: Transaction) -> Iterator[Breach]:
    types = (record.record_type for record in ack.records)
    if not _is_about_the_file(_header(ack)) and SUBMITTED_TYPES.isdisjoint(types):
        yield Breach(ack.header)


@transaction_edit(
    "ACKT003",
    "ACK EXC",
    message="EXC has no NWR or REV before it; it must come after the work that an ACK echoes.",
    fix="Move it to the end of the ACK that reports the conflict.",
)
def conflict_follows_the_echo(ack: Transaction) -> Iterator[Breach]:
    for record in ack.records:
        if record.record_type in ("NWR", "REV"):
            return
        if record.record_type == "EXC":
            yield Breach(record)


def _answered(ack: Transaction, sent: SentFacts) -> list[SentTransaction]:
    """Usually one, but nothing stops two files from having the same creation time."""
    header = _header(ack)
    transactions = sent.files.get((header.creation_date, header.creation_time), {})
    return transactions.get((header.original_group_id, header.original_transaction_sequence), [])


_COPY = "Copy it from the file that is being answered."


@transaction_edit(
    "ACKF001",
    "ACK",
    given=SentFacts,
    message="No file that was sent was created on {value} at {time}.",
    fix=_COPY,
)
def answers_a_file_that_was_sent(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    header = _header(ack)
    if (header.creation_date, header.creation_time) not in sent.files:
        yield Breach(header, "creation_date", time=header.as_sent("creation_time"))


@transaction_edit(
    "ACKF002",
    "ACK",
    given=SentFacts,
    message="The file that was sent has no transaction {value} in group {group}.",
    fix=_COPY,
)
def answers_a_transaction_of_that_file(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    header = _header(ack)
    is_known_file = (header.creation_date, header.creation_time) in sent.files
    if is_known_file and not _is_about_the_file(header) and not _answered(ack, sent):
        yield Breach(header, "original_transaction_sequence", group=header.original_group_id)


@transaction_edit(
    "ACKF003",
    "ACK",
    given=SentFacts,
    message="Original transaction type is {value}; the transaction that was sent is {wanted}.",
    fix=_COPY,
)
def names_the_type_that_was_sent(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    header, types = _header(ack), [each.record_type for each in _answered(ack, sent)]
    if types and not _is_about_the_file(header) and header.original_transaction_type not in types:
        yield Breach(header, "original_transaction_type", wanted=types[0])


@transaction_edit(
    "ACKF004",
    "ACK",
    given=SentFacts,
    message='Creation title is {value}; {number} was sent as "{wanted}".',
    fix=_COPY,
)
def gives_the_title_that_was_sent(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    header = _header(ack)
    titles = sent.titles.get(header.submitter_creation_number, set())
    # An agreement has no title, and a work rejected for lacking one is answered with a stand-in.
    if titles and titles.isdisjoint({"", header.creation_title}):
        yield Breach(
            header, "creation_title", number=header.submitter_creation_number, wanted=min(titles)
        )


@transaction_edit(
    "ACKF005",
    "ACK",
    given=SentFacts,
    message="Submitter creation number is {value}; nothing was sent under that number.",
    fix=_COPY,
)
def gives_a_number_that_was_sent(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    header = _header(ack)
    if not _is_about_the_file(header) and header.submitter_creation_number not in sent.titles:
        yield Breach(header, "submitter_creation_number")


@transaction_edit(
    "ACKF006",
    "ACK",
    given=SentFacts,
    message="Recipient creation number is {value}; the society has given you no such number.",
    fix="Ask the society about it.",
)
def gives_a_number_of_the_society(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    header = _header(ack)
    if header.recipient_creation_number not in {"", *sent.society_numbers}:
        yield Breach(header, "recipient_creation_number")


@transaction_edit(
    "MSGF002",
    "ACK",
    given=SentFacts,
    having=Message,
    message="Original record sequence is {value}; the transaction that was sent ends at {last}.",
    fix=_COPY,
)
def message_cites_a_record_that_was_sent(ack: Transaction, sent: SentFacts) -> Iterator[Breach]:
    records = max((each.records for each in _answered(ack, sent)), default=0)
    for message in ack.all(Message) if records and not _is_about_the_file(_header(ack)) else ():
        if not 0 <= message.original_record_sequence < records:
            yield Breach(message, "original_record_sequence", last=records - 1)
