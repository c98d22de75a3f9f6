"""One streaming pass over a file: its transactions, and the edits on everything around them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import IO, cast

from ingest.edits.cwr2 import control
from ingest.edits.facts import Senders
from ingest.edits.file_faults import FileFaults
from ingest.edits.findings import Finding
from ingest.edits.prefixes import LENGTHS, check_prefixes, check_type_and_length
from ingest.edits.repeats import Repeats
from ingest.edits.rulebook import record_plans
from ingest.edits.wording import field_finding, quoted
from ingest.formats.cwr.fields import field_label
from ingest.formats.cwr.filenames import file_type_in
from ingest.formats.cwr.framing import (
    RawTransaction,
    Run,
    header_types,
    split,
    transaction_number,
)
from ingest.formats.cwr.records import (
    GroupHeader,
    GroupTrailer,
    Record,
    TransmissionHeader,
    TransmissionTrailer,
    read_record,
    v30,
)
from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.cwr.versions import V21, V22, V30, Version
from ingest.formats.limits import DEFAULT_LIMITS, Limits

MOST_GROUPS = 1000  # Each keeps its own faults. A sound file has one for each type.
_RECOUNT = "Export the file again. If it was edited or cut short, the count no longer holds."
_GROUP_TYPE_EDITS = {  # By the transaction's type; blank for any other.
    V22: {"AGR": "AGRT006", "ACK": "ACKT004", "": "NWRT022"},
    V30: {"LIC": "LICT004", "ACK": "ACKT002", "": "WRKT016"},
}

Scanned = tuple[RawTransaction, Finding | None]


@dataclass
class _Group:
    header: GroupHeader
    version: Version
    transactions: int = 0
    records: int = 1
    next_number: int = 0


class Scan:
    """Iterate once for each transaction, with a finding if its number repeats an earlier one's.

    Afterwards `faults` holds what rejects the file or a group, and `late_findings()` the rest.
    With `senders` the file is judged as a submission from that account.
    """

    def __init__(
        self, stream: IO[bytes], *, senders: Senders | None = None, limits: Limits = DEFAULT_LIMITS
    ) -> None:
        self.source, self.faults = Source(stream, limits), FileFaults()
        self.header: TransmissionHeader | None = None
        self.version: Version | None = None
        self.file_type = ""  # In 3.0, as far as the name in HDR shows it.
        self.groups = self.transactions = self.records = 0
        self.on_other_line: Callable[[int, str], object] | None = None  # One in no transaction.
        self._limits, self._repeats = limits, Repeats()
        self._group: _Group | None = None
        self._group_types: set[str] = set()
        self._previous = ""  # The last record's type, or its transaction's.
        self._last = (1, "")
        self._trailers = 0
        self._headers = header_types(V22)
        self._control = control.Control(senders)

    def __enter__(self) -> "Scan":
        return self

    def __exit__(self, *_: object) -> None:
        self._repeats.close()

    def __iter__(self) -> Iterator[Scanned]:
        try:
            for run in split(self.source, self._limits):
                text = run.lines[0]
                if run.line == 1 and self.source.is_v30:
                    self._take_as_30()
                if not self.records and text and not self._is_cwr(run):
                    return  # Nothing more is said of a file that is something else.
                is_transaction = text[:3] in self._headers
                if not (is_transaction and text[:3] == self._previous):
                    self._check_place(run.line, text)
                if is_transaction:
                    raw = self._transaction(run)
                    yield raw, self._repeats.see(raw)
                else:
                    self._lone_record(run.line, text)
                    if self.on_other_line:
                        self.on_other_line(run.line, text)
                self._last = (run.line + len(run.lines) - 1, run.lines[-1])
            self._end()
        except Unreadable as error:
            self.faults.fail("FILE001", (error.line, ""), error.problem, error.fix)
        self.faults.add_quirks_of(self.source)

    @property
    def group_header(self) -> GroupHeader | None:
        """Of the group that is being read."""
        return self._group.header if self._group else None

    def late_findings(self) -> Iterator[Finding]:
        """Each rejects the transaction that starts at its line."""
        return self._repeats.overcited_agreements()

    def _take_as_30(self) -> None:
        from ingest.edits.cwr3.control import Control30  # noqa: PLC0415  Only 3.0 waits for it.

        self.version = self.faults.version = V30
        self._headers, self._control = header_types(V30), Control30(self._control.senders)

    def _is_cwr(self, first: Run) -> bool:
        """If it is plainly something else, one finding says so and reading stops."""
        text = first.lines[0]
        if text[:3] not in LENGTHS[self.faults.version]:
            problem = f"The file starts with {quoted(text[:20])}; a CWR file starts with HDR."
            fix = "Check that you chose the right file."
            self.faults.fail("FILE002", (first.line, text), problem, fix)
            return False
        return True

    def _check_place(self, line: int, text: str) -> None:
        kind, previous, at = text[:3], self._previous, (line, text)
        if not text:
            if line == 1:
                self.faults.fail(
                    "FILE002", at, "The file must start with HDR.", "Remove this line."
                )
            return
        found = f"{kind} comes after {previous}"
        if not previous and kind != "HDR":
            problem = f"The file starts with {kind}; it must start with HDR."
            self.faults.fail("FILE002", at, problem, "Export the file again, with its header.")
        elif previous == "HDR" and kind != "GRH":
            self.faults.fail("FILE003", at, f"{found}; GRH must.", "Add the group header.")
        elif previous == "GRH" and kind not in self._headers:
            fix = "Start the group with a transaction, or remove it if it is empty."
            self.faults.fail("FILE006", at, f"{found}; a transaction header must.", fix)
        elif previous == "GRT" and kind not in ("GRH", "TRL"):
            fix = "Move the record into its group."
            self.faults.fail("FILE007", at, f"{found}; only GRH or TRL may.", fix)
        elif previous == "TRL":
            fix = "Remove what follows it, or send that as a file of its own."
            self.faults.fail("FILE005", at, f"{found}, which must be the last record.", fix)
        if kind in ("GRH", "TRL") and self._group:
            problem = f"{kind} comes before group {self.groups} is closed; GRT must close it."
            self.faults.fail("FILE004", at, problem, "Add the group trailer.")
        if (kind == "HDR" and self.header) or (kind == "TRL" and self._trailers):
            fix = "Send each file on its own; they cannot be joined end to end."
            self.faults.fail("FILE008", at, f"This is a second {kind}; a file has one.", fix)
        self._previous = kind

    def _transaction(self, run: Run) -> RawTransaction:
        group, kind = self._group, run.lines[0][:3]
        records = len(run.lines) - run.lines.count("")
        self.transactions += 1
        self.records += records
        number = transaction_number(run.lines[0])
        check_prefixes(run, group.next_number if group else max(number, 0), self.faults)
        if not group:
            return RawTransaction(
                run.line, run.lines, self.version or V21, self.source.encoding, 0, 0, self.file_type
            )
        group.transactions += 1
        group.records += records
        group.next_number = (number if number >= 0 else group.next_number) + 1
        wanted = group.header.transaction_type
        if kind != wanted and wanted in self._headers:
            edits = _GROUP_TYPE_EDITS[self.faults.version]
            self.faults.fail(
                edits.get(kind, edits[""]),
                (run.line, run.lines[0]),
                f"{kind} is in a group for {wanted}; each type needs a group of its own.",
                f"Move it to a group for {kind}.",
                field="record_type",
                group=self.groups,
            )
        group_id = max(group.header.group_id, 0)
        return RawTransaction(
            run.line,
            run.lines,
            group.version,
            self.source.encoding,
            self.groups,
            group_id,
            self.file_type,
        )

    def _lone_record(self, line: int, text: str) -> None:
        self.records += bool(text)
        if self._group:
            self._group.records += bool(text)
        if not check_type_and_length(line, text, self.faults):
            return
        record = read_record(text, self.faults.version, line)
        if isinstance(record, TransmissionHeader) and not self.header:
            self._open_file(record)
        elif isinstance(record, GroupHeader):
            if self.groups >= MOST_GROUPS:
                problem = f"The file has more groups than the limit of {MOST_GROUPS:,}."
                raise Unreadable(problem, "Put all transactions of a type in one group.", line)
            self._open_group(record)
        elif isinstance(record, GroupTrailer) and self._group:
            self._close_group(record, self._group)
        elif isinstance(record, TransmissionTrailer) and not self._trailers:
            self._close_file(record)

    def _report(self, record: Record, faults: Iterable[control.Fault]) -> None:
        at = (record.line, record.text)
        for edit, field, problem, fix in faults:
            self.faults.fail(edit, at, problem, fix, field=field, group=self.groups)

    def _check_fields(self, record: Record) -> None:
        for check in record_plans(self.faults.version)[record.record_type].failed_fields(record):
            self.faults.add(field_finding(record, check, self.source.encoding), group=self.groups)

    def _open_file(self, header: TransmissionHeader) -> None:
        self.header = self._control.header = header
        if isinstance(header, v30.TransmissionHeader):
            self.file_type = file_type_in(header.file_name) or ""
        else:
            self.version = V22 if header.version == V22 else V21
        self._check_fields(header)
        self._report(header, self._control.sender_faults(header))

    def _open_group(self, header: GroupHeader) -> None:
        self.groups += 1
        if self.header and self.groups == 1:
            self._report(self.header, self._control.version_faults(self.header, header))
        self._group = _Group(header, self._control.version_of(header))
        self.version = max(self.version or V21, self._group.version)
        self._check_fields(header)
        self._report(header, self._group_faults(header))
        self._group_types |= {header.transaction_type} & self._headers

    def _group_faults(self, header: GroupHeader) -> Iterator[control.Fault]:
        kind = header.transaction_type
        if header.group_id != self.groups:
            problem = (
                f"Group id is {quoted(header.as_sent('group_id'))}; it must be {self.groups:05d}."
            )
            yield control.Fault("GRHF002", "group_id", problem, "Number the groups from 1.")
        if kind in self._group_types and kind not in self._control.may_repeat:
            problem = f"This is a second group for {kind}; a file has one for each type."
            yield control.Fault("GRHF005", "transaction_type", problem, "Join the two groups.")
        yield from self._control.group_faults(header)

    def _close_group(self, trailer: GroupTrailer, group: _Group) -> None:
        if trailer.group_id != group.header.group_id:
            found, wanted = trailer.as_sent("group_id"), group.header.as_sent("group_id")
            problem = f"Group id is {quoted(found)}; that of its GRH is {quoted(wanted)}."
            self._report(trailer, [control.Fault("GRTF001", "group_id", problem, "Use that id.")])
        self._check_count("GRTF002", trailer, "transaction_count", group.transactions)
        self._check_count("GRTF003", trailer, "record_count", group.records)
        if trailer.total_monetary_value > 0 and not trailer.currency_indicator:
            problem = "Currency indicator is blank; a monetary total must have one."
            fault = control.Fault(
                "GRTF004", "currency_indicator", problem, "Set the total to zeros."
            )
            self._report(trailer, [fault])
        self._group = None

    def _close_file(self, trailer: TransmissionTrailer) -> None:
        self._trailers, self._group = 1, None
        self._check_count("TRLF001", trailer, "group_count", self.groups)
        self._check_count("TRLF002", trailer, "transaction_count", self.transactions)
        self._check_count("TRLF003", trailer, "record_count", self.records)

    def _check_count(self, edit: str, trailer: Record, field: str, counted: int) -> None:
        stated = cast("int", getattr(trailer, field))
        if stated != counted:
            shown = f"{stated:,}" if stated >= 0 else quoted(trailer.as_sent(field))
            whole, ends = ("group", "GRH and GRT") if edit < "TRL" else ("file", "HDR and TRL")
            note = f", with {ends}" if field == "record_count" else ""
            problem = f"{field_label(field)} is {shown}, but the {whole} has {counted:,}{note}."
            self._report(trailer, [control.Fault(edit, field, problem, _RECOUNT)])

    def _end(self) -> None:
        if not self._trailers:
            held = f"{self.transactions:,} transactions in {self.records:,} records"
            problem = f"The file ends with {self._last[1][:3]}, after {held}; it must end with TRL."
            fix = "It may have been cut short. Export and send it again."
            self.faults.fail("FILE005", self._last, problem, fix)
