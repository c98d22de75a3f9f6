"""Reads a whole list, and leaves either its problems or a file of parties ready to be stored."""

import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from ingest.formats.limits import Limits
from ingest.formats.sheet.parties import Entry, PartySheet
from ingest.formats.sheet.reading import read_rows
from ingest.formats.sheet.rows import Problem, Row, Unreadable, printable
from works.domain.listed import name_key

MOST_PROBLEMS = 200


class Check:
    """Repeats are found, and names sorted, in a scratch database, so memory stays flat."""

    def __init__(
        self,
        *,
        most_rows: int,
        limits: Limits,
        report: Callable[[float], None],
        added_rows: int = 0,
    ) -> None:
        """`added_rows` are at the top of the file, and the sender never saw them."""
        self._sheet, self._limits, self._report = PartySheet(most_rows=most_rows), limits, report
        self._added_rows, self._done = added_rows, 0.0
        self.problems: list[Problem] = []
        self.problem_count = self.row_count = 0

    @property
    def ignored_columns(self) -> list[str]:
        return [printable(each) for each in self._sheet.ignored]

    def run(self, file: IO[bytes], size: int, out: IO[bytes], scratch: Path) -> None:
        """Each line of `out` is a ListedParty and then its name key, as JSON."""
        with (
            TemporaryDirectory(dir=scratch) as folder,
            closing(sqlite3.connect(Path(folder, "parties"))) as db,
        ):
            db.executescript(
                "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                "CREATE TABLE party (number, name_key, line, sheet, row)"
            )
            db.set_progress_handler(lambda: self._report(self._done), 1_000_000)
            try:
                rows = self._watched(read_rows(file, self._limits), file, size)
                db.executemany("INSERT INTO party VALUES (?, ?, ?, ?, ?)", self._sound(rows))
            except Unreadable as unreadable:
                del self.problems[MOST_PROBLEMS - 1 :]  # This one must be seen.
                self._note(unreadable.problem)
            self._drop_repeats(db)
            if not self.problem_count:
                for (line,) in db.execute("SELECT line FROM party ORDER BY name_key, number"):
                    out.write(line.encode() + b"\n")
                    self.row_count += 1
        if not (self.row_count or self.problem_count):
            self._note(Problem("There are no parties under the headings.", "Add a row for each."))
        self.problems.sort(key=lambda each: (each.sheet, each.row or 0))

    def _watched(self, rows: Iterable[Row], file: IO[bytes], size: int) -> Iterator[Row]:
        for count, row in enumerate(rows):
            if not count % 1000:
                self._done = file.tell() / size
                self._report(self._done)
            yield row

    def _sound(self, rows: Iterable[Row]) -> Iterator[tuple[Any, ...]]:
        for each in self._sheet.entries(rows):
            if isinstance(each, Entry):
                party = each.party
                key = name_key(party.last_name, party.first_name)
                yield party.ipi_name_number, key, json.dumps([*party, key]), each.sheet, each.row
            else:
                self._note(each)

    def _drop_repeats(self, db: sqlite3.Connection) -> None:
        """A row given twice counts once. One number for two different parties is a problem."""
        db.executescript(
            "CREATE TABLE first (number PRIMARY KEY, place) WITHOUT ROWID;"
            "INSERT INTO first SELECT number, min(rowid) FROM party GROUP BY 1 HAVING count(*) > 1"
        )
        clashes = db.execute(
            "SELECT later.number, later.sheet, later.row, earlier.sheet, earlier.row"
            " FROM party later CROSS JOIN first USING (number)"
            " CROSS JOIN party earlier ON earlier.rowid = place WHERE later.line != earlier.line"
        )
        for number, sheet, row, first_sheet, first_row in clashes:
            where = f' of "{first_sheet}"' if first_sheet != sheet else ""
            problem = f"An earlier row{where} has this number, with other details."
            fix = f"Keep either this row or row {first_row - self._added_rows}."
            self._note(Problem(problem, fix, sheet, row, self._sheet.headings[0], number))
        db.execute(
            "DELETE FROM party WHERE rowid > (SELECT place FROM first WHERE number = party.number)"
        )

    def _note(self, problem: Problem) -> None:
        self.problem_count += 1
        if len(self.problems) < MOST_PROBLEMS:
            row = problem.row and problem.row - self._added_rows
            self.problems.append(problem._replace(row=row, value=printable(problem.value)))
