"""One entry as the lines of a CWR transaction, and what the edits make of those."""

from typing import NamedTuple

from ingest.convert.entries import Entry
from ingest.convert.fitting import fit
from ingest.convert.notes import Note
from ingest.edits.findings import Finding
from ingest.edits.inspection import Inspection
from ingest.edits.policy import Policy, apply_policy
from ingest.edits.reference import Reference
from ingest.edits.repeats import Repeats
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.from_domain import agreement_records, work_records
from ingest.formats.cwr.records import write_record
from ingest.formats.cwr.versions import V30, Version
from ingest.formats.limits import Limits
from works.domain.agreement import Agreement
from works.domain.work import Work

# What each type of transaction becomes. One that is not listed has no counterpart.
_IN_2 = {"WRK": "NWR", "ISA": "ISW"} | {each: each for each in "AGR NWR REV ISW EXC".split()}
_IN_3 = {"NWR": "WRK", "REV": "WRK", "ISW": "ISA"}
_IN_3 |= {each: each for each in "WRK DRW ISR ISA LIC".split()}


def counterpart(transaction_type: str, version: Version) -> str | None:
    return (_IN_3 if version is V30 else _IN_2).get(transaction_type)


class Stated(NamedTuple):
    lines: list[str]  # Not yet numbered.
    notes: list[Note]


def state(value: Work | Agreement, kind: str, version: Version, recipient: str) -> Stated:
    """Raises DoesNotFit."""
    if isinstance(value, Agreement):
        return Stated([write_record(each, version) for each in agreement_records(value)], [])
    work, notes = fit(value, version, kind, recipient=recipient)
    return Stated(
        [write_record(each, version) for each in work_records(work, version, kind)], notes
    )


class Examiner:
    """Applies the offline edits to the transactions of a file that is not yet written."""

    def __init__(self, society: str, limits: Limits) -> None:
        self._policy, self._limits = Policy(society), limits
        self._repeats, self._groups = Repeats(), dict[str, int]()

    def findings(self, entry: Entry, lines: list[str], version: Version) -> list[Finding]:
        group = self._groups.setdefault(lines[0][:3], len(self._groups) + 1)
        raw = RawTransaction(entry.line, list(map(str.rstrip, lines)), version, "utf-8", group)
        inspection = Inspection(raw, self._limits)
        if raw.record_type != "AGR" and (repeat := self._repeats.see(raw)):
            inspection.verdict.add(repeat, self._limits.transaction_findings)
        inspection.run_file_edits()
        if self._policy.in_force:
            apply_policy(inspection, self._policy, Reference())
        return inspection.verdict.findings

    def close(self) -> None:
        self._repeats.close()
