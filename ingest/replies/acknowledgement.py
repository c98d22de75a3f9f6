"""The records of an ACK transaction (CWR 2.2, the end of §4, and §5.26), in 2.x or 3.0."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ingest.edits.catalogue import UNNUMBERED
from ingest.edits.coverage import FAMILY_OF, families_in
from ingest.edits.cwr3.contents import DETAILS_OF_A_WORK
from ingest.edits.findings import HELD, TR, WARNING, Finding
from ingest.formats.cwr.carry import carry
from ingest.formats.cwr.filenames import FileType
from ingest.formats.cwr.framing import HEADER_TYPES, RawTransaction
from ingest.formats.cwr.layout import CONTROL_CHARACTERS, field_of
from ingest.formats.cwr.records import LAYOUTS, Acknowledgement, Message, Record, v30
from ingest.formats.cwr.versions import V22, V30, Version
from works.domain.codes import code_table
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
    file_type: str = ""  # In CWR 3.0, ACK1 or ACK2.
    file_name: str = ""  # Of the file that is answered.

    @property
    def version(self) -> Version:
        return V30 if self.file_type else V22

    def _in_its_version(self, header: Acknowledgement) -> Acknowledgement:
        if not self.file_type:
            return header
        name = _writable(self.file_name)[: field_of("ACK", "original_file_name", V30).size]
        return carry(header, v30.Acknowledgement, original_file_name=name)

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
        messages = (_message(finding, 0, self.version, with_line=True) for finding in findings)
        return [self._in_its_version(header), *messages]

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
        supplied: Sequence[tuple[int, str, str]] = (),
    ) -> Iterator[Record | str]:
        """The ACK, then the transaction as sent, with each MSG before the record it concerns.

        `around` are faults of its file or group. A warning has no MSG: every type says "rejected".
        `supplied` are values that the society fills into the echo, each with its line and field.
        """
        header = Acknowledgement(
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
        yield self._in_its_version(header)
        yield from (_message(finding, 0, self.version, with_line=True) for finding in around)
        messages: dict[int, list[Message]] = {}
        for finding in findings:
            if finding.severity is not WARNING:
                index = finding.line - raw.line
                messages.setdefault(index, []).append(_message(finding, index, self.version))
        # CWR 3.0 gives an ISWC in an ISA, and not in the echo.
        iswcs = [value for _, name, value in supplied if name == "iswc" and self.file_type]
        supplied = [each for each in supplied if each[2] not in iswcs]
        answers = [self.iswc_answer(raw, each) for each in iswcs]
        if self.file_type and (self.file_type, raw.record_type) != (FileType.ACK2, "WRK"):
            yield from (message for index in sorted(messages) for message in messages[index])
            yield from answers if raw.record_type == "ISR" else ()
            return  # Only ACK2 has an echo, and only of a work.
        for index, text in enumerate(_filled_in(raw, supplied)):
            if messages:
                yield from messages.pop(index, ())
            if self.file_type:
                if not index or text[:3] in DETAILS_OF_A_WORK:
                    yield text
            elif index and text[:3] in HEADER_TYPES:
                break  # A second header would read as part of the answer.
            elif text[:3] in FAMILY_OF and text[:3] != "MSG":
                yield text
        yield from answers

    def iswc_answer(self, raw: RawTransaction, iswc: str) -> Record:
        """The ISA for an ISR or a WRK. With no ISWC it is a refusal."""
        asked: Any = LAYOUTS[V30][raw.record_type].read(raw.lines[0], raw.line)
        is_language = asked.language_code in code_table("language")
        return v30.IswcAnswer(
            creation_date=self.creation_date,
            creation_time=self.creation_time,
            original_group_id=raw.group_id,
            original_transaction_sequence=max(raw.sequence, 0),
            original_transaction_type=raw.record_type,
            creation_title=_writable(asked.title) or NO_TITLE,
            language_code=asked.language_code if is_language else "",
            submitter_work_number=_writable(asked.submitter_work_number),
            processing_date=self.processing_date,
            iswc=iswc,
            iswc_preferred_indicator="P" if iswc else "",
            transaction_status=Status.REQUEST_ACCEPTED if iswc else Status.REJECTED,
        )


def _filled_in(raw: RawTransaction, supplied: Iterable[tuple[int, str, str]]) -> list[str]:
    lines = list(raw.lines)
    for line, name, value in supplied:
        text = lines[line - raw.line]
        text = LAYOUTS[raw.version][text[:3]].standard(text)
        span = field_of(text[:3], name, raw.version).span
        lines[line - raw.line] = text[: span.start].ljust(span.start) + value + text[span.stop :]
    return lines


def _writable(text: str) -> str:
    """Without control characters, or the marks left by bytes that could not be read."""
    return CONTROL_CHARACTERS.sub("?", text).replace("\ufffd", "?")


def _message(
    finding: Finding, record_sequence: int, version: Version, *, with_line: bool = False
) -> Message:
    # Its id says all, and it may be a society's own. An agency's errors count as edits of the ISR.
    edit = UNNUMBERED._replace(id=finding.edit.replace("ISWC", "ISRT"))
    text, level, families = finding.problem, edit.level, families_in(version)
    record = finding.record if families.get(finding.record) == edit.family else edit.family
    if with_line:
        text = f"Line {finding.line}: {text}"
    if edit.family in ("FILE", "PFX"):  # Neither is a record type, so the text names the edit.
        text, level = f"{edit.id} {text}", "E"
        record = finding.record if finding.record in families else "HDR"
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
