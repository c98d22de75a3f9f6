"""Takes what can be read from an ACK, ISW or ISA file. Counts, numbering and groups are ignored."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any

from ingest.formats.cwr.fields import as_date
from ingest.formats.cwr.framing import CONTROL_TYPES
from ingest.formats.cwr.layout import without_controls
from ingest.formats.cwr.records import LAYOUTS, Record, TransmissionHeader
from ingest.formats.cwr.source import UNDECLARED, Source, Unreadable
from ingest.formats.cwr.versions import V22, V30
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from works.domain.codes import code_table

_ECHOES = frozenset({"NWR", "REV", "WRK", "DRW", "ISR", "AGR"})
_PARTIES = frozenset({"SPU", "OPU", "SWR", "OWR"})
_TERRITORIES = frozenset({"SPT", "OPT", "SWT", "OWT"})
_READ = _ECHOES | {"ACK", "MSG", "ISW", "ISA", "EXC"}
_STATUSES = {*code_table("transaction_status"), *code_table("transaction_status_v3")}
_ARCHIVED = "A"
MOST_PARTS = 100  # Messages of one answer; parties of an EXC; territories of a party.


@dataclass(slots=True, kw_only=True)
class Answer:
    """An ACK with all inside it, or an ISW, ISA or EXC that stands alone."""

    line: int
    record_type: str
    number: str = ""  # The submitter's.
    title: str = ""
    status: str = ""
    society_number: str = ""
    iswc: str = ""
    processing_date: str = ""
    # Which transaction it answers.
    answers: str = ""  # Its record type.
    creation_date: str = ""
    creation_time: str = ""
    group_id: int = 0
    sequence: int = 0
    file_name: str = ""
    messages: list[tuple[str, str]] = field(default_factory=list)  # An edit's id, and the text.
    rejects_the_file: bool = False
    existing_work: dict[str, Any] | None = None


class AnswerFile:
    """Iterate once. Raises Unreadable, but only after the answers that came before the fault."""

    def __init__(self, stream: IO[bytes], limits: Limits = DEFAULT_LIMITS) -> None:
        self.source = Source(stream, limits)
        self.header: TransmissionHeader | None = None  # Known by the first answer.
        self.holds_works = False  # It starts with a submitter's transaction, so is not read on.
        self._existing: dict[str, Any] | None = None  # The EXC being read.

    def __iter__(self) -> Iterator[Answer]:
        answer, opening = None, ""
        try:
            for line, text in enumerate(self.source, 1):
                kind = text[:3]
                record = self._record(text, line) if kind in _READ else None
                if answer and (
                    kind in CONTROL_TYPES or (record and _ends(answer, opening, record))
                ):
                    yield answer
                    answer, self._existing = None, None
                if kind in _READ:
                    if record and not answer and (answer := _opened_by(record)):
                        opening = text
                    if record and answer:
                        self._add(answer, record)
                    elif kind in _ECHOES and not opening:
                        self.holds_works = True
                        return
                elif kind == "HDR" and not self.header:
                    self.header = self._record(text, line)
                elif self._existing and (kind in _PARTIES or kind in _TERRITORIES):
                    _add_to_existing(self._existing["parties"], self._record(text, line))
        except Unreadable:
            if answer:
                yield answer
            raise
        if answer:
            yield answer

    def _record(self, text: str, line: int) -> Any:
        """Fields slide when a line is padded by bytes and read by characters, or the reverse."""
        layout = LAYOUTS[V30 if self.source.is_v30 else V22].get(text[:3])
        if not layout:
            return None
        readings = [
            layout.read(each, line) for each in self._spellings(without_controls(text), text)
        ]
        return next(filter(_is_in_place, readings), readings[0])

    def _spellings(self, plain: str, text: str) -> list[str]:
        if text.isascii():
            return [plain]
        try:
            data = text.encode(self.source.encoding)
            if self.source.encoding != UNDECLARED:
                return [plain, without_controls(data.decode(UNDECLARED))]
            # The last character may have lost a byte that Latin-1 takes for a trailing blank.
            as_utf_8 = codecs.getincrementaldecoder("utf-8")().decode(data)
        except UnicodeError:
            return [plain]
        return [plain] if as_utf_8.isascii() else [without_controls(as_utf_8), plain]

    def _add(self, answer: Answer, record: Any) -> None:
        kind = record.record_type
        if kind == "MSG":
            answer.rejects_the_file |= record.message_type == "E"
            if len(answer.messages) < MOST_PARTS:
                answer.messages.append(_message(record))
        elif kind == "EXC":
            self._existing = None
            if not answer.existing_work:
                about = {"title": record.title, "number": record.submitter_work_number}
                answer.existing_work = self._existing = about | {"iswc": record.iswc, "parties": []}
        elif kind != "ACK":
            self._existing = None
            _add_work(answer, record)


def _ends(answer: Answer, opening: str, record: Record) -> bool:
    kind = record.record_type
    if kind == "ACK" or answer.record_type != "ACK":
        return kind != "MSG"
    is_apart = record.text[3:11] != opening[3:11]
    if kind in _ECHOES:  # Its own ACK may have been lost, and its ISWC is then another work's.
        return is_apart and _is_of_another(answer, record)
    return kind in ("ISW", "ISA") and (is_apart or _is_of_another(answer, record))


def _is_of_another(answer: Answer, record: Record) -> bool:
    number = getattr(record, "submitter_work_number", "")
    return bool(number and answer.number and number.upper() != answer.number.upper())


def _is_in_place(record: Any) -> bool:
    if record.record_type in ("ACK", "ISA"):
        return record.transaction_status in _STATUSES and bool(as_date(record.processing_date))
    iswc = getattr(record, "iswc", "")
    return not iswc or (iswc[0] == "T" and iswc[1:].isdigit())


def _opened_by(record: Any) -> Answer | None:
    answer = Answer(line=record.line, record_type=record.record_type)
    if record.record_type == "EXC":
        answer.number, answer.title = record.submitter_work_number, record.title
    elif record.record_type == "ACK":
        answer.number, answer.title = record.submitter_creation_number, record.creation_title
        answer.status = record.transaction_status.upper()
        answer.society_number = record.recipient_creation_number
        answer.processing_date = record.processing_date
        answer.answers = record.original_transaction_type.upper()
        answer.creation_date, answer.creation_time = record.creation_date, record.creation_time
        answer.group_id = record.original_group_id
        answer.sequence = record.original_transaction_sequence
        answer.file_name = getattr(record, "original_file_name", "")
        if not answer.society_number and (held := getattr(record, "temporary_creation_number", "")):
            answer.messages.append(("", f"The society's temporary number for it is {held}."))
    elif record.record_type not in ("ISW", "ISA"):
        return None
    return answer


def _add_work(answer: Answer, record: Any) -> None:
    """An echo gives what the ACK left blank, and an ISWC. An ISW or ISA is the better source."""
    kind = record.record_type
    if kind == "AGR":
        answer.number = answer.number or record.submitter_agreement_number
        answer.society_number = answer.society_number or record.society_agreement_number
    else:
        answer.number = answer.number or record.submitter_work_number
        answer.title = answer.title or (record.creation_title if kind == "ISA" else record.title)
        iswc = "".join(filter(str.isalnum, record.iswc)).upper()
        if kind == "ISA" and (
            record.transaction_status == "RJ" or record.iswc_preferred_indicator == _ARCHIVED
        ):
            iswc = ""
        if iswc.strip("T0") and (kind in ("ISW", "ISA") or not answer.iswc):
            answer.iswc = iswc
    if kind in _ECHOES:
        answer.answers = answer.answers or kind


def _message(record: Any) -> tuple[str, str]:
    edit = f"{record.original_record_type}{record.message_level}{record.validation_number}"
    return edit, record.text[record.columns["message_text"].span.start :].strip()


def _shares(record: Any) -> list[int]:
    return [max(share, 0) for share in (record.pr_share, record.mr_share, record.sr_share)]


def _add_to_existing(parties: list[dict[str, Any]], record: Record | None) -> None:
    stated: Any = record
    if not record or len(parties) >= MOST_PARTS:
        return
    if record.record_type in _PARTIES:
        is_writer = record.record_type[1] == "W"
        party = {
            "name": f"{stated.first_name} {stated.last_name}".strip() if is_writer else stated.name,
            "is_writer": is_writer,
            "role": stated.designation if is_writer else stated.publisher_type,
            "ipi_name_number": stated.ipi_name_number,
        }
        parties.append(party | {"owns": _shares(stated), "collects": []})
    elif parties and len(collects := parties[-1]["collects"]) < MOST_PARTS:
        where = {"tis_code": stated.tis_code, "is_included": stated.inclusion_indicator != "E"}
        collects.append(where | {"shares": _shares(stated)})
