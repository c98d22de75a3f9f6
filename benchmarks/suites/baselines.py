"""What others take: a bare insert of every record, and a reader that checks only the framing."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.bench import Bench, Figure, timed

_TABLE = """
    PRAGMA journal_mode = WAL;
    CREATE TABLE record (id INTEGER PRIMARY KEY, kind TEXT, work TEXT, text TEXT);
    CREATE INDEX by_kind ON record (kind);
    CREATE INDEX by_work ON record (work);
"""
_PEER = """
import sys
from music_metadata.edi.file import EdiFile
file = EdiFile(open(sys.argv[1], "rb"))
print(sum(each.valid for group in file.get_groups() for each in group.get_transactions()))
sys.exit(not file.valid)
"""


def _insert(path: Path) -> None:
    with (
        TemporaryDirectory(dir=path.parent) as folder,
        closing(sqlite3.connect(Path(folder, "bare.sqlite3"))) as database,
        path.open(encoding="latin-1") as file,
    ):
        database.executescript(_TABLE)
        rows = ((line[:3], line[3:11], line) for line in file)
        database.executemany("INSERT INTO record VALUES (NULL, ?, ?, ?)", rows)
        database.commit()


def measure(bench: Bench) -> Iterator[Figure]:
    path = bench.catalogue()
    yield Figure("bare insert", min(timed(lambda: _insert(path)) for _ in range(bench.runs)))
    peer = bench.on_one_core(sys.executable, "-c", _PEER, path)
    assert int(peer.output) == bench.works, peer.output
    yield Figure("music-metadata-edi", peer.seconds)
