"""Any part of a work as labelled facts, with its codes spelt out."""

from collections.abc import Collection
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any

from django.utils.dateformat import format as format_date

from ingest.formats.cwr.fields import field_label
from works.domain.codes import spelt_out
from works.domain.identifiers import printed_iswc
from works.domain.shares import as_percent
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, society_name
from works.domain.territories import territory_name

Facts = list[tuple[str, str]]

NEVER_SHOWN = frozenset({"tax_id", "personal_number"})
_TABLES = {
    "designation": "writer_designation",
    "instrument_code": "instrument",
    "language_code": "language",
    "performance_dialect": "dialect",
    "performance_language": "language",
    "special_agreements_indicator": "special_agreement_indicator",
    "validity": "identifier_validity",
} | {
    name: name
    for name in """
        agreement_type bltvr composite_type distribution_category excerpt_type identifier_type
        intended_purpose isrc_validity lyric_adaptation media_type music_arrangement publisher_type
        recording_format recording_technique standard_instrumentation subject_code
        text_music_relationship title_type type_of_right usa_license_indicator version_type work_type
    """.split()
}
_FLAGS = """
    exceptional_clause first_recording_refusal grand_rights_indicator priority_flag
    recorded_indicator reversionary_indicator shares_change unknown_indicator work_for_hire
""".split()
_ANSWERS = {"Y": "Yes", "N": "No", "U": "Not known"}
_LABELS = {
    "bltvr": "Use of the cue",
    "controlled": "Controlled",
    "designation": "Role",
    "instrument_code": "Instrument",
    "language_code": "Language",
    "native": "In its own script",
    "native_name": "Name in its own script",
    "native_title": "Title in its own script",
    "native_writers": "Writers in their own script",
    "organisation_code": "Organisation",
    "priority_flag": "Priority",
    "publisher_sequence": "Chain",
    "publisher_type": "Role",
    "society_code": "Society",
    "subject_code": "Subject",
    "text_music_relationship": "Text and music",
    "usa_license_indicator": "Licensed in the USA by",
} | {
    f"{code}_{suffix}": f"{right} {noun}"
    for code, right in (("pr", "Performing"), ("mr", "Mechanical"), ("sr", "Synchronisation"))
    for suffix, noun in (("share", "ownership"), ("society", "society"))
}


def label_of(name: str) -> str:
    return _LABELS.get(name) or field_label(name.removesuffix("_indicator"))


def duration(seconds: int) -> str:
    hours, minutes = divmod(seconds // 60, 60)
    return (f"{hours}:{minutes:02d}" if hours else str(minutes)) + f":{seconds % 60:02d}"


def affiliation(code: str) -> str:
    return {ALL_SOCIETIES: "Public domain", NO_SOCIETY: "No society"}.get(code) or society_name(
        code
    )


def in_words(name: str, value: Any) -> str:
    """The value of a field with this name. Blank if it says nothing."""
    if name.endswith("_share"):
        return as_percent(value)
    if not value:
        return "No" if name == "controlled" else ""
    if isinstance(value, list):
        return "; ".join(in_words(name, each) for each in value)
    if is_dataclass(value):
        return ", ".join(text for _, text in facts_of(value, without=("native", "title_type")))
    if isinstance(value, bool):
        return "Yes"
    if isinstance(value, date):
        return format_date(value, "j F Y")
    if name in _TABLES:
        return spelt_out(_TABLES[name], value)
    if name in _FLAGS:
        return _ANSWERS.get(value, str(value))
    if name.endswith("_society"):
        return affiliation(value)
    if name in ("society_code", "organisation_code", "avi_society_code"):
        code = str(value).zfill(3)
        return "All societies" if code == ALL_SOCIETIES else society_name(code)
    formats: dict[str, Any] = {
        "contribution": as_percent,
        "duration": duration,
        "release_duration": duration,
        "iswc": printed_iswc,
        "relation": str.capitalize,
        "tis_code": territory_name,
    }
    return str(formats.get(name, str)(value))


def fields_in_words(part: Any, without: Collection[str] = ()) -> dict[str, str]:
    """By field name, blanks included."""
    return {
        each.name: in_words(each.name, getattr(part, each.name))
        for each in fields(part)
        if each.name not in NEVER_SHOWN and each.name not in without
    }


def facts_of(part: Any, without: Collection[str] = ()) -> Facts:
    return [(label_of(name), text) for name, text in fields_in_words(part, without).items() if text]
