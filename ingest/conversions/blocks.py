"""A document's passages in storage, a few hundred to a file, so that a page reads only one."""

import gzip
import json
from collections.abc import Sequence
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from ingest.conversions.models import Document, Passage
from ingest.convert.entries import Entry
from ingest.convert.notes import Kind, Note
from ingest.edits.findings import Finding
from ingest.formats.cwr.versions import Version
from ingest.formats.json.values import from_json, to_json
from works.domain.agreement import Agreement
from works.domain.work import Work


def _path(document: Document, block: int) -> str:
    return f"{document.folder}/{block}.json.gz"


def as_stored(entry: Entry) -> list[Any]:
    """The work of a standard transaction is read again from its lines, so it is not kept."""
    value = to_json(entry.value) if entry.value and not entry.version else None
    findings = [each.to_plain() for each in entry.findings]
    return ["\n".join(entry.lines), entry.version, findings, entry.notes, value]


def save_block(document: Document, block: int, passages: dict[int, Sequence[Any]]) -> None:
    data = gzip.compress(json.dumps(passages).encode(), compresslevel=1, mtime=0)
    default_storage.save(_path(document, block), ContentFile(data))


def entry_of(document: Document, passage: Passage) -> Entry:
    with default_storage.open(_path(document, passage.block)) as file:
        stored = json.loads(gzip.decompress(file.read()))[str(passage.position)]
    text, version, findings, notes, value = stored
    kind: Any = Agreement if passage.record_type == "AGR" else Work
    return Entry(
        line=passage.line,
        transaction_type=passage.record_type,
        value=value and from_json(kind, value),
        number=passage.number,
        title=passage.title,
        lines=text.split("\n") if text else [],
        version=version and Version(version),
        findings=list(map(Finding.from_plain, findings)),
        notes=[Note(Kind(kind), subject, detail) for kind, subject, detail in notes],
    )
