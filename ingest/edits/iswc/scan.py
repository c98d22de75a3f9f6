"""One pass over an ISWC file, for the edits that concern all of it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from typing import IO

from ingest.edits.findings import ER, WARNING, Finding
from ingest.edits.iswc.submissions import as_finding
from ingest.formats.cwr.source import Unreadable
from ingest.formats.iswc.reading import MOST_FLAWS, IswcFile, Item
from ingest.formats.iswc.schema import ACKNOWLEDGEMENTS
from ingest.formats.limits import DEFAULT_LIMITS, Limits
from works.domain.iswc_errors import Error, Fault

_FOLLOW_THE_SCHEMA = "Correct it, and send the whole file again."


class IswcScan:
    """Iterate once for each item, with a finding if its id is a repeat. `findings` is then complete."""

    def __init__(self, stream: IO[bytes], form: str, limits: Limits = DEFAULT_LIMITS) -> None:
        self.file = IswcFile(stream, form, limits)
        self.findings: list[Finding] = []
        self.kinds: set[str] = set()
        self.count = 0

    @property
    def is_rejected(self) -> bool:
        return any(each.severity is ER for each in self.findings)

    @property
    def is_sound(self) -> bool:
        """Whether all that has been read follows the schema."""
        return not self.file.flaw_counts[True]

    def reject(self, fault: Fault, line: int = 0) -> None:
        self.findings.append(as_finding(fault, line or self.file.header_line, ER))

    def __iter__(self) -> Iterator[tuple[Item, Finding | None]]:
        with closing(sqlite3.connect("")) as seen:  # On disk, so that memory does not grow.
            seen.execute("CREATE TABLE used (id INTEGER PRIMARY KEY, line)")
            try:
                for item in self.file:
                    self.count += 1
                    self.kinds.add(item.kind)
                    has_id = self.is_sound and not item.problems and item.kind != ACKNOWLEDGEMENTS
                    yield item, _repeat(item, seen) if has_id else None
            except Unreadable as error:
                self.reject(Fault(Error.UNREADABLE, error.problem, error.fix), error.line)
        self._report_flaws()
        if not self.count and not self.is_rejected:
            fix = "List the works under addSubmissions or findSubmissions."
            self.reject(Fault(Error.UNREADABLE, "The file holds no submissions.", fix))

    def _report_flaws(self) -> None:
        for line, (path, problem, is_fault) in self.file.flaws:
            fix = _FOLLOW_THE_SCHEMA if is_fault else "Check its spelling against the schema."
            finding = as_finding(Fault(Error.SCHEMA, f"{path} {problem}", fix), line, ER)
            finding.field = path
            if not is_fault:
                finding.edit, finding.severity = "", WARNING
            self.findings.append(finding)
        if (more := self.file.flaw_counts[True] - MOST_FLAWS) > 0:
            problem = f"{more:,} more faults are past the limit of {MOST_FLAWS:,}."
            self.reject(Fault(Error.SCHEMA, problem, "Correct these first."), line)


def _repeat(item: Item, seen: sqlite3.Connection) -> Finding | None:
    number = int(item.plain["submissionId"])
    if seen.execute("INSERT OR IGNORE INTO used VALUES (?, ?)", (number, item.line)).rowcount:
        return None
    (first,) = seen.execute("SELECT line FROM used WHERE id = ?", [number]).fetchone()
    problem = f"The submission on line {first:,} already has the id {number}."
    fix = "Give each submission in a file an id of its own."
    return as_finding(Fault(Error.REPEATED_ID, problem, fix), item.line)
