"""Any part of a work as labelled facts, with its codes spelt out."""

from collections.abc import Collection
from dataclasses import fields, is_dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ingest.formats.cwr.fields import field_label
from works.domain.codes import spelt_out
from works.domain.identifiers import printed_iswc
from works.domain.shares import Right
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, society_name
from works.domain.territories import territory_name
from works.local.writing import day, percent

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
_ANSWERS = {"Y": gettext_lazy("Yes"), "N": gettext_lazy("No"), "U": gettext_lazy("Not known")}
_LABELS = {
    "bltvr": gettext_lazy("Use of the cue"),
    "controlled": gettext_lazy("Controlled"),
    "designation": gettext_lazy("Role"),
    "instrument_code": gettext_lazy("Instrument"),
    "language_code": gettext_lazy("Language"),
    "native": gettext_lazy("In its own script"),
    "native_name": gettext_lazy("Name in its own script"),
    "native_title": gettext_lazy("Title in its own script"),
    "native_writers": gettext_lazy("Writers in their own script"),
    "organisation_code": gettext_lazy("Organisation"),
    "priority_flag": gettext_lazy("Priority"),
    "publisher_sequence": gettext_lazy("Chain"),
    "publisher_type": gettext_lazy("Role"),
    "society_code": gettext_lazy("Society"),
    "subject_code": gettext_lazy("Subject"),
    "text_music_relationship": gettext_lazy("Text and music"),
    "usa_license_indicator": gettext_lazy("Licensed in the USA by"),
    "pr_share": gettext_lazy("Performing ownership"),
    "mr_share": gettext_lazy("Mechanical ownership"),
    "sr_share": gettext_lazy("Synchronisation ownership"),
    "pr_society": gettext_lazy("Performing society"),
    "mr_society": gettext_lazy("Mechanical society"),
    "sr_society": gettext_lazy("Synchronisation society"),
}


def label_of(name: str) -> str:
    return str(_LABELS.get(name) or field_label(name.removesuffix("_indicator")))


def right_in_words(right: Right) -> str:
    return (_("performing"), _("mechanical"), _("synchronisation"))[right]


def answer(flag: str) -> str:
    """Blank for anything but Y, N and U."""
    return str(_ANSWERS.get(flag, ""))


def duration(seconds: int) -> str:
    hours, minutes = divmod(seconds // 60, 60)
    return (f"{hours}:{minutes:02d}" if hours else str(minutes)) + f":{seconds % 60:02d}"


def affiliation(code: str) -> str:
    if code == ALL_SOCIETIES:
        return _("Public domain")
    return _("No society") if code == NO_SOCIETY else society_name(code)


def in_words(name: str, value: Any) -> str:
    """The value of a field with this name. Blank if it says nothing."""
    if name.endswith("_share"):
        return percent(value)
    if not value:
        return _("No") if name == "controlled" else ""
    if isinstance(value, list):
        return "; ".join(in_words(name, each) for each in value)
    if is_dataclass(value):
        return ", ".join(text for _, text in facts_of(value, without=("native", "title_type")))
    if isinstance(value, bool):
        return _("Yes")
    if isinstance(value, date):
        return day(value)
    if name in _TABLES:
        return spelt_out(_TABLES[name], value)
    if name in _FLAGS:
        return answer(value) or str(value)
    if name.endswith("_society"):
        return affiliation(value)
    if name in ("society_code", "organisation_code", "avi_society_code"):
        code = str(value).zfill(3)
        return _("All societies") if code == ALL_SOCIETIES else society_name(code)
    formats: dict[str, Any] = {
        "contribution": percent,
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
