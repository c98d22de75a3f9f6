"""What every file of works gives, whatever its format."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ingest.convert.notes import Note
from ingest.edits.findings import TR, Finding
from ingest.formats.cwr.versions import Version
from ingest.formats.detect import Format
from ingest.formats.envelope import Envelope
from works.domain.agreement import Agreement
from works.domain.work import Work


@dataclass(slots=True, kw_only=True)
class Entry:
    """One transaction of a file."""

    line: int = 0
    transaction_type: str
    value: Work | Agreement | None  # None if it cannot be read, or is neither, such as an ACK.
    number: str = ""  # The submitter's, as far as it can be read.
    title: str = ""
    lines: list[str] = field(default_factory=list)  # As sent. JSON has none.
    version: Version | None = None  # Of those lines, if they are standard CWR.
    findings: list[Finding] = field(default_factory=list)  # `value` lacks what they drop.
    notes: list[Note] = field(default_factory=list)  # What was assumed, and what it lacks.

    def __post_init__(self) -> None:
        if isinstance(self.value, Work):
            self.number, self.title = self.value.submitter_work_number, self.value.title
        elif self.value:
            self.number = self.value.submitter_agreement_number

    @property
    def is_rejected(self) -> bool:
        """By an edit of its own format. It may have a value all the same."""
        return any(finding.severity is TR for finding in self.findings)


class WorksFile(ABC):
    """Iterate once for the entries, in flat memory. `envelope` and `faults` are then complete."""

    format: Format

    def __init__(self) -> None:
        self.envelope = Envelope()
        self.faults: list[Finding] = []  # Of the file as a whole, such as that it is cut short.
        self.name_in_zip = ""
        self.on_other_line: Callable[[int, str], object] | None = None  # Such as HDR or GRT.

    @abstractmethod
    def __iter__(self) -> Iterator[Entry]: ...

    @property
    def description(self) -> str:
        return f"CWR {self.envelope.cwr_version}".strip()
