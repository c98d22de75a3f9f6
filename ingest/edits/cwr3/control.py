"""Edits on HDR, GRH, GRT and TRL, and the numbering of the records between them."""

from collections.abc import Iterator
from typing import cast

from ingest.edits.cwr2.control import TIME_OF_DAY, Control, Fault
from ingest.edits.facts import Senders
from ingest.edits.registry import CWR3
from ingest.edits.rules import REQUIRED_DATE, Rule, if_entered, listed, one_of
from ingest.edits.wording import quoted
from ingest.formats.cwr.framing import HEADER_TYPES_30
from ingest.formats.cwr.records import GroupHeader, TransmissionHeader, v30
from ingest.formats.cwr.source import codec_for
from ingest.formats.cwr.versions import V30, Version
from works.domain.identifiers import is_ipi_name_number

CWR3.same_fault("HDRF001", reported_as="FILE002")
CWR3.same_fault("HDRF004", reported_as="HDRF003")  # No record but HDR names a submitter.
CWR3.same_fault("GRHF003", reported_as="FILE004")
CWR3.same_fault("PFXF003", reported_as="PFXF007")
CWR3.same_fault("PFXF004", reported_as="PFXF008")

# `ingest.edits.scan` checks these as the lines go by.
for _id in """
    FILE001 FILE002 FILE003 FILE004 FILE005 FILE006 FILE007 FILE008
    PFXF001 PFXF002 PFXF005 PFXF006 PFXF007 PFXF008 PFXF009 HDRF003 HDRF007
    GRHF002 GRHF005 GRTF001 GRTF002 GRTF003 TRLF001 TRLF002 TRLF003 WRKT016 ACKT002 LICT004
""".split():
    CWR3.checked(_id)

_CHARACTER_SET = if_entered(
    lambda name: codec_for(name, V30),
    "one of ISO-8859-1 to ISO-8859-10, UTF-8, Big5 or GB",
    "Declare one of those. The file was read as ISO-8859-1.",
)
CWR3.field_edits(
    "HDR",
    ("HDRF002", "sender_type", listed("sender_type_v3", required=True)),
    ("HDRF005", "creation_date", REQUIRED_DATE),
    ("HDRF006", "transmission_date", REQUIRED_DATE),
    ("HDRF008", "character_set", _CHARACTER_SET),
    ("HDRF009", "version", if_entered(V30.value.__eq__, "3.0 or blank", "Correct it.")),
    ("HDRF010", "revision", Rule((0).__eq__, "000", "Correct it; 3.0 has no other revision.")),
    ("", "creation_time", TIME_OF_DAY),
)
CWR3.field_edits(
    "GRH",
    ("GRHF001", "transaction_type", one_of(sorted(HEADER_TYPES_30), required=True)),
    ("GRHF004", "version_number", Rule("03.00".__eq__, "03.00", "Correct it.")),
)

_NOT_TAKEN = {
    "ACK": ("an acknowledgement, which only a society sends", "Import it as a society's answer."),
    "ISA": ("an ISWC answer, which only an agency sends", "To ask for ISWCs, send an ISR file."),
    "LIC": ("a report of licensed uses, which registers nothing", "Send it to your licensee."),
}


def _unlisted_sender_faults(header: v30.TransmissionHeader, senders: Senders) -> Iterator[Fault]:
    if header.sender_type == "SO" and header.sender_code == senders.replies_from != "":
        return
    number, code = header.ipi_name_number, header.sender_code
    allowed = ", ".join(sorted(senders.names)) or "nobody"
    fix = "Correct the header, or ask the society to add that number to your account."
    if header.sender_type == "SO":
        problem = f"The file is from society {code}; a society's own files are not submitted."
        yield Fault("HDRF003", "sender_code", problem, "Send your own SUB file.")
    elif not senders.approved:
        problem = "The society has not approved this account to send files."
        yield Fault("HDRF003", "sender_code", problem, "Ask the society, then send the file again.")
    elif number and number not in senders.names:
        problem = f"The header names {number} as sender; this account may send for {allowed}."
        yield Fault("HDRF003", "ipi_name_number", problem, fix)
    elif not number and not (code and code.upper() == senders.code):
        problem = (
            f"Sender code is {quoted(code)}; with no IPI name number it must be the account's, "
            f"which is {quoted(senders.code)}."
        )
        yield Fault("HDRF003", "sender_code", problem, f"Correct it, or give one of: {allowed}.")
    is_writer = header.sender_type == "WR" and is_ipi_name_number(number)
    if is_writer and senders.is_listed_writer and not senders.is_listed_writer(number):
        problem = f"IPI name number is {number}; no writer in the society's list has it."
        yield Fault("HDRF007", "ipi_name_number", problem, "Correct it, or ask to be added.")


class Control30(Control):
    may_repeat = frozenset()

    def sender_faults(self, header: TransmissionHeader) -> Iterator[Fault]:
        header = cast("v30.TransmissionHeader", header)
        kind, number = header.sender_type, header.ipi_name_number
        if kind in ("PB", "SO", "AA") and not (header.sender_code or number):
            problem = "Sender code and IPI name number are both blank; one must be entered."
            yield Fault("HDRF003", "sender_code", problem, "Enter the code that CISAC gave you.")
        elif self.senders:
            yield from _unlisted_sender_faults(header, self.senders)
        if kind == "WR" and not is_ipi_name_number(number):
            found = quoted(header.as_sent("ipi_name_number"))
            problem = f"IPI name number is {found}; a writer must give a valid one."
            yield Fault("HDRF007", "ipi_name_number", problem, "Check its digits.")

    def version_faults(self, header: TransmissionHeader, first: GroupHeader) -> Iterator[Fault]:
        return iter(())  # They are field edits here.

    def version_of(self, group: GroupHeader) -> Version:
        return V30

    def group_faults(self, group: GroupHeader) -> Iterator[Fault]:
        kind, is_reply = group.transaction_type, self.header and self.header.sender_type == "SO"
        if self.senders and kind in _NOT_TAKEN and not (is_reply and self.senders.replies_from):
            what, fix = _NOT_TAKEN[kind]
            problem = f"{kind} is {what}; a society takes WRK, DRW and ISR."
            yield Fault("GRHF001", "transaction_type", problem, fix)
