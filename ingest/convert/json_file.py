"""The works and agreements of a JSON file."""

from collections.abc import Iterator
from typing import IO

from ingest.convert.entries import Entry, WorksFile
from ingest.edits.findings import ER, TR, Finding, Severity
from ingest.formats.cwr.source import Unreadable
from ingest.formats.detect import Format
from ingest.formats.json import reading
from ingest.formats.json.values import Fault
from ingest.formats.limits import Limits


def unreadable(error: Unreadable) -> Finding:
    return Finding(
        edit="FILE001", severity=ER, line=error.line, problem=error.problem, fix=error.fix
    )


def _finding(fault: Fault, severity: Severity, line: int) -> Finding:
    return Finding(edit="", severity=severity, line=line, problem=str(fault), fix="Correct it.")


class JsonFile(WorksFile):
    format = Format.JSON
    description = "JSON"

    def __init__(self, stream: IO[bytes], limits: Limits) -> None:
        super().__init__()
        self._stream, self._limits = stream, limits

    def __iter__(self) -> Iterator[Entry]:
        try:
            file = reading.JsonFile(self._stream, self._limits)
            for item in file:
                self.envelope = file.envelope
                yield Entry(
                    line=item.line,
                    transaction_type=item.transaction_type,
                    value=item.value,
                    number=item.path,
                    findings=[_finding(fault, TR, item.line) for fault in item.faults],
                )
        except Unreadable as error:
            self.faults = [unreadable(error)]
        else:
            self.envelope = file.envelope
            self.faults = [_finding(fault, ER, line) for line, fault in file.faults]
