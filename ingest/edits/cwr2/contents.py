"""Which records a transaction may hold, and in what order."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ingest.edits.registry import Breach, Check, Contents, checked, transaction_edit
from ingest.formats.cwr.framing import HEADER_TYPES
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.cwr.versions import V21, V22, Version

_ORDER = """
    ... (SPU NPN? (SPT|OPT)*)* (OPU NPN? OPT*)*
    (SWR NWN? SWT* PWR*)* (OWR NWN? OWT* {after_other_writer})*
    ALT* NAT* (EWT NET? NOW*)* (VER NVT? NOW*)* PER* NPR* REC* ORN* (INS|IND)*
    (COM NCT? NOW*)* ARI* XRF*
"""
_ORDER_IN = {
    version: re.compile(
        re.sub("[A-Z]{3}", r"(?:\g<0>)", _ORDER.format(after_other_writer=links)), re.X
    )
    for version, links in ((V21, ""), (V22, "PWR*"))
}
_WORK_DETAILS = frozenset(re.findall("[A-Z]{3}", _ORDER))
_DETAILS_OF_A_WORK = {V21: _WORK_DETAILS - {"OPT", "OWT", "XRF"}, V22: _WORK_DETAILS}
_DETAILS_OF_AN_AGREEMENT = frozenset({"TER", "IPA", "NPA"})


def _found_here(edit_id: str, message: str, fix: str) -> Check:
    return Check(checked(edit_id), message, fix, lambda: None)


SECOND_HEADER = (
    "{record} carries on the numbering of the {header} above it; a transaction has one header.",
    "Give it the next transaction number, and record number 00000000.",
)
_ONE_WORK = _found_here("NWRT001", *SECOND_HEADER)
_ONE_HEADER = {kind: _found_here(f"{kind}T001", *SECOND_HEADER) for kind in ("AGR", "ACK")}
_NOT_FOR_WORKS = _found_here(
    "NWRT008",
    "A CWR {version} work cannot hold {record} records.",
    "Remove it. OPT, OWT and XRF need a CWR 2.2 file.",
)
_NOT_FOR_AGREEMENTS = _found_here(
    "", "An agreement holds TER, IPA and NPA records, so this {record} was ignored.", "Remove it."
)


def records_to_check(transaction: Transaction, kind: str) -> Contents:
    """The records that meet their own edits, and a breach for each that should not be there."""
    allowed = _DETAILS_OF_AN_AGREEMENT if kind == "AGR" else _DETAILS_OF_A_WORK[transaction.version]
    if kind not in ("ACK", "EXC") and allowed.issuperset(transaction.types[1:]):
        return transaction.records, []
    header, *details = transaction.records
    if kind == "ACK":  # The echo meets none: it may be the very thing that was rejected.
        own = [header, *(record for record in details if record.record_type == "MSG")]
        extras = [record for record in details if record.record_type == "ACK"]
        return own, [(_ONE_HEADER[kind], Breach(extra, header=kind)) for extra in extras]
    kept, strays = [header], []
    for record in details:
        if record.record_type in allowed:
            kept.append(record)
        elif record.record_type in HEADER_TYPES:
            strays.append((_ONE_HEADER.get(kind, _ONE_WORK), Breach(record, header=kind)))
            break
        elif kind != "EXC":
            check = _NOT_FOR_AGREEMENTS if kind == "AGR" else _NOT_FOR_WORKS
            strays.append((check, Breach(record, version=transaction.version)))
    return kept[:1] if kind == "EXC" else kept, strays


def _first_out_of_order(types: str, version: Version) -> int:
    """0 if there is none."""
    in_order = _ORDER_IN[version].match(types)
    return in_order.end() // 3 if in_order and in_order.end() < len(types) else 0


_remembered = lru_cache(maxsize=4096)(_first_out_of_order)


@transaction_edit(
    "NWRT043",
    message="{record} cannot come after {previous}.",
    fix="Order a work's records: SPU, OPU, SWR, OWR (each followed by its own records), then ALT, "
    "NAT, EWT, VER, PER, NPR, REC, ORN, INS, IND, COM, ARI, XRF.",
)
def records_keep_their_order(work: Transaction) -> Iterator[Breach]:
    first_out_of_order = _remembered if len(work.types) < 100 else _first_out_of_order
    if index := first_out_of_order("".join(work.types), work.version):
        yield Breach(work.records[index], previous=work.records[index - 1].record_type)
