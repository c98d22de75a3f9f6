"""A publisher names a sheet's columns once."""

import hashlib
import json
from collections import Counter

from ingest.formats.sheet.catalogue.headings import PROBLEMS
from ingest.sheets.models import RememberedColumns, SheetImport


def _keys(headings: list[str]) -> list[str]:
    """Headings that repeat are told apart by their order."""
    seen: Counter[str] = Counter()
    keys = []
    for heading in map(str.casefold, headings):
        seen[heading] += 1
        keys.append(f"{heading} #{seen[heading]}")
    return keys


def _signature(headings: list[str]) -> str:
    keys = sorted(_keys([each for each in headings if each != PROBLEMS]))
    return hashlib.sha256(json.dumps(keys).encode()).hexdigest()


def remember_columns(sheet: SheetImport) -> None:
    RememberedColumns.objects.update_or_create(
        publisher_id=sheet.publisher_id,
        signature=_signature(sheet.headings),
        defaults={"columns": dict(zip(_keys(sheet.headings), sheet.columns, strict=True))},
    )


def remembered_columns(headings: list[str]) -> list[str] | None:
    found = RememberedColumns.objects.filter(signature=_signature(headings)).first()
    return [found.columns.get(key, "") for key in _keys(headings)] if found else None


def earlier_answers(sheet: SheetImport) -> dict[str, str]:
    """Those given for a recent sheet with these columns. They are offered, and never assumed."""
    others = SheetImport.objects.filter(pk__lt=sheet.pk).order_by("-pk")
    for columns, answers in others.values_list("columns", "answers")[:20]:
        if answers and set(columns) - {""} == set(sheet.columns) - {""}:
            return dict(answers)
    return {}
