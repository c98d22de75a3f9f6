"""One pass over a document, after which any transaction or line of it is found at once."""

from collections import Counter
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction

from ingest.conversions.blocks import as_stored, save_block
from ingest.conversions.models import Document, Passage
from ingest.conversions.selectors import documents, passage_at
from ingest.conversions.services import INDEX
from ingest.convert.entries import Entry, WorksFile
from ingest.convert.reading import read_works
from ingest.edits.findings import ER, GR, TR, Finding
from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.source import Unreadable
from ingest.formats.cwr.versions import V30
from ingest.formats.json.values import to_json
from ingest.jobs.running import Refused, Turn, job
from works.db.bulk import insert_rows
from works.domain.codes import spelt_out
from works.domain.names import normalised, words
from works.domain.searching import search_text
from works.domain.work import Work

BLOCK_PASSAGES, BLOCK_LINES = 500, 8000
MOST_FAULTS = 200
_COLUMNS = ("position", "line", "record_type", "number", "title", "about", "words", "grade")
Grade = Passage.Grade


@job(INDEX)
def index_document(turn: Turn, *, document: int) -> None:
    if not (found := documents().filter(pk=document).first()):
        raise Refused("The file has been removed.")
    with default_storage.open(found.path) as stream:
        try:
            file = read_works(stream, limits=settings.LIMITS)
        except Unreadable as error:
            raise Refused(str(error)) from None
        index = _Index(found, turn, file)
        for entry in file:
            index.add(entry)
            turn.report(stream.tell(), found.size or 0)
        index.finish()


def _grade(findings: list[Finding]) -> int:
    if any(each.severity in (ER, GR, TR) for each in findings):
        return Grade.REJECTED
    return Grade.NOTED if findings else Grade.CLEAN


def _about_and_words(entry: Entry) -> tuple[str, str]:
    value, header = entry.value, entry.lines[0] if entry.lines else ""
    if isinstance(value, Work):
        return ", ".join(filter(None, (str(w.identity) for w in value.writers[:6]))), search_text(
            value
        )
    about = others = ""
    if value:
        about = ", ".join(str(party.identity) for party in value.parties[:6])
    elif entry.transaction_type == "ACK" and (version := entry.version):
        status = header[field_of("ACK", "transaction_status", version).span]
        table = "transaction_status_v3" if version is V30 else "transaction_status"
        about = f"{spelt_out(table, status)} ({status})"
        others = normalised(header[field_of("ACK", "recipient_creation_number", version).span])
    return about, " ".join(words(f"{entry.title} {normalised(entry.number)} {about} {others}"))


class _Index:
    """A second run makes the same blocks, and passes over those that the first had saved."""

    def __init__(self, document: Document, turn: Turn, file: WorksFile) -> None:
        self.document, self.turn, self.file = document, turn, file
        self.grades: Counter[int] = Counter()
        self.types: Counter[str] = Counter()  # Of the transactions.
        self._rows: list[tuple[Any, ...]] = []
        self._stored: dict[int, Any] = {}
        self._block = self._position = self._lines = 0
        self._others: list[tuple[int, str]] = []
        file.on_other_line = self._add_line
        self._saved = Passage.objects.filter(document=document).count()

    def _add_line(self, line: int, text: str) -> None:
        """The unofficial layout is read ahead, so a trailer may come before the last work does."""
        self._others.append((line, text))
        if len(self._others) > BLOCK_LINES:
            self._take_lines_before(line)

    def _take_lines_before(self, line: int | None) -> None:
        due = [each for each in self._others if line is None or each[0] < line]
        del self._others[: len(due)]
        for number, text in due:
            self._take(Entry(line=number, transaction_type=text[:3], value=None, lines=[text]))

    def add(self, entry: Entry) -> None:
        self._take_lines_before(entry.line)
        self.types[entry.transaction_type] += 1
        self._take(entry)

    def _take(self, entry: Entry) -> None:
        about, text = _about_and_words(entry)
        kind, grade = entry.transaction_type, _grade(entry.findings)
        self._position += 1
        self._lines += len(entry.lines)
        self.grades[grade] += 1
        naming = (entry.number[:200], entry.title[:200], about[:200], f"{kind} {text}"[:4000])
        self._rows.append((self._position, entry.line, kind, *naming, int(grade)))
        self._stored[self._position] = as_stored(entry)
        if len(self._rows) >= BLOCK_PASSAGES or self._lines >= BLOCK_LINES:
            self._save()

    def _save(self) -> None:
        if self._rows and self._position > self._saved:
            save_block(self.document, self._block, self._stored)
            with transaction.atomic():
                self._remember()
                place = {"document": self.document.pk, "block": self._block}
                insert_rows(Passage, _COLUMNS, self._rows, **place)
        self._rows, self._stored, self._lines = [], {}, 0
        self._block += 1

    def _remember(self, **more: Any) -> None:
        self.turn.remember(
            format=self.file.format,
            description=self.file.description,
            version=self.file.envelope.cwr_version,
            header=to_json(self.file.envelope),
            passages=self._position,
            types=dict(self.types),
            grades={str(grade): count for grade, count in self.grades.items()},
            **more,
        )

    def finish(self) -> None:
        self._take_lines_before(None)
        faults = self.file.faults[:MOST_FAULTS]
        if not self._position:
            raise Refused(faults[0].message if faults else "The file holds no works or agreements.")
        self._save()
        with transaction.atomic():  # Faults of the file are known only now.
            for fault in faults:
                passage, grade = passage_at(self.document, fault.line), _grade([fault])
                if passage and passage.grade < grade:
                    Passage.objects.filter(pk=passage.pk).update(grade=grade)
            graded = Passage.objects.filter(document=self.document)
            self.grades = Counter({g: graded.filter(grade=g).count() for g in Grade.values})
            self._remember(faults=[each.to_plain() for each in faults])
