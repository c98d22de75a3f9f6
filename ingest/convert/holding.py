"""Which fields of the work type a record can hold, as the layouts say, and how much of each."""

from dataclasses import MISSING, fields
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from ingest.convert.notes import Notes
from ingest.formats.cwr.fields import field_label
from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import Version

# A field of the work type, and what some record calls it.
_ALIASES = {"title": "creation_title", "name": "last_name", "last_name": "name"}
# These say which record to write, or are dealt with one by one.
_STRUCTURAL = frozenset(
    """controlled native relation states_ownership chains_are_derived contribution iswc_answer
    native_name native_title publisher_name recipient_code""".split()
)
_PROSE = ("title", "name", "artist", "label", "library", "description", "note", "source")

_REFERENCES = ("catalogue_number", "opus_number", "cd_identifier", "submitter_recording_id")


class _Plan(NamedTuple):
    unheld: dict[str, Any]  # Each with the value that says nothing.
    values: "attrgetter[Any]"
    nothing: tuple[Any, ...]
    prose: list[tuple[str, int]]  # With its size.


@cache
def _plan(kind: Any, record_types: str, version: Version, elsewhere: tuple[str, ...]) -> _Plan:
    held = {
        name: each.size
        for record_type in reversed(record_types.split())
        for name, each in LAYOUTS[version][record_type].fields.items()
    }
    unheld, prose = {}, []
    for each in fields(kind):
        size = held.get(each.name) or held.get(_ALIASES.get(each.name, ""))
        if size and each.name.endswith((*_PROSE, *_REFERENCES)):
            prose.append((each.name, size))
        elif (
            not size and each.default is not MISSING and each.name not in {*_STRUCTURAL, *elsewhere}
        ):
            unheld[each.name] = each.default
    values = attrgetter("__class__", "__class__", *unheld)  # Always a tuple.
    return _Plan(unheld, values, (kind, kind, *unheld.values()), prose)


def hold(
    value: Any,
    record_types: str,
    noun: str,
    version: Version,
    notes: Notes,
    elsewhere: tuple[str, ...] = (),
) -> None:
    """Empties what none of these records has a field for, and cuts titles and names to size.

    A number is never cut, since it would then be another's. One that the work can do without is
    emptied, and the writer refuses any other.
    """
    plan = _plan(value.__class__, record_types, version, elsewhere)
    if plan.values(value) != plan.nothing:
        for name, default in plan.unheld.items():
            if (stated := getattr(value, name)) != default:
                setattr(value, name, default)
                if stated:
                    notes.lost(f"{noun}: {_label(name)}", "" if name in _PRIVATE else str(stated))
    for name, size in plan.prose:
        if len(text := getattr(value, name)) <= size:
            continue
        if name.endswith(_REFERENCES):
            setattr(value, name, "")
            notes.lost(f"{noun}: {_label(name)} of more than {size} characters", text)
        else:
            setattr(value, name, text[:size].rstrip())
            notes.lost(f"{noun}: {_label(name)} past {size} characters", text)


_PRIVATE = ("tax_id", "personal_number")  # Not to be repeated in a report.


def _label(name: str) -> str:
    label = field_label(name)
    return label if label[:2].isupper() else label[0].lower() + label[1:]
