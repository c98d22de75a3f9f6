"""Which records a transaction may hold, and in what order."""

import re
from collections.abc import Iterator

from ingest.edits.cwr2.contents import SECOND_HEADER
from ingest.edits.cwr3.common import EXC, WRK
from ingest.edits.facts import CarriedIn
from ingest.edits.registry import CWR3, ENCLOSED, Breach, Check, Contents
from ingest.edits.rules import either
from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.framing import HEADER_TYPES_30
from ingest.formats.cwr.records import Record, v30
from ingest.formats.cwr.transaction import Transaction

# The list in WRKT023 omits NRC and FTV, and puts OWT under SWR; the grammar and SWTF011 prevail.
_ORDER = """
    ... (SPU NPN? (SPT|OPT)*)* (OPU NPN? OPT*)* (SWR NWN? SWT* PWR*)* (OWR NWN? OWT* PWR*)*
    (ALT|NAT)* (OWK|NOT|NOW)* (PER|NPR)* (REC|NRC)* ORN* (INS|IND)* FTV* XRF*
"""
_IN_ORDER = re.compile(re.sub("[A-Z]{3}", r"(?:\g<0>)", _ORDER), re.X)
DETAILS_OF_A_WORK = frozenset(re.findall("[A-Z]{3}", _ORDER))
DETAILS_OF_AN_EXC = DETAILS_OF_A_WORK - {"PER", "NPR", "REC", "NRC", "ORN", "FTV"}


def _found_here(edit_id: str, message: str, fix: str) -> Check:
    return Check(CWR3.checked(edit_id), message, fix, lambda: None)


_ONE_HEADER = {kind: _found_here(f"{kind}T001", *SECOND_HEADER) for kind in HEADER_TYPES_30}
_FOREIGN = "{header} cannot hold {record} records."
_IN_A_WORK = DETAILS_OF_A_WORK, _found_here("WRKT003", _FOREIGN, "Remove it.")
# For each kind of transaction: its details, and the edit that any other record fails.
_HOLDS = {
    "WRK": _IN_A_WORK,
    ENCLOSED["WRK"]: _IN_A_WORK,
    EXC: (DETAILS_OF_AN_EXC, _found_here("EXCT003", _FOREIGN, "Remove it.")),
    "DRW": (
        frozenset({"XRF"}),
        _found_here("DRWT002", _FOREIGN, "Remove it; only XRF may follow."),
    ),
    "ISR": (
        frozenset({"WRI"}),
        _found_here("ISRT002", _FOREIGN, "Remove it; only WRI may follow."),
    ),
    "ISA": (
        frozenset({"WRI"}),
        _found_here("ISAT002", _FOREIGN, "Remove it; only WRI may follow."),
    ),
    ENCLOSED["ISA"]: (frozenset({"XRF"}), _found_here("ISAT002", _FOREIGN, "Remove it.")),
    "LIC": (
        frozenset("SPU SPT REC NRC ALT NAT FTV PER NPR XRF".split()),
        _found_here("", "{header} cannot hold {record} records, so it was ignored.", "Remove it."),
    ),
}


def records_to_check(transaction: Transaction, kind: str) -> Contents:
    """The records that meet their own edits, and a breach for each that should not be there."""
    header, *details = transaction.records
    if kind == "ACK":
        return _of_an_acknowledgement(header, details)
    allowed, foreign = _HOLDS[kind]
    kept, strays, name = [header], [], header.record_type
    for record in details:
        if record.record_type in allowed:
            kept.append(record)
        elif record.record_type not in HEADER_TYPES_30:
            strays.append((foreign, Breach(record, header=name)))
        else:
            if kind in _ONE_HEADER:  # Inside an ACK, the ACK's own edits say so.
                strays.append((_ONE_HEADER[kind], Breach(record, header=name)))
            break
    return kept, strays


def _of_an_acknowledgement(header: Record, details: list[Record]) -> Contents:
    """What it encloses is inspected apart."""
    own, is_enclosed = [header], False
    for record in details:
        is_enclosed |= record.record_type in ENCLOSED
        if record.record_type == "MSG" or (record.record_type == "XRF" and not is_enclosed):
            own.append(record)
    extras = [record for record in details if record.record_type == "ACK"]
    return own, [(_ONE_HEADER["ACK"], Breach(extra, header="ACK")) for extra in extras]


def first_out_of_order(records: list[Record], order: re.Pattern[str]) -> Iterator[Breach]:
    types = "".join([record.record_type for record in records])
    in_order = order.match(types)
    if in_order and in_order.end() < len(types):
        index = in_order.end() // 3
        yield Breach(records[index], previous=records[index - 1].record_type)


OUT_OF_ORDER = "{record} cannot come after {previous}."
_REORDER = (
    "Order a work's records: SPU, OPU, SWR, OWR (each followed by its own records), then ALT and "
    "NAT, OWK, PER and NPR, REC and NRC, ORN, INS, FTV, XRF."
)


@CWR3.transaction_edit("WRKT023", WRK, message=OUT_OF_ORDER, fix=_REORDER)
@CWR3.transaction_edit("EXCT017", EXC, message=OUT_OF_ORDER, fix=_REORDER)
def records_keep_their_order(work: Transaction) -> Iterator[Breach]:
    return first_out_of_order(work.records, _IN_ORDER)


_NO_WRITER = "{record} has no writer; it must be followed by at least one WRI."


@CWR3.transaction_edit("ISRT002", "ISR", message=_NO_WRITER, fix="Add a WRI for each writer.")
@CWR3.transaction_edit("ISAT002", "ISA", message=_NO_WRITER, fix="Add a WRI for each writer.")
def iswc_transaction_has_a_writer(transaction: Transaction) -> Iterator[Breach]:
    if not transaction.all(v30.IswcWriter):
        yield Breach(transaction.header)


def _licence_needs_one_of(edit_id: str, record_types: str) -> None:
    wanted = record_types.split()

    @CWR3.transaction_edit(
        edit_id,
        "LIC",
        message=f"The licence has no {either(wanted)} record; it must have one.",
        fix="Say what was licensed: a recording (REC), a production (FTV) or a performer (PER).",
    )
    def states_a_use(licence: Transaction) -> Iterator[Breach]:
        if not any(record.record_type in wanted for record in licence.records):
            yield Breach(licence.header)


_licence_needs_one_of("LICT002", "REC FTV PER XRF")
_licence_needs_one_of("LICT006", "REC NRC ALT NAT FTV PER")


@CWR3.transaction_edit(
    "LICT005",
    "LIC",
    given=CarriedIn,
    message="The name in HDR makes this a {file_type} file; LIC may appear only in a LIC file.",
    fix="Send licences in a file of their own, whose name ends in .LIC.",
)
def licence_is_in_a_licence_file(licence: Transaction, file: CarriedIn) -> Iterator[Breach]:
    if file.file_type not in ("", FileType.LIC):
        yield Breach(licence.header, file_type=file.file_type)
