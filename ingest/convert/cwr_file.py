"""The works and agreements of a CWR file, as the edits leave them."""

from collections.abc import Iterator
from functools import cache
from typing import IO

from ingest.convert.entries import Entry, WorksFile
from ingest.convert.notes import Notes
from ingest.edits.inspection import Inspection
from ingest.edits.scan import Scan
from ingest.formats.cwr.fields import NOT_A_NUMBER, as_date, field_label
from ingest.formats.cwr.layout import CONTROL_CHARACTERS, without_controls
from ingest.formats.cwr.records import GroupHeader, Record, TransmissionHeader
from ingest.formats.cwr.to_domain import to_agreement, to_work
from ingest.formats.cwr.transaction import Transaction
from ingest.formats.detect import Format
from ingest.formats.envelope import Batch, Envelope
from ingest.formats.limits import Limits
from works.domain.agreement import Agreement
from works.domain.shares import TOLERANCE, WHOLE
from works.domain.work import Work


class CwrFile(WorksFile):
    format = Format.CWR

    def __init__(self, stream: IO[bytes], limits: Limits) -> None:
        super().__init__()
        self._stream, self._limits = stream, limits

    def __iter__(self) -> Iterator[Entry]:
        with Scan(self._stream, limits=self._limits) as scan:
            group, scan.on_other_line = 0, self.on_other_line
            for raw, repeat in scan:
                if not self.envelope.cwr_version and scan.header:
                    self.envelope = _envelope(scan.header, raw.version)
                    self.name_in_zip = scan.source.name_in_zip
                if raw.group != group:
                    group = raw.group
                    self._note_batch(scan.group_header)
                inspection = Inspection(raw, self._limits)
                if repeat:
                    inspection.verdict.add(repeat, self._limits.transaction_findings)
                inspection.run_file_edits()
                yield _entry(inspection)
            self.envelope.cwr_version = str(scan.version or "")
            self.faults = [*scan.faults.findings, *scan.late_findings()]

    def _note_batch(self, header: GroupHeader | None) -> None:
        known = {each.transaction_type for each in self.envelope.batches}
        if header and header.batch_request > 0 and header.transaction_type not in known:
            kind, number = header.transaction_type, header.batch_request
            self.envelope.batches.append(Batch(transaction_type=kind, batch_request=number))


def _envelope(header: TransmissionHeader, version: str) -> Envelope:
    kind, number = header.sender_type, header.sender_id
    code, ipi = getattr(header, "sender_code", ""), getattr(header, "ipi_name_number", "")
    if kind.isdecimal():  # An IPI name number of eleven digits starts in the sender type.
        kind, ipi = "PB", kind + number.zfill(9)
    elif number and kind == "SO":
        code = number.lstrip("0").zfill(3)
    elif number:
        ipi = number.zfill(11)
    return Envelope(
        cwr_version=str(version),
        cwr_revision=max(header.revision, 0),
        sender_type=kind,
        sender_code=code,
        sender_name=header.sender_name,
        sender_ipi_name_number=ipi,
        creation_date=as_date(header.creation_date),
        creation_time=header.creation_time,
        transmission_date=as_date(header.transmission_date),
        character_set=header.character_set,
        software_package=header.software_package,
        software_package_version=header.software_package_version,
    )


def _entry(inspection: Inspection) -> Entry:
    header, notes = inspection.transaction.header, Notes()
    value = readable_value(inspection.transaction, bool(inspection.verdict.rejected_by), notes)

    def first(*names: str) -> str:
        return next(filter(None, (getattr(header, name, "") for name in names)), "")

    return Entry(
        line=header.line,
        transaction_type=header.record_type,
        value=value,
        number=first(
            "submitter_work_number", "submitter_agreement_number", "submitter_creation_number"
        ),
        title=first("title", "creation_title"),
        lines=inspection.raw.lines,
        version=inspection.raw.version,
        findings=inspection.verdict.findings,
        notes=notes,
    )


@cache
def _numbers_of(kind: type[Record]) -> list[str]:
    return [
        name
        for name, each in kind.columns.items()
        if each.read("x") == NOT_A_NUMBER
        and name not in ("transaction_sequence", "record_sequence")
    ]


def _blank_controls(record: Record, notes: Notes) -> None:
    for name in record.columns:
        if isinstance(text := getattr(record, name), str) and CONTROL_CHARACTERS.search(text):
            setattr(record, name, without_controls(text).strip())
            notes.changed("Control characters, replaced by blanks", field_label(name))


def readable_value(
    transaction: Transaction, is_rejected: bool, notes: Notes
) -> Work | Agreement | None:
    """Even a rejected transaction has one, unless a share is impossible or its records make no sense."""
    if transaction.header.record_type == "ACK":
        return None
    for record in transaction.records:
        if not record.text.isprintable():
            _blank_controls(record, notes)
        for name in _numbers_of(record.__class__):  # type: ignore[arg-type]
            number = getattr(record, name)
            if not 0 <= number <= WHOLE + TOLERANCE and name.endswith("_share"):
                return None
            if number == NOT_A_NUMBER:
                setattr(record, name, 0)
                notes.lost(f"{field_label(name)}, which is not a number", record.as_sent(name))
    try:
        if transaction.header.record_type != "AGR":
            return to_work(transaction)
        agreement = to_agreement(transaction)
        return agreement if agreement.start_date else None
    except LookupError:  # A record with nothing to describe, or of another kind of transaction.
        if is_rejected:
            return None
        raise
