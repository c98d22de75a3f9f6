"""A chunk's transactions in storage. They are also how one is found again in a large or zipped file."""

import gzip
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from ingest.edits.findings import Finding
from ingest.formats.cwr.framing import RawTransaction
from ingest.formats.cwr.versions import Version
from ingest.uploads.models import Chunk, TransactionResult

Scanned = tuple[RawTransaction, Finding | None]  # With what the scan held against it.
FORMAT = 1


def path_of(chunk: Chunk) -> str:
    return f"chunks/{chunk.submission_id}/{chunk.index}.json.gz"


def save_chunk(chunk: Chunk, transactions: Sequence[Scanned]) -> None:
    rows = [
        (
            raw.line,
            "\n".join(raw.lines),
            raw.version,
            raw.encoding,
            raw.group,
            raw.group_id,
            raw.file_type,
            f and f.to_plain(),
        )
        for raw, f in transactions
    ]
    data = json.dumps({"format": FORMAT, "transactions": rows}).encode()
    default_storage.save(path_of(chunk), ContentFile(gzip.compress(data, compresslevel=1, mtime=0)))


@contextmanager
def saving_chunks() -> Iterator[Callable[[Chunk, Sequence[Scanned]], None]]:
    """As `save_chunk`, but the next is read while one is compressed and stored."""
    last: list[Future[None]] = []

    def save(chunk: Chunk, transactions: Sequence[Scanned]) -> None:
        for each in last:
            each.result()
        last[:] = [beside.submit(save_chunk, chunk, transactions)]

    with ThreadPoolExecutor(1) as beside:
        yield save
    for each in last:
        each.result()


def load_chunk(chunk: Chunk) -> list[Scanned]:
    with default_storage.open(path_of(chunk)) as file:
        rows = json.loads(gzip.decompress(file.read()))["transactions"]
    return [
        (
            RawTransaction(line, text.split("\n"), Version(version), *rest),
            found and Finding.from_plain(found),
        )
        for line, text, version, *rest, found in rows
    ]


def each_as_sent(results: Iterable[TransactionResult]) -> Iterator[RawTransaction]:
    """Results in the order of their file are the quickest: each chunk is then read once."""
    submission_id, first = 0, 0
    loaded: list[Scanned] = []
    for result in results:
        if result.submission_id != submission_id or not 0 <= result.position - first < len(loaded):
            submission_id = result.submission_id
            chunks = Chunk.objects.filter(
                submission=submission_id, first_position__lte=result.position
            )
            chunk = chunks.defer("verdicts", "late_findings").latest("index")
            first, loaded = chunk.first_position, load_chunk(chunk)
        yield loaded[result.position - first][0]


def as_sent(result: TransactionResult) -> RawTransaction:
    return next(each_as_sent([result]))
