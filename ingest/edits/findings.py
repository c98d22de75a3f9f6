"""What an edit reports, and what becomes of a transaction."""

from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from typing import Any


class Severity(StrEnum):
    FILE_REJECTED = "ER"
    GROUP_REJECTED = "GR"
    TRANSACTION_REJECTED = "TR"
    HELD = "held"
    RECORD_REJECTED = "RR"
    FIELD_REJECTED = "FR"
    WARNING = "warning"

    @property
    def label(self) -> str:
        return _LABELS[self]

    @property
    def rank(self) -> int:
        """0 for the harshest."""
        return list(Severity).index(self)


ER, GR, TR, HELD, RR, FR, WARNING = Severity
_LABELS = {
    ER: "File rejected",
    GR: "Group rejected",
    TR: "Transaction rejected",
    HELD: "Held for staff",
    RR: "Record dropped",
    FR: "Field dropped",
    WARNING: "Warning",
}


@dataclass(slots=True, kw_only=True)
class Finding:
    edit: str  # Blank for a warning that no edit covers.
    severity: Severity
    line: int
    problem: str  # What was found, and what is allowed.
    fix: str
    text: str = ""  # The line as sent.
    field: str = ""
    start: int = 0  # The characters at fault, counted from 1; 0 for the whole line.
    size: int = 0
    count: int = 1  # A fault in the framing is reported at its first line only.
    version: str = ""  # "3.0" if the edit's id is of that version.

    @property
    def record(self) -> str:
        return self.text[:3]

    @property
    def value(self) -> str:
        return self.text[self.start - 1 : self.start - 1 + self.size].strip() if self.start else ""

    @property
    def message(self) -> str:
        repeats = f" This happens on {self.count:,} lines." if self.count > 1 else ""
        return f"{self.problem}{repeats} {self.fix}"

    def to_plain(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> "Finding":
        return replace(cls(**plain), severity=Severity(plain["severity"]))


@dataclass(slots=True)
class Verdict:
    """What the edits made of one transaction."""

    findings: list[Finding] = field(default_factory=list)
    omitted: int = 0  # Findings past the limit. Their effects still count.
    rejected_by: list[str] = field(default_factory=list)
    held_by: list[str] = field(default_factory=list)
    changed: bool = False  # A record or field was rejected.
    dropped: list[int] = field(default_factory=list)  # Lines.
    defaults: list[tuple[int, str, str | int]] = field(default_factory=list)  # Line, field, value.

    def add(self, finding: Finding, limit: int) -> None:
        reasons = self.held_by if finding.severity is HELD else self.rejected_by
        is_new_reason = finding.severity in (TR, HELD) and finding.edit not in reasons
        if is_new_reason:
            reasons.append(finding.edit)
        self.changed |= finding.severity in (RR, FR)
        if len(self.findings) < limit:
            self.findings.append(finding)
            return
        self.omitted += 1
        if is_new_reason:  # Why it was rejected matters more than one more repeat.
            self.findings.insert(0, finding)
            self.findings.pop()

    def to_plain(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> "Verdict":
        return replace(cls(**plain), findings=list(map(Finding.from_plain, plain["findings"])))
