"""Gathers the rows of each work, wherever they stand. They wait on disk, so memory stays flat."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

from ingest.formats.sheet.catalogue.entries import Item, Layout, share_of
from ingest.formats.sheet.catalogue.fields import WORK, WRITER
from ingest.formats.sheet.rows import Row, Unreadable
from works.domain.names import normalised
from works.domain.shares import TOLERANCE, WHOLE

MOST_ROWS_OF_A_WORK = 2000
_NUMBERED = "#"


class Pile:
    def __init__(self, path: Path) -> None:
        self.db = sqlite3.connect(path)
        self.db.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
            "CREATE TABLE line (row); CREATE TABLE member (line INTEGER PRIMARY KEY, key)"
        )

    def close(self) -> None:
        self.db.close()

    def add(self, rows: Iterable[Row]) -> int:
        lines = ((json.dumps(row),) for row in rows)
        return self.db.executemany("INSERT INTO line VALUES (?)", lines).rowcount

    def works(self, layout: Layout) -> Iterator[list[Row]]:
        """In the order in which they first appear. Raises Unreadable."""
        lines = self.db.execute("SELECT row FROM line ORDER BY rowid")
        keys = _keys((Row(*json.loads(line)) for (line,) in lines), layout)
        self.db.executemany("INSERT INTO member VALUES (?, ?)", enumerate(keys, 1))
        members = self.db.execute(
            "SELECT key, row FROM (SELECT *, min(line) OVER (PARTITION BY key) first FROM member) m"
            " JOIN line ON line.rowid = m.line ORDER BY first, m.line"
        )
        for key, group in groupby(members, itemgetter(0)):
            rows = (Row(*json.loads(line)) for _, line in group)
            is_certain = key.startswith(_NUMBERED) or not layout.has_a_row_for_each_writer
            for work in [_few(rows)] if is_certain else _namesakes_parted(rows, layout):
                yield _few(work)


def _few(rows: Iterable[Row]) -> list[Row]:
    if len(found := list(islice(rows, MOST_ROWS_OF_A_WORK + 1))) > MOST_ROWS_OF_A_WORK:
        problem = f"One work has more rows than the limit of {MOST_ROWS_OF_A_WORK:,}."
        fix = "Check which column holds the work number."
        raise Unreadable(problem, fix, found[0].sheet, found[0].number)
    return found


def _title_key(work: Item) -> str:
    return work.texts.get("title", "").casefold()


def _keys(rows: Iterable[Row], layout: Layout) -> Iterator[str]:
    key = title = sheet = ""
    for count, row in enumerate(rows):
        work = layout.item(row, WORK.name)
        number, own_title = work.texts.get("submitter_work_number"), _title_key(work)
        goes_on = key and row.sheet == sheet and own_title in ("", title)
        if number:
            key = _NUMBERED + work.get("submitter_work_number", number).upper()
        elif layout.has_a_row_for_each_writer:
            # A number and title are often given once, or in a merged cell, for all of a work's rows.
            key = key if goes_on else f"={own_title or count}"
        else:
            writers = (normalised(str(e.identity)) for _, e in layout.items(row, WRITER.name))
            key = json.dumps([own_title or count, work.get("iswc"), sorted(writers)])
        title, sheet = own_title or (title if goes_on else ""), row.sheet
        yield key


def _namesakes_parted(rows: Iterable[Row], layout: Layout) -> Iterator[list[Row]]:
    """Under one title, a new work starts with another ISWC, or a new writer after 100%."""
    work: list[Row] = []
    iswc, total, writers = "", 0, list[dict[str, str]]()
    for row in rows:
        own_iswc = layout.item(row, WORK.name).get("iswc")
        writer = layout.item(row, WRITER.name)
        is_new = bool(writer.cells) and writer.texts not in writers
        if (is_new and total >= WHOLE - TOLERANCE) or (iswc and own_iswc not in ("", iswc)):
            yield work
            work, iswc, total, writers, is_new = [], "", 0, [], True
        work.append(row)
        iswc = iswc or own_iswc
        if is_new:
            total, writers = total + share_of(writer), [*writers, writer.texts]
        if len(work) > MOST_ROWS_OF_A_WORK:
            break
    yield work
