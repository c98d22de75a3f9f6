"""Writes an archive's tables to storage, a part at a time, so that other work gets its turn.

A table's keys are listed first, in one query. Each part is then a fixed run of that list, so it
costs the same however large the table is, and a second run writes the same rows.
"""

import gzip
import json
import re
from collections.abc import Iterable, Iterator
from itertools import islice, product
from tempfile import TemporaryFile
from typing import Any

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.serializers.json import DjangoJSONEncoder

from ingest.archives.tables import Table, tables_of
from ingest.jobs.models import Job
from ingest.jobs.running import NotFinished, Turn
from works.db.bulk import batches

KEYS_IN_A_PART = 5000
KEYS_IN_A_QUERY = 500


class _Encoder(DjangoJSONEncoder):
    def default(self, o: Any) -> Any:
        return o.hex() if isinstance(o, bytes | memoryview) else super().default(o)


_encode = _Encoder(ensure_ascii=False).encode


def folder_of(archive: Job) -> str:
    return f"archives/{archive.tenant_id}/{archive.pk}"


def part_path(archive: Job, table: str, part: int, of: str = "rows") -> str:
    return f"{folder_of(archive)}/{table}.{part}.{of}.gz"


def _save(path: str, values: Iterable[Any]) -> int:
    """One line of JSON for each. Returns how many."""
    count = 0
    with TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file:
        with gzip.open(file, "wt", 1, "utf-8", "backslashreplace") as lines:
            for count, value in enumerate(values, 1):  # noqa: B007
                lines.write(f"{_encode(value)}\n")
        if count:
            default_storage.save(path, File(file))
    return count


def read_part(path: str) -> Iterator[Any]:
    with default_storage.open(path) as file, gzip.open(file) as lines:
        yield from map(json.loads, lines)


def _list_keys(archive: Job, table: Table) -> int:
    """Returns the number of parts. Nothing may be written while SQLite has this query open."""
    keys, parts = table.keys().iterator(KEYS_IN_A_PART), 0
    while run := sorted(islice(keys, KEYS_IN_A_PART)):
        _save(part_path(archive, table.name, parts, "keys"), [run])
        parts += 1
    return parts


def _rows(turn: Turn, table: Table, keys: list[Any]) -> Iterator[dict[str, Any]]:
    columns = table.columns(turn.job.tenant.kind)
    for batch in batches(keys, KEYS_IN_A_QUERY):
        yield from table.rows(batch).values(*columns).iterator(KEYS_IN_A_QUERY)
        turn.report(turn.job.done)


def _files(table: Table, keys: list[Any]) -> Iterator[tuple[str, str]]:
    """Each one's name in the archive, and its path in storage."""
    for batch, attribute in product(batches(keys, KEYS_IN_A_QUERY), table.paths):
        for row in table.rows(batch):
            path = getattr(row, attribute)
            if path and not path.endswith("/") and default_storage.exists(path):
                words = (str(row.pk), attribute[: -len("_path")], getattr(row, "name", "")[-120:])
                name = re.sub(r"[^\w.-]+", "_", "-".join(filter(None, words))).rstrip(".")
                yield f"files/{table.name}/{name}", path


def write_archive(turn: Turn) -> None:
    """`result["tables"]` says how far each table has come."""
    archive, tables = turn.job, tables_of(turn.job.tenant)
    progress: dict[str, dict[str, Any]] = archive.result.get("tables", {})

    def keep() -> None:
        turn.remember(tables=progress)
        if turn.is_over:
            raise NotFinished

    for table in tables:
        if table.name not in progress:
            parts = _list_keys(archive, table)
            progress[table.name] = {"parts": parts, "rows": [], "files": []}
            archive.total += parts
            keep()
    for table in tables:
        state = progress[table.name]
        for part in range(len(state["rows"]), state["parts"]):
            (keys,) = read_part(part_path(archive, table.name, part, "keys"))
            rows = _save(part_path(archive, table.name, part), _rows(turn, table, keys))
            files = _files(table, keys)
            state["files"].append(_save(part_path(archive, table.name, part, "files"), files))
            state["rows"].append(rows)
            archive.done += 1
            keep()
