"""The works of a file in the unofficial layout."""

from collections.abc import Iterator
from itertools import chain, islice
from statistics import median_low
from typing import IO

from ingest.convert.entries import Entry, WorksFile
from ingest.convert.json_file import unreadable
from ingest.convert.unofficial_work import UNITS, Line, read_work
from ingest.edits.file_faults import FileFaults
from ingest.edits.findings import ER, Finding
from ingest.formats import unofficial
from ingest.formats.cwr.fields import as_date, read_number
from ingest.formats.cwr.source import Source, Unreadable
from ingest.formats.detect import Format
from ingest.formats.envelope import Envelope
from ingest.formats.limits import Limits
from works.domain.shares import SHARE_FIELDS

SAMPLE = 200  # Works from which the unit of the shares is told.
_CUT_SHORT = "It may have been cut short or edited. Export it again."


def _unit_of(sample: list[list[Line]]) -> int:
    """What stands for 100%. The layout does not say, so it is the least that most totals fit."""
    largest = []
    for lines in sample:
        owners = [unofficial.values_in(text) for _, text in lines if text[:3] in ("SPU", "SWR")]
        totals = [sum(max(read_number(each[name]), 0) for each in owners) for name in SHARE_FIELDS]
        largest += [max(totals)] if any(totals) else []
    typical = median_low(largest) if largest else 10_000
    return next((whole for whole in UNITS if typical <= whole * 2), max(UNITS))


class UnofficialFile(WorksFile):
    format = Format.UNOFFICIAL
    description = unofficial.NAME

    def __init__(self, stream: IO[bytes], limits: Limits) -> None:
        super().__init__()
        self._source, self._limits = Source(stream, limits), limits
        self._type = "NWR"

    def __iter__(self) -> Iterator[Entry]:
        works = self._works()
        try:
            sample = list(islice(works, SAMPLE))
            whole = _unit_of([lines for _, lines in sample])
            for kind, lines in chain(sample, works):
                yield read_work(lines, kind, whole)
        except Unreadable as error:
            self.faults.append(unreadable(error))
        quirks = FileFaults()
        quirks.add_quirks_of(self._source)
        self.faults += quirks.findings

    def _works(self) -> Iterator[tuple[str, list[Line]]]:
        lines: list[Line] = []
        count, last = 0, Line(1, "")
        for last in map(Line._make, enumerate(self._source, 1)):
            kind = last.text[:3]
            if lines and kind in ("WRK", "HDR", "GRH", "GRT", "TRL"):
                yield self._type, lines
                lines = []
            if lines or kind == "WRK":
                count += kind == "WRK"
                lines.append(last)
                if len(lines) > (most := self._limits.transaction_records):
                    problem = f"A work has more than the limit of {most:,} records."
                    raise Unreadable(problem, "Start each with its own WRK.", lines[0].number)
            else:
                self._frame(last, count)
        if lines:
            yield self._type, lines
        if last.text[:3] != "TRL":
            self._fail("FILE005", last, f"The file ends with {last.text[:3]}, not with TRL.")

    def _frame(self, line: Line, works: int) -> None:
        kind = line.text[:3]
        if self.on_other_line:
            self.on_other_line(*line)
        if kind == "HDR":
            self.envelope = _envelope(unofficial.values_in(line.text))
            self.name_in_zip = self._source.name_in_zip
        elif kind == "GRH":
            self._type = "REV" if line.text[3:6] == "REV" else "NWR"
        elif kind == "TRL":
            stated = unofficial.values_in(line.text)["transaction_count"]
            if read_number(stated) != works and works < 100_000:  # Five digits hold no more.
                self._fail("TRLF002", line, f'TRL counts "{stated}" works; the file has {works:,}.')
        elif line.text and kind != "GRT":
            self._fail("FILE006", line, f"{kind} belongs to no work, so it was not read.")

    def _fail(self, edit: str, at: Line, problem: str) -> None:
        if kept := next((each for each in self.faults if each.edit == edit), None):
            kept.count += 1
        else:
            line, text = at
            self.faults.append(
                Finding(
                    edit=edit, severity=ER, line=line, text=text, problem=problem, fix=_CUT_SHORT
                )
            )


def _envelope(header: dict[str, str]) -> Envelope:
    number, is_society = header["sender_id"].lstrip("0"), header["sender_type"] == "SO"
    return Envelope(
        sender_type=header["sender_type"],
        sender_code=number.zfill(3) if is_society else "",
        sender_ipi_name_number=number.zfill(11) if number.isdecimal() and not is_society else "",
        sender_name=header["sender_name"],
        creation_date=as_date(header["creation_date"]),
        creation_time=header["creation_time"][:6],
        transmission_date=as_date(header["transmission_date"]),
    )
