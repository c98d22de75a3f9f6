"""Edits that span transactions: a number used twice, an agreement cited too often.

What has been seen is kept in a temporary database, so that memory does not grow with the file.
"""

import sqlite3
from collections.abc import Iterator

from ingest.edits.findings import TR, Finding
from ingest.formats.cwr.fields import read_number
from ingest.formats.cwr.framing import SUBMITTED_TYPES_30, RawTransaction
from ingest.formats.cwr.layout import field_of
from ingest.formats.cwr.versions import V30

_NUMBERS = {
    **dict.fromkeys(("NWR", "REV", "ISW"), ("NWRF003", field_of("NWR", "submitter_work_number"))),
    "AGR": ("AGRF001", field_of("AGR", "submitter_agreement_number")),
    **{
        kind: (f"{kind}F003", field_of(kind, "submitter_work_number", V30))
        for kind in SUBMITTED_TYPES_30
    },
}
_CITATIONS = {kind: field_of(kind, "submitter_agreement_number").span for kind in ("SPU", "PWR")}
_NUMBER_OF_WORKS = field_of("AGR", "number_of_works")
_USE = "INSERT OR IGNORE INTO used VALUES (?, ?, ?)"
STORED_AT_ONCE = 1000


class Repeats:
    def __init__(self) -> None:
        self._db = sqlite3.connect("")
        self._db.executescript("""
            PRAGMA journal_mode = OFF;
            CREATE TABLE used (scope, number, line, PRIMARY KEY (scope, number)) WITHOUT ROWID;
            CREATE TABLE cited (number PRIMARY KEY, works) WITHOUT ROWID;
            CREATE TABLE agreement (line INTEGER PRIMARY KEY, number, most, text);
        """)
        self._highest, self._unstored = (0, ""), list[tuple[int, str, int]]()

    def close(self) -> None:
        self._db.close()

    def see(self, raw: RawTransaction) -> Finding | None:
        """A finding if an earlier transaction had this one's number."""
        header, kind = raw.lines[0], raw.record_type
        if kind not in _NUMBERS:
            return None
        if kind in ("NWR", "REV"):
            self._count_citations(raw.lines)
        edit, field = _NUMBERS[kind]
        number = header[field.span].strip()
        if not number:
            return None
        first = self._first_line((0 if kind == "AGR" else raw.group, number), raw.line)
        if first == raw.line:
            if kind == "AGR":
                most = read_number(header[_NUMBER_OF_WORKS.span])
                self._db.execute(
                    "INSERT INTO agreement VALUES (?, ?, ?, ?)", (raw.line, number, most, header)
                )
            return None
        what = "agreement" if kind == "AGR" else "work"
        return Finding(
            edit=edit,
            version=V30 if raw.version is V30 else "",
            severity=TR,
            line=raw.line,
            text=header,
            field=field.name,
            start=field.start,
            size=field.size,
            problem=f'The {what} on line {first:,} already has the number "{number}".',
            fix=f"Give each {what} a number of its own, and send it once in a file.",
        )

    def _first_line(self, key: tuple[int, str], line: int) -> int:
        """Most files are in order of number. One above all before it is new, and need not be sought."""
        if key > self._highest:
            self._highest = key
            self._unstored.append((*key, line))
            if len(self._unstored) >= STORED_AT_ONCE:
                self._store_the_highest()
            return line
        if self._unstored:
            self._store_the_highest()
        if self._db.execute(_USE, (*key, line)).rowcount:
            return line
        found = self._db.execute("SELECT line FROM used WHERE (scope, number) = (?, ?)", key)
        return int(found.fetchone()[0])

    def _store_the_highest(self) -> None:
        self._db.executemany(_USE, self._unstored)
        self._unstored.clear()

    def _count_citations(self, lines: list[str]) -> None:
        numbers = {text[span].strip() for text in lines if (span := _CITATIONS.get(text[:3]))}
        for number in numbers - {""}:
            self._db.execute(
                "INSERT INTO cited VALUES (?, 1) ON CONFLICT (number) DO UPDATE SET works = works + 1",
                (number,),
            )

    def overcited_agreements(self) -> Iterator[Finding]:
        """Known only at the end of the file, since works may come before or after an AGR."""
        for line, text, most, works in self._db.execute(
            "SELECT line, text, most, works FROM agreement JOIN cited USING (number)"
            " WHERE works > most AND most > 0 ORDER BY line"
        ):
            yield Finding(
                edit="AGRT004",
                severity=TR,
                line=line,
                text=text,
                field=_NUMBER_OF_WORKS.name,
                start=_NUMBER_OF_WORKS.start,
                size=_NUMBER_OF_WORKS.size,
                problem=f"Number of works is {most:,}, but {works:,} works in the file cite the agreement.",
                fix="Raise the number of works, or correct the agreement numbers on the works.",
            )
