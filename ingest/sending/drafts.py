"""A transaction on its way into a file."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ingest.convert.notes import Note
from ingest.edits.findings import TR, WARNING, Severity, Verdict
from ingest.edits.typed_wording import reworded
from ingest.formats.cwr.layout import DoesNotFit
from ingest.formats.cwr.records import Record, write_record
from ingest.formats.cwr.versions import V30, Version
from ingest.sending.characters import UTF_8, fitted, needs_utf_8
from ingest.sending.models import Export, ExportItem, Found, Remark
from ingest.sending.parts import Lines
from works.db.bulk import insert_rows
from works.domain.work import Work

MOST_FINDINGS = 20
_Outcome = ExportItem.Outcome
log = logging.getLogger(__name__)


def _written(export: Export, records: Iterable[Record]) -> Lines:
    version = Version(export.version)
    return [write_record(each, version) for each in records]


def lines_for(export: Export, records: Iterable[Record]) -> Lines:
    return fitted(_written(export, records), export.character_set, Version(export.version))


@dataclass(slots=True, kw_only=True)
class Draft:
    work_id: int | None = None
    work: Work | None = None
    number: str
    title: str
    digest: str
    record_type: str
    lines: Lines = field(default_factory=list)
    findings: list[Found] = field(default_factory=list)
    notes: Sequence[Note] = ()
    passes: bool = True
    terms: dict[str, Any] | None = None
    citations: int = 0

    def leave_out(self, problem: str, fix: str) -> None:
        self.passes = False
        self.findings.append(Found(TR, f"{problem} {fix}"))

    def warn(self, problem: str, fix: str) -> None:
        self.findings.append(Found(WARNING, f"{problem} {fix}"))

    def take(self, verdict: Verdict | None) -> None:
        if not verdict:
            self.leave_out("A fault of ours kept it from being checked.", "Tell the operator.")
            return
        self.passes &= not verdict.rejected_by
        for each in verdict.findings:
            # The plainer wordings go by the ids of 2.x, which mean other things in 3.0.
            known = replace(each, edit="") if each.version == V30 else each
            message = reworded(known, "", self.work)[1] if self.work else each.message
            self.findings.append(Found(each.severity, message, each.edit, each.field))

    def write(self, records: Callable[[], Iterable[Record]], export: Export) -> None:
        try:
            whole = _written(export, records())
        except DoesNotFit as error:
            self.leave_out(str(error).removesuffix(" Shorten or correct it."), "Shorten it.")
        except Exception:  # One work must not stop the rest.
            log.exception("Could not write %s for export %d", self.number, export.pk)
            self.leave_out("A fault of ours kept it from being written.", "Tell the operator.")
        else:
            self.lines = fitted(whole, export.character_set, Version(export.version))
            if self.lines is not whole:
                self.warn(
                    f"{export.character_set} cannot hold a name or title as it was typed, "
                    "so only its transliteration is sent.",
                    "If the recipient reads UTF-8, choose that in its settings.",
                )

    @property
    def outcome(self) -> ExportItem.Outcome:
        if not self.passes:
            return _Outcome.LEFT_OUT
        return _Outcome.NOTED if self.findings else _Outcome.CLEAN


def add_items(export: Export, drafts: Sequence[Draft]) -> None:
    """Those that pass take the next places in their groups. The export is changed, and not saved."""
    counts, rows, version = Counter[str](export.counts), [], Version(export.version)
    for each in drafts:
        sequence = counts[each.record_type] if each.passes else None
        counts[each.record_type] += each.passes
        distinct = dict.fromkeys(each.findings)
        findings = sorted(distinct, key=lambda f: Severity(f.severity).rank)[:MOST_FINDINGS] or None
        about = (each.work_id, each.number, each.title, each.digest, each.record_type)
        rows.append((*about, sequence, each.outcome.value, findings, each.terms, each.citations))
        if each.passes and not export.character_set and needs_utf_8(each.lines, version):
            export.character_set = UTF_8
    names = "work number title digest record_type sequence outcome findings terms citations"
    insert_rows(ExportItem, names.split(), rows, export=export.pk, status="")
    failed = (edit for each in drafts for edit in {found.edit for found in each.findings} if edit)
    export.counts = dict(+counts)
    export.outcomes = dict(Counter(export.outcomes) + Counter(d.outcome.value for d in drafts))
    export.edit_counts = dict(Counter(export.edit_counts) + Counter(failed))
    _add_remarks(export, [each for each in drafts if each.passes and each.notes])


def _add_remarks(export: Export, drafts: Sequence[Draft]) -> None:
    examples = {(each.kind, each.subject): each.example for each in export.remarks}
    works = Counter({(each.kind, each.subject): each.works for each in export.remarks})
    for draft in drafts:
        works.update({(note.kind, note.subject) for note in draft.notes})
        for kind, subject, detail in draft.notes:
            if (kind, subject) not in examples:
                examples[kind, subject] = f"{draft.title}: {detail}" if detail else draft.title
    export.notes = [Remark(*key, works[key], example) for key, example in sorted(examples.items())]
