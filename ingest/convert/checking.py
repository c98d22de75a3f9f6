"""Checks a file of works that is not CWR: would a society take each work, once it is converted?"""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import IO

from ingest.convert.entries import Entry
from ingest.convert.notes import Kind
from ingest.convert.reading import read_works
from ingest.convert.stating import Examiner, counterpart, state
from ingest.edits.coverage import unchecked
from ingest.edits.findings import ER, TR, WARNING, Finding
from ingest.edits.report import FileCheck
from ingest.formats import unofficial
from ingest.formats.cwr.layout import DoesNotFit
from ingest.formats.cwr.versions import V22, V30, Version
from ingest.formats.detect import Format, format_of
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from works.domain.work import Work


def check(stream: IO[bytes], *, recipient: str = "", limits: Limits = DEFAULT_LIMITS) -> FileCheck:
    """For any file of works. Iterate once for the findings; the counts are then complete."""
    is_other = format_of(stream, limits) in (Format.JSON, Format.UNOFFICIAL)
    return (WorksCheck if is_other else FileCheck)(stream, recipient=recipient, limits=limits)


class WorksCheck(FileCheck):
    """For JSON and the unofficial layout. A work's findings are at the line where it starts."""

    def __init__(
        self, stream: IO[bytes], *, recipient: str = "", limits: Limits = DEFAULT_LIMITS
    ) -> None:
        super().__init__(stream, recipient=recipient, limits=limits)
        self._file, self._record_types = read_works(stream, limits=limits), set[str]()
        self.format = self._file.format

    @property
    def description(self) -> str:
        if self.format is Format.UNOFFICIAL:
            return f"The layout of {unofficial.NAME}"
        return f"JSON, checked as CWR {self.version}" if self.version else "JSON"

    def __iter__(self) -> Iterator[Finding]:
        is_unofficial = self.format is Format.UNOFFICIAL
        if is_unofficial:
            problem, fix = unofficial.PROBLEM, unofficial.FIX
            yield Finding(edit="FILE001", severity=ER, line=1, problem=problem, fix=fix)
        with closing(Examiner(self._recipient, self._limits)) as examiner:
            for entry in self._file:
                findings = _lacks(entry) if is_unofficial else self._judged(entry, examiner)
                findings = entry.findings + findings
                self.transactions += 1
                self.accepted += all(each.severity is not TR for each in findings)
                yield from findings
        yield from self._file.faults
        if is_unofficial or self._file.faults:
            self.accepted = 0
        if self.version:
            self.not_checked = unchecked(
                self._record_types, version=self.version, recipient=self._recipient
            )

    def _version_of(self, entry: Entry) -> Version:
        """That which it was stated in, so that nothing has to be derived."""
        kind, stated = entry.transaction_type, self._file.envelope.cwr_version
        has_no_owners = isinstance(entry.value, Work) and not entry.value.states_ownership
        if not counterpart(kind, V22) or (has_no_owners and counterpart(kind, V30)):
            return V30
        return Version.V21 if stated == Version.V21 else V22

    def _judged(self, entry: Entry, examiner: Examiner) -> list[Finding]:
        if entry.value is None:
            return []
        version = self._version_of(entry)
        self.version = self.version or version
        kind = counterpart(entry.transaction_type, version) or entry.transaction_type
        try:
            lines, _ = state(entry.value, kind, version, self._recipient)
        except DoesNotFit as error:
            problem, _, fix = f"{entry.number}: {error}".rpartition(". ")
            return [Finding(edit="", severity=TR, line=entry.line, problem=f"{problem}.", fix=fix)]
        self.records += len(lines)
        self._record_types.update(line[:3] for line in lines)
        return [
            replace(
                each,
                line=entry.line,
                text="",
                start=0,
                size=0,
                field="",
                problem=f"{entry.number}, {each.record}: {each.problem}",
            )
            for each in examiner.findings(entry, lines, version)
        ]


def _lacks(entry: Entry) -> list[Finding]:
    subjects = dict.fromkeys(note.subject for note in entry.notes if note.kind is Kind.MISSING)
    return [
        Finding(
            edit="",
            severity=WARNING,
            line=entry.line,
            problem=f"{Kind.MISSING.label}: {subject[0].lower()}{subject[1:]}.",
            fix="Add it once the work is converted or imported.",
        )
        for subject in subjects
    ]
