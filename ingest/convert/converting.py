"""Any file of works as CWR 2.1, 2.2, 3.0 or JSON, in flat memory."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from typing import IO

from ingest.convert.cwr_target import CwrTarget
from ingest.convert.entries import Entry, WorksFile
from ingest.convert.naming import converted_name, with_name
from ingest.convert.notes import Kind, Note, Notes
from ingest.convert.reading import read_works
from ingest.convert.report import Place, Report
from ingest.convert.stating import Examiner, counterpart, state
from ingest.edits.catalogue import rule_of
from ingest.edits.findings import ER, FR, RR, TR, WARNING, Finding
from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.layout import DoesNotFit
from ingest.formats.cwr.source import Unreadable
from ingest.formats.cwr.versions import Version
from ingest.formats.detect import Format
from ingest.formats.envelope import Envelope
from ingest.formats.json.writing import JsonWriter
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from works.domain.agreement import Agreement
from works.domain.codes import code_table
from works.domain.work import Work

TARGETS = (*map(str, Version), "json")
_SENDER_FIELDS = ("sender_name", "sender_ipi_name_number", "sender_code")


@dataclass(kw_only=True)
class Options:
    name: str = ""  # The source's, which in CISAC's form gives the sender's code and the recipient.
    recipient: str = ""  # A society's code. Its own shares are kept, and its own edits applied.
    sender: Envelope = field(default_factory=Envelope)  # For what the source does not say.
    revisions: bool = False  # In CWR 2, a WRK becomes a REV and not an NWR.
    limits: Limits = DEFAULT_LIMITS
    on_note: Callable[[Place, Note], object] | None = None  # For every note, not only examples.
    on_progress: Callable[[], object] = bool  # For each transaction read, and each written.


def convert(source: IO[bytes], out: IO[bytes], to: str, options: Options | None = None) -> Report:
    """`to` is one of TARGETS. Raises Unreadable, having written nothing, if there is no work."""
    options = options or Options()
    return _Conversion(read_works(source, limits=options.limits), to, options).run(out)


def write_works(
    values: Iterable[Work | Agreement], out: IO[bytes], to: str, options: Options | None = None
) -> Report:
    """As `convert`, for works and agreements of your own. `options.sender` is the header."""
    options = options or Options()
    return _Conversion(_Given(values, options.sender), to, options).run(out)


class _Given(WorksFile):
    format = Format.JSON
    description = "Python values"

    def __init__(self, values: Iterable[Work | Agreement], envelope: Envelope) -> None:
        super().__init__()
        self._values, self.envelope = values, envelope

    def __iter__(self) -> Iterator[Entry]:
        for number, value in enumerate(self._values, 1):
            kind = "AGR" if isinstance(value, Agreement) else "WRK"
            yield Entry(line=number, transaction_type=kind, value=value)


def _note_of(finding: Finding, kind: Kind) -> Note:
    rule = f" ({finding.edit}): {rule_of(finding.edit, finding.version)}" if finding.edit else ""
    return Note(kind, f"{finding.severity.label}{rule}", finding.message)


def _notes_of_the_file(fault: Finding) -> list[Note]:
    if fault.severity is not WARNING:
        return [_note_of(fault, Kind.LOST if fault.severity in (RR, FR) else Kind.FAULT)]
    if fault.edit == "FILE001":  # A byte order mark or a line end changes no value.
        return []
    return [Note(Kind.DERIVED, "How the file was read", fault.message)]


def _are_different(one: Envelope, other: Envelope) -> bool:
    """One sender's file must not be given another's code or number."""
    for name in ("sender_ipi_name_number", "sender_code", "sender_name"):
        if getattr(one, name) and getattr(other, name):
            return bool(getattr(one, name).upper() != getattr(other, name).upper())
    return False


def _spelt_out(transaction_type: str) -> str:
    names = {**code_table("transaction_type_v3"), **code_table("transaction_type")}
    return f"{names.get(transaction_type, 'Transaction')} ({transaction_type})"


class _Conversion:
    def __init__(self, file: WorksFile, to: str, options: Options) -> None:
        if to not in TARGETS:
            raise ValueError(f"The target is {to!r}; it must be one of {', '.join(TARGETS)}.")
        self.file, self.options = file, options
        self.version = None if to == "json" else Version(to)
        self.target = CwrTarget(self.version) if self.version else JsonWriter()
        self.report = Report(target=f"CWR {to}" if self.version else "JSON")
        self._recipient: str | None = None
        self._why_not = "It holds no works or agreements."

    def run(self, out: IO[bytes]) -> Report:
        with ExitStack() as stack:
            stack.enter_context(closing(self.target))
            examiner = Examiner(self.options.recipient, self.options.limits)
            stack.enter_context(closing(examiner))
            for entry in self.file:
                self.report.transactions += 1
                place = Place(entry.line, entry.number or f"line {entry.line}", entry.title)
                self._tell(place, notes := self._take(entry, examiner))
                if not self.report.written:
                    self._why_not = f"{notes[-1].subject}. {notes[-1].detail}".strip()
                self.options.on_progress()
            for fault in self.file.faults:
                self._tell(Place(fault.line), _notes_of_the_file(fault))
            if not self.report.written:
                raise self._why_nothing()
            self._finish(out)
        return self.report

    def _envelope(self) -> Envelope:
        envelope = with_name(self.file.envelope, self.file.name_in_zip or self.options.name)
        sender = self.options.sender
        if not _are_different(envelope, sender):
            for name in _SENDER_FIELDS:
                setattr(envelope, name, getattr(envelope, name) or getattr(sender, name))
        return replace(envelope, recipient_code=self.options.recipient or envelope.recipient_code)

    def _tell(self, place: Place, notes: list[Note]) -> None:
        self.report.add(place, notes)
        if on_note := self.options.on_note:
            for note in notes:
                on_note(place, note)

    def _take(self, entry: Entry, examiner: Examiner) -> list[Note]:
        if entry.transaction_type == "ACK":
            return [Note(Kind.LOST, "Acknowledgements (ACK), which are answers and not works")]
        if entry.value is None:
            why = " ".join(each.message for each in entry.findings if each.severity is TR)
            return [Note(Kind.LEFT_OUT, "Transactions that cannot be read", why)]
        notes = entry.notes + [
            _note_of(each, Kind.LOST if each.severity in (RR, FR) else Kind.FAULT)
            for each in entry.findings
            if each.severity is not WARNING
        ]
        if isinstance(self.target, CwrTarget):
            return notes + self._state(entry, entry.value, self.target, examiner)
        self.target.add(entry.value, entry.transaction_type)
        self.report.written += 1
        return notes

    def _state(
        self, entry: Entry, value: Work | Agreement, target: CwrTarget, examiner: Examiner
    ) -> list[Note]:
        stated_as, version = entry.transaction_type, target.version
        is_revision = stated_as == "WRK" and self.options.revisions
        if not (kind := counterpart("REV" if is_revision else stated_as, version)):
            return [
                Note(Kind.LOST, f"{_spelt_out(stated_as)}: CWR {version} has no such transaction")
            ]
        if not target.takes(kind):
            return [Note(Kind.LEFT_OUT, f"{kind} needs another file than {target.file_type}")]
        if self._recipient is None:
            self._recipient = self._envelope().recipient_code
        try:
            lines, notes = state(value, kind, version, self._recipient)
        except DoesNotFit as error:
            return [Note(Kind.LEFT_OUT, "Transactions with a value that does not fit", str(error))]
        target.add(lines)
        findings = examiner.findings(entry, lines, version)
        self.report.written += 1
        self.report.rejected += any(each.severity is TR for each in findings)
        known = {each.problem for each in entry.findings}
        return notes + [
            _note_of(each, Kind.MISSING)
            for each in findings
            if each.severity is not WARNING and each.problem not in known
        ]

    def _finish(self, out: IO[bytes]) -> None:
        envelope, notes, file_type = self._envelope(), Notes(), FileType.SUB
        if isinstance(self.target, CwrTarget):
            try:
                self.target.finish(out, envelope, notes, self.options.on_progress)
            except DoesNotFit as error:
                raise Unreadable("The header cannot be written.", str(error)) from None
            file_type = self.target.file_type
        else:
            self.target.finish(out, envelope)
        self._tell(Place(), notes)
        self.report.source = self.file.description
        name = self.file.name_in_zip or self.options.name
        self.report.name = converted_name(name, envelope, self.version, file_type)

    def _why_nothing(self) -> Unreadable:
        fault = next((each for each in self.file.faults if each.severity is ER), None)
        if fault and not self.report.transactions:
            return Unreadable(fault.problem, fault.fix, fault.line)
        problem = f"The file has nothing that can be written as {self.report.target}."
        return Unreadable(problem, self._why_not)
