"""Keeps checked transactions until they are sent, so that what is sent is what was checked."""

import hashlib
import json
import zlib
from collections.abc import Iterator

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from ingest.sending.models import Export, ExportPart
from ingest.uploads.storage import delete_folder

Lines = list[str]


def _folder(export: Export) -> str:
    return f"exports/{export.publisher_id}/parts/{export.pk}"


def store_part(export: Export, record_type: str, transactions: list[Lines]) -> ExportPart:
    """The row is not saved. A file is named by its content, so no second run can replace it."""
    packed = zlib.compress(json.dumps(transactions).encode(), 1)
    path = f"{_folder(export)}/{hashlib.sha256(packed).hexdigest()}"
    default_storage.save(path, ContentFile(packed))
    return ExportPart(export=export, record_type=record_type, path=path)


def stored_transactions(export: Export, record_type: str) -> Iterator[Lines]:
    parts = export.parts.filter(record_type=record_type).order_by("pk")
    for path in list(parts.values_list("path", flat=True)):
        with default_storage.open(path) as file:
            yield from json.loads(zlib.decompress(file.read()))


def delete_parts(export: Export) -> None:
    delete_folder(_folder(export))
    export.parts.all().delete()
