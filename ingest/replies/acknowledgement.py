"""The records of an ACK transaction (CWR 2.2, the end of §4, and §5.26)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ingest.edits.catalogue import UNNUMBERED
from ingest.edits.coverage import FAMILY_OF
from ingest.edits.findings import HELD, TR, WARNING, Finding
from ingest.formats.cwr.framing import HEADER_TYPES, RawTransaction
from ingest.formats.cwr.layout import CONTROL_CHARACTERS, field_of
from ingest.formats.cwr.records import Acknowledgement, Message, Record
from works.domain.names import in_ascii
from works.domain.statuses import Status

NO_TITLE = "(NO TITLE)"  # The answer to a work must have a title, even when the work had none.
TEXT_LENGTH = 150


@dataclass(frozen=True)
class Answering:
    """What every ACK record of one reply has in common."""

    creation_date: str
    creation_time: str
    processing_date: str

    def file(self, findings: Sequence[Finding]) -> list[Record]:
        """The answer to faults of the file, or of a group whose transactions cannot be echoed."""
        is_trailers = all(
            finding.record == "TRL" or finding.edit == "FILE005" for finding in findings
        )
        header = Acknowledgement(
            creation_date=self.creation_date,
            creation_time=self.creation_time,
            original_transaction_type="TRL" if is_trailers else "HDR",
            processing_date=self.processing_date,
            transaction_status=Status.REJECTED,
        )
        return [header, *(_message(finding, 0, with_line=True) for finding in findings)]

    def transaction(
        self,
        raw: RawTransaction,
        *,
        title: str,
        number: str,
        society_number: str,
        status: str,
        findings: Sequence[Finding],
        around: Sequence[Finding] = (),
        supplied: Iterable[tuple[int, str, str]] = (),
    ) -> Iterator[Record | str]:
        """The ACK, then the transaction as sent, with each MSG before the record it concerns.

        `around` are faults of its file or group. A warning has no MSG: every type says "rejected".
        `supplied` are values that the society fills into the echo, each with its line and field.
        """
        yield Acknowledgement(
            creation_date=self.creation_date,
            creation_time=self.creation_time,
            original_group_id=raw.group_id,
            original_transaction_sequence=max(raw.sequence, 0),
            original_transaction_type=raw.record_type,
            creation_title=_writable(title) or ("" if raw.record_type == "AGR" else NO_TITLE),
            submitter_creation_number=_writable(number),
            recipient_creation_number=society_number,
            processing_date=self.processing_date,
            transaction_status=status,
        )
        yield from (_message(finding, 0, with_line=True) for finding in around)
        messages: dict[int, list[Message]] = {}
        for finding in findings:
            if finding.severity is not WARNING:
                index = finding.line - raw.line
                messages.setdefault(index, []).append(_message(finding, index))
        for index, text in enumerate(_filled_in(raw, supplied)):
            if messages:
                yield from messages.pop(index, ())
            if index and text[:3] in HEADER_TYPES:
                break  # A second header would read as part of the answer.
            if text[:3] in FAMILY_OF and text[:3] != "MSG":
                yield text


def _filled_in(raw: RawTransaction, supplied: Iterable[tuple[int, str, str]]) -> list[str]:
    lines = list(raw.lines)
    for line, name, value in supplied:
        text = lines[line - raw.line]
        span = field_of(text[:3], name).span
        lines[line - raw.line] = text[: span.start].ljust(span.start) + value + text[span.stop :]
    return lines


def _writable(text: str) -> str:
    """Without control characters, or the marks left by bytes that could not be read."""
    return CONTROL_CHARACTERS.sub("?", text).replace("\ufffd", "?")


def _message(finding: Finding, record_sequence: int, *, with_line: bool = False) -> Message:
    edit = UNNUMBERED._replace(id=finding.edit)  # Its id says all, and it may be a society's own.
    text, level = finding.problem, edit.level
    record = finding.record if FAMILY_OF.get(finding.record) == edit.family else edit.family
    if with_line:
        text = f"Line {finding.line}: {text}"
    if edit.family in ("FILE", "PFX"):  # Neither is a record type, so the text names the edit.
        text, level = f"{edit.id} {text}", "E"
        record = finding.record if finding.record in FAMILY_OF else "HDR"
    text, whole = (
        in_ascii(_writable(each)).upper() for each in (text, f"{text} {finding.fix}".strip())
    )
    if len(whole) <= TEXT_LENGTH:
        text = whole
    elif len(text) > TEXT_LENGTH:
        text = text[: TEXT_LENGTH - 3] + "..."
    return Message(
        message_type=(TR if finding.severity is HELD else finding.severity)[0],
        original_record_sequence=record_sequence,
        original_record_type=record,
        message_level=level,
        validation_number=edit.id[-3:],
        message_text=text,
    )
