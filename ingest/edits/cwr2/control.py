"""Edits on HDR, GRH, GRT and TRL, and the numbering of the records between them."""

from collections.abc import Iterator
from typing import NamedTuple

from ingest.edits.facts import Senders
from ingest.edits.registry import checked, field_edits, same_fault
from ingest.edits.rules import REQUIRED_DATE, Rule, if_entered, listed
from ingest.edits.wording import quoted
from ingest.formats.cwr.fields import as_seconds
from ingest.formats.cwr.framing import HEADER_TYPES, SUBMITTED_TYPES
from ingest.formats.cwr.records import GroupHeader, TransmissionHeader
from ingest.formats.cwr.source import codec_for
from ingest.formats.cwr.versions import V21, V22, Version
from works.domain.identifiers import is_ipi_name_number
from works.domain.names import normalised
from works.domain.societies import SOCIETIES, SOCIETIES_BY_NAME

same_fault("HDRF001", reported_as="FILE002")
same_fault("GRHF003", reported_as="FILE004")
same_fault("FILE009", reported_as="HDRF015")
same_fault("FILE010", reported_as="HDRF016")
same_fault("PFXF003", reported_as="PFXF007")
same_fault("PFXF004", reported_as="PFXF008")

# `ingest.edits.scan` checks these as the lines go by.
for _id in """
    FILE001 FILE002 FILE003 FILE004 FILE005 FILE006 FILE007 FILE008
    PFXF001 PFXF002 PFXF005 PFXF006 PFXF007 PFXF008 PFXF009
    HDRF003 HDRF004 HDRF005 HDRF006 HDRF007 HDRF008 HDRF012 HDRF013 HDRF015 HDRF016
    GRHF002 GRHF004 GRHF005 GRTF001 GRTF002 GRTF003 GRTF004 TRLF001 TRLF002 TRLF003
    NWRT022 AGRT006 ACKT004 AGRT004
""".split():
    checked(_id)

_SENDER_TYPE = Rule(
    frozenset(["PB", "SO", "WR", "AA", *(f"{number:02d}" for number in range(100))]).__contains__,
    "PB, SO, WR, AA or the first two digits of an 11-digit IPI name number",
    "Enter PB if you are a publisher.",
)
_CHARACTER_SET = if_entered(
    codec_for, "UTF-8, Big5 or GB", "Declare one of those, or leave it blank."
)
TIME_OF_DAY = if_entered(
    lambda time: 0 < as_seconds(time) < 24 * 3600, "a time of day, written HHMMSS", "Correct it."
)

field_edits(
    TransmissionHeader,
    ("HDRF002", "sender_type", _SENDER_TYPE),
    ("HDRF009", "edi_version", Rule("01.10".__eq__, "01.10", "Check that this is a CWR 2 file.")),
    ("HDRF010", "creation_date", REQUIRED_DATE),
    ("HDRF011", "transmission_date", REQUIRED_DATE),
    ("HDRF014", "character_set", _CHARACTER_SET),
    ("", "creation_time", TIME_OF_DAY),
)
field_edits(GroupHeader, ("GRHF001", "transaction_type", listed("transaction_type", required=True)))


class Fault(NamedTuple):
    edit: str
    field: str
    problem: str
    fix: str


def sender_number(header: TransmissionHeader) -> str:
    """The sender's IPI name number. One of eleven digits runs into the sender type."""
    return (header.sender_type if header.sender_type.isdigit() else "00") + header.sender_id.zfill(
        9
    )


def society_sending(header: TransmissionHeader) -> str:
    return header.sender_id.lstrip("0").zfill(3)


def _own_faults(header: TransmissionHeader) -> Iterator[Fault]:
    """What the file alone can show."""
    found = quoted(header.as_sent("sender_id"))
    # Eleven zeros have correct check digits, but they mean that no number is entered.
    is_ipi_number = header.sender_id and is_ipi_name_number(sender_number(header))
    if header.sender_type == "WR" and not is_ipi_number:
        problem = f"Sender id is {found}; a writer's must be an IPI name number."
        yield Fault("HDRF013", "sender_id", problem, "Check its digits.")
    if header.sender_type != "SO":
        return
    society = SOCIETIES.get(society_sending(header)) if header.sender_id else None
    if not society:
        problem = f"Sender id is {found}; a society's must be its code."
        yield Fault(
            "HDRF004", "sender_id", problem, "Enter the code, filled with zeros on the left."
        )
    # Societies sign with trading names, so only another society's name is certainly wrong.
    name = header.sender_name.upper()
    is_anothers = society and name != society.name.upper() and name in SOCIETIES_BY_NAME
    if not name or is_anothers:
        wanted = f"{society.code}, which is {society.name}" if society else found
        problem = (
            f"Sender name is {quoted(header.sender_name)}; it must be that of society {wanted}."
        )
        yield Fault("HDRF006", "sender_name", problem, "Correct the name or the code.")


def _unlisted_sender_faults(header: TransmissionHeader, senders: Senders) -> Iterator[Fault]:
    if header.sender_type == "SO" and society_sending(header) == senders.replies_from:
        return
    if not senders.approved:
        problem = "The society has not approved this account to send files."
        yield Fault("HDRF012", "sender_id", problem, "Ask the society, then send the file again.")
    number, is_agency = sender_number(header), header.sender_type == "AA"
    is_writer = header.sender_type == "WR" and header.sender_id and is_ipi_name_number(number)
    if is_writer and senders.is_listed_writer and not senders.is_listed_writer(number):
        problem = f"Sender id is {number}; no writer in the society's list has that number."
        yield Fault("HDRF013", "sender_id", problem, "Correct it, or ask the society to add you.")
    listed_name = None if header.sender_type == "SO" else senders.names.get(number)
    if listed_name is None:
        who = f"society {society_sending(header)}" if header.sender_type == "SO" else number
        allowed = ", ".join(sorted(senders.names)) or "nobody"
        problem = f"The header names {who} as sender; this account may send for {allowed}."
        fix = "Correct the sender id, or ask the society to add it to your account."
        yield Fault("HDRF003", "sender_id", problem, fix)
        if is_agency:
            problem = (
                f"Sender id is {number}; an agency must give the IPI name number of the one "
                "publisher it acts for."
            )
            yield Fault("HDRF007", "sender_id", problem, fix)
    elif header.sender_type != "WR" and not _is_same_name(header.sender_name, listed_name):
        problem = (
            f'Sender name is {quoted(header.sender_name)}; {number} is listed as "{listed_name}".'
        )
        yield Fault("HDRF008" if is_agency else "HDRF005", "sender_name", problem, "Use that name.")


def _is_same_name(sent: str, listed_name: str) -> bool:
    may_be_cut = len(sent) >= 44  # The field has 45 characters, and the last may be a blank.
    sent, listed_name = normalised(sent), normalised(listed_name)
    return sent == listed_name or (may_be_cut and listed_name.startswith(sent))


class Control:
    """What the scan asks of a file's HDR and GRH records that differs by version."""

    may_repeat = frozenset({"ACK"})  # Societies send several ACK groups.

    def __init__(self, senders: Senders | None) -> None:
        self.senders = senders
        self.header: TransmissionHeader | None = None

    def sender_faults(self, header: TransmissionHeader) -> Iterator[Fault]:
        yield from _own_faults(header)
        if self.senders:
            yield from _unlisted_sender_faults(header, self.senders)

    def version_faults(self, header: TransmissionHeader, first: GroupHeader) -> Iterator[Fault]:
        if header.version != "2.2" and first.version_number == "02.10":
            return  # These are edits of 2.2, and a 2.1 header has neither field.
        if header.version not in ("", "2.2"):
            problem = f"Version is {quoted(header.version)}; it must be 2.2 or blank."
            yield Fault("HDRF015", "version", problem, "Correct it.")
        # The edit still names revision 1, although it is printed in revision 2.
        if header.revision not in (0, 1, 2):
            problem = f"Revision is {quoted(header.as_sent('revision'))}; it must be 001 or 002."
            yield Fault("HDRF016", "revision", problem, "Correct it, or leave it blank.")

    def version_of(self, group: GroupHeader) -> Version:
        says_22 = group.version_number == "02.20" or (self.header and self.header.version == V22)
        return V22 if says_22 else V21

    def group_faults(self, group: GroupHeader) -> Iterator[Fault]:
        kind, version = group.transaction_type, group.version_number
        # Revision 2 brought in 02.20. Earlier 2.2 files say 02.10.
        needs_22 = self.header and (self.header.version, self.header.revision) == (V22, 2)
        if version != "02.20" and (version != "02.10" or needs_22):
            allowed = "02.20 in revision 2 of CWR 2.2" if needs_22 else "02.10 or 02.20"
            problem = f"Version number is {quoted(version)}; it must be {allowed}."
            yield Fault("GRHF004", "version_number", problem, "Correct it.")
        is_submission = self.senders and not (self.header and self.header.sender_type == "SO")
        if is_submission and kind in HEADER_TYPES - SUBMITTED_TYPES:
            problem = f"Only societies send {kind}; a submission holds AGR, NWR and REV."
            yield Fault("GRHF001", "transaction_type", problem, "Remove the group.")
