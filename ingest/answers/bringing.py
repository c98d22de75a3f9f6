"""Imports the works and agreements of a file, with no society involved.

A work that fails an edit comes in too, to be mended in the editor, but never in place of another.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from ingest.answers.filling import StatingFile, fill_agreements, fill_works
from ingest.answers.models import Fate, FileImport, ImportItem
from ingest.answers.moments import moment_of
from ingest.answers.progress import MOST_WARNINGS, reading, sum_up, warning
from ingest.answers.receiving import JOBS
from ingest.answers.selectors import items_of
from ingest.convert.entries import Entry, WorksFile
from ingest.convert.fitting import fit
from ingest.convert.notes import Kind
from ingest.convert.reading import read_works
from ingest.edits.typed import problems_of
from ingest.formats.cwr.source import Unreadable
from ingest.formats.cwr.versions import V22
from ingest.formats.detect import Format
from ingest.jobs.running import Refused, Turn, job
from works.catalogue.completing import preview_works
from works.catalogue.selectors import catalogue_works
from works.catalogue.storing import Origin
from works.db.bulk import batches, insert_rows
from works.domain.agreement import Agreement
from works.domain.collection import claims_anything
from works.domain.shares import TOLERANCE, WHOLE
from works.domain.work import Work

AT_A_TIME = 500
MOST_NOTES = 10
_IMPORTED = ("NWR", "REV", "WRK", "AGR")
_STORED = (Fate.NEW, Fate.CHANGED, Fate.UNCHANGED)
_REPLACE = "To take the file's version, import it again and choose to replace what is here."
_WHY: dict[str, str] = {
    Fate.CHANGED_HERE: f"It differs from the one that was entered or changed here. {_REPLACE}",
    Fate.OUTDATED: f"The one here came from a newer file. {_REPLACE}",
    Fate.LEFT_OUT: "An agreement needs a number, a start date and an assignor. Enter it by hand.",
}


@dataclass(slots=True)
class _Item:
    entry: Entry
    fate: Fate | None = None  # None while it is to be stored.
    work_id: int | None = None
    needs_mending: bool = False
    notes: list[str] = field(default_factory=list)

    def settle(self, fate: Fate, why: str = "") -> None:
        self.fate = Fate.INCOMPLETE if fate in _STORED and self.needs_mending else fate
        if why := why or _WHY.get(fate, ""):
            self.notes.insert(0, why)


@job(JOBS[FileImport.Kind.WORKS])
def import_works(turn: Turn, *, import_id: int) -> None:
    imported = FileImport.objects.select_related("upload").get(pk=import_id)
    with reading(imported, turn) as stream:
        try:
            file = read_works(stream, limits=settings.LIMITS)
        except Unreadable as error:
            raise Refused(str(error)) from error
        for entries in batches(islice(file, items_of(imported).count(), None), AT_A_TIME):
            _take(imported, file, entries, turn)
    imported.format, imported.made_at = file.description, _stating(imported, file).made_at
    imported.warnings = [
        warning(each.message, line=each.line, edit=each.edit)
        for each in file.faults[:MOST_WARNINGS]
    ]
    imported.save(update_fields=["format", "made_at", "warnings"])
    sum_up(imported)
    if not imported.fates:
        raise Refused(file.faults[0].message if file.faults else "The file holds no works.")


def _stating(imported: FileImport, file: WorksFile) -> StatingFile:
    return StatingFile(
        publisher_id=imported.publisher_id,
        origin=Origin(f"Imported from {imported.name}", imported.by_id, timezone.now()),
        made_at=moment_of(file.envelope.creation_date, file.envelope.creation_time),
        received_at=imported.received_at,
        replaces=imported.replaces,
    )


def _take(imported: FileImport, file: WorksFile, entries: Sequence[Entry], turn: Turn) -> None:
    items, stating = [_item(entry) for entry in entries], _stating(imported, file)
    if not imported.replaces:
        _spare_sound_works(items)
    agreements = [(i, v) for i in items if not i.fate and isinstance(v := i.entry.value, Agreement)]
    works = [(i, w) for i in items if not i.fate and isinstance(w := i.entry.value, Work)]
    with transaction.atomic():  # First, since chains may be derived from them.
        fates = fill_agreements(stating, [terms for _, terms in agreements])
    for (item, _), fate in zip(agreements, fates, strict=True):
        item.settle(fate)
    if file.format is Format.JSON:
        _run_the_edits(imported.publisher_id, works)
    with transaction.atomic():
        for (item, _), filled in zip(
            works, fill_works(stating, [w for _, w in works]), strict=True
        ):
            item.work_id = filled.work_id
            item.settle(filled.fate)
        rows = [
            (
                e.line,
                e.transaction_type,
                e.number,
                e.title,
                i.work_id,
                str(i.fate),
                i.notes[:MOST_NOTES],
            )
            for i, e in zip(items, entries, strict=True)
        ]
        columns = ("line", "record_type", "number", "title", "work", "fate", "notes")
        insert_rows(ImportItem, columns, rows, file=imported.pk, status="", iswc="")
        turn.remember()


def _item(entry: Entry) -> _Item:
    findings = sorted(entry.findings, key=lambda finding: finding.severity.rank)
    notes = [f"Line {each.line:,}: {each.message}" for each in findings]
    details: dict[tuple[Kind, str], list[str]] = {}
    for note in sorted(entry.notes, key=lambda note: note.kind is not Kind.MISSING):
        details.setdefault((note.kind, note.subject), []).extend(filter(None, [note.detail]))
    for (kind, subject), each in details.items():
        notes.append(f"{kind.label}. {subject}" + (f" ({', '.join(each)})." if each else "."))
    lacks = any(kind is Kind.MISSING for kind, _ in details)
    item = _Item(entry, needs_mending=entry.is_rejected or lacks, notes=notes)
    if why := _why_left_out(entry):
        item.settle(Fate.LEFT_OUT, why)
    return item


def _why_left_out(entry: Entry) -> str:
    kind, value = entry.transaction_type, entry.value
    if kind in ("ACK", "ISW", "ISA", "EXC"):
        return "This is a society's answer. Import the file as one, from the status board."
    if kind not in _IMPORTED:
        return f"{kind} does not state a work for registration."
    if value is None:
        return "It cannot be read. Correct it, and import the file again."
    if not isinstance(value, Work):
        return ""
    if not (value.submitter_work_number and value.title):
        return "A work needs a title and your number for it. Add them, and import the file again."
    holders = [each for party in value.parties for each in (party, *party.territories)]
    if any(max(h.pr_share, h.mr_share, h.sr_share) > WHOLE + TOLERANCE for h in holders):
        return "One of its shares is over 100%. Correct it, and import the file again."
    if kind == "REV" and not (value.chains_are_derived or claims_anything(value)):
        return "It collects nothing, so it withdraws a claim. The catalogue keeps what it had."
    return ""


def _spare_sound_works(items: Sequence[_Item]) -> None:
    faulty = [i for i in items if not i.fate and i.entry.is_rejected]
    faulty = [i for i in faulty if isinstance(i.entry.value, Work)]
    numbers = {item.entry.number for item in faulty}
    known = dict(catalogue_works().filter(number__in=numbers).values_list("number", "pk"))
    sound = {i.entry.number for i in items if not (i.fate or i.entry.is_rejected)}
    for item in faulty:
        if item.entry.number in known or item.entry.number in sound:
            item.work_id = known.get(item.entry.number)
            item.settle(Fate.CHANGED_HERE, f"It fails an edit, and you have it already. {_REPLACE}")


def _run_the_edits(publisher_id: int, works: Sequence[tuple[_Item, Work]]) -> None:
    """JSON has no edits of its own, so each work is judged as it would be sent."""
    stated, today = [work for _, work in works], timezone.localdate()
    completed = preview_works(publisher_id=publisher_id, works=stated, on=today)
    for (item, _), work in zip(works, completed, strict=True):
        problems = problems_of(work if work.states_ownership else fit(work, V22).work)
        item.needs_mending |= any(problem.rejects for problem in problems)
        item.notes += [problem.message for problem in problems]
