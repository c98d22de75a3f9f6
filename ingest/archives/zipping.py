"""An archive as a zip file, made as it is downloaded, so that no stored file is kept twice."""

import gzip
import io
import json
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.storage import default_storage

from ingest.archives.writing import part_path, read_part
from ingest.jobs.models import Job

BLOCK = 1 << 18


class _Pipe(io.RawIOBase):
    def __init__(self) -> None:
        self._held = bytearray()

    def write(self, data: Any) -> int:
        self._held += data
        return len(data)

    def take(self) -> bytes:
        held, self._held = bytes(self._held), bytearray()
        return held


def _file(path: str) -> Iterator[bytes]:
    with default_storage.open(path) as file:
        yield from iter(partial(file.read, BLOCK), b"")


def _table(paths: Iterable[str]) -> Iterator[bytes]:
    for path in paths:
        with default_storage.open(path) as file, gzip.open(file) as rows:
            yield from iter(partial(rows.read, BLOCK), b"")


def _entries(archive: Job) -> Iterator[tuple[str, Iterable[bytes]]]:
    tables, tenant = sorted(archive.result["tables"].items()), archive.tenant
    missing = []
    for name, state in tables:
        if parts := [part_path(archive, name, n) for n, rows in enumerate(state["rows"]) if rows]:
            yield f"tables/{name}.jsonl", _table(parts)
        for part in (n for n, files in enumerate(state["files"]) if files):
            for entry, path in read_part(part_path(archive, name, part, "files")):
                if default_storage.exists(path):
                    yield entry, _file(path)
                else:
                    missing.append(entry)
    manifest = {
        "tenant": {"id": tenant.pk, "kind": tenant.kind, "code": tenant.code, "name": tenant.name},
        "started_at": archive.created_at.isoformat(),
        "rows": {name: sum(state["rows"]) for name, state in tables},
        "files_deleted_since": missing,
    }
    yield "manifest.json", [json.dumps(manifest, indent=2).encode()]


def zipped(archive: Job) -> Iterator[bytes]:
    """It reads no database, since it runs after its request has left the tenant's scope."""
    pipe = _Pipe()
    with ZipFile(pipe, "w", ZIP_DEFLATED, compresslevel=1) as zip_file:
        for name, blocks in _entries(archive):
            with zip_file.open(name, "w", force_zip64=True) as entry:
                for block in blocks:
                    entry.write(block)
                    yield pipe.take()
    yield pipe.take()
