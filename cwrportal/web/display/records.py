"""A record with its fields named and its codes spelt out."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.web.display.codes import glossed_field
from cwrportal.web.display.facts import affiliation, answer, duration, in_words
from cwrportal.web.display.lines import Piece, marked
from ingest.edits.findings import Finding
from ingest.formats import unofficial
from ingest.formats.cwr.fields import (
    EVERYONE,
    Field,
    as_date,
    as_seconds,
    read_number,
)
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V30, Version
from works.domain.codes import code_table
from works.local.writing import percent

_LABELS = {
    "designation": gettext_lazy("Role"),
    "edi_version": gettext_lazy("EDI version"),
    "party_number": gettext_lazy("Interested party number"),
}
_UNOFFICIAL_TABLES = {
    "publisher_role": "publisher_type",
    "inclusion_indicator": "inclusion_exclusion",
}
_FIGURES = ("_share", "_duration", "duration", "publisher_type", "work_type")  # It has its own.


class FieldRow(NamedTuple):
    label: str
    columns: str
    text: str
    meaning: str
    is_at_fault: bool


class ShownRecord(NamedTuple):
    line: int
    record_type: str
    name: str
    pieces: list[Piece]
    fields: list[FieldRow]
    findings: list[Finding]


def record_name(record_type: str, version: str | None) -> str:
    tables = ["record_type_v3", "record_type"]
    for table in tables if version == V30 else reversed(tables):
        if name := code_table(table).get(record_type):
            return name
    return _("Not a CWR record") if record_type else _("Empty line")


def _meaning(field: Field, raw: str) -> str:
    name, value = field.name, field.read(raw)
    if not raw.strip():
        return ""
    if field.table:
        return code_table(field.table).get(value, _("Not in its table"))
    if name.endswith("_share"):
        return percent(value) if value >= 0 else _("Not a number")
    if not value or value == -1:
        return ""
    if name.endswith("_date"):
        return in_words(name, as_date(value)) or _("Not a date")
    if name.endswith("duration"):
        return duration(as_seconds(value)) if as_seconds(value) else _("Not a duration")
    if name == "creation_time":
        return f"{value[:2]}:{value[2:4]}:{value[4:]}"
    if name == "recipient_code":
        return _("Every society") if value == EVERYONE else affiliation(value)
    if name in ("advance_given", "validity"):
        return answer(value)
    words = in_words(name, value)
    return "" if words == str(value) else words


def _unofficial_meaning(name: str, text: str) -> str:
    if table := _UNOFFICIAL_TABLES.get(name):
        return code_table(table).get(text, "")
    if name.endswith(_FIGURES) or (name.endswith("_date") and not read_number(text)):
        return ""
    words = in_words(name, as_date(text) if name.endswith("_date") else text)
    return "" if words == text else words


def _fields(text: str, version: Version | None) -> Iterator[tuple[str, int, int, str]]:
    """Each name with its start, size and meaning. No version means the unofficial layout."""
    if not version:
        for name, (start, size) in unofficial.LAYOUTS.get(text[:3], {}).items():
            yield name, start, size, _unofficial_meaning(name, text[start - 1 :][:size].strip())
    elif layout := LAYOUTS[version].get(text[:3]):
        for name, each in layout.of(text).fields.items():
            yield name, each.start, each.size, _meaning(each, text[each.span].ljust(each.size))


def shown_record(
    line: int, text: str, version: Version | None, findings: Sequence[Finding]
) -> ShownRecord:
    at_fault = {each.field for each in findings}
    fields = [
        FieldRow(
            str(_LABELS.get(name) or glossed_field(name)),
            f"{start}–{start + size - 1}" if size > 1 else str(start),  # noqa: RUF001
            "".join(piece.text for piece in marked(text[start - 1 :][:size].strip(), ())),
            meaning,
            name in at_fault,
        )
        for name, start, size, meaning in _fields(text, version)
    ]
    name = record_name(text[:3], version)
    return ShownRecord(line, text[:3], name, marked(text, findings), fields, list(findings))
