"""Edits on a work's header, and on what the header says the work must hold."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.registry import WORKS, Breach, Place, field_edits, record_edit, transaction_edit
from ingest.edits.rules import Rule, listed, one_of
from ingest.formats.cwr.fields import as_seconds
from ingest.formats.cwr.records import (
    InstrumentationDetail,
    InstrumentationSummary,
    WorkHeader,
    WorkOrigin,
)
from ingest.formats.cwr.transaction import Transaction

COMPONENT_COUNT = Rule(
    lambda count: count == 0 or count > 1, "a number above 1", "Count the works it is made of."
)

field_edits(
    WORKS,
    ("NWRF001", "title", rules.ENTERED),
    ("NWRF024", "title", rules.TITLE_CHARACTERS),
    ("NWRF002", "language_code", rules.LANGUAGE),
    ("NWRF003", "submitter_work_number", rules.ENTERED),  # The scan finds repeats.
    ("NWRF004", "iswc", rules.ISWC),
    ("NWRF005", "copyright_date", rules.DATE),
    ("NWRF006", "distribution_category", listed("distribution_category", required=True)),
    ("NWRF009", "recorded_indicator", one_of("YNU", required=True)),
    ("NWRF010", "text_music_relationship", listed("text_music_relationship")),
    ("NWRF011", "composite_type", listed("composite_type")),
    ("NWRF012", "version_type", listed("version_type", required=True)),
    ("NWRF013", "excerpt_type", listed("excerpt_type")),
    ("NWRF022", "music_arrangement", listed("music_arrangement")),
    ("NWRF023", "lyric_adaptation", listed("lyric_adaptation")),
    ("NWRF017", "work_type", listed("work_type")),
    ("NWRF016", "grand_rights_indicator", rules.YES_OR_NO),
    ("NWRF020", "component_count", COMPONENT_COUNT),
    ("", "printed_edition_date", rules.DATE),
)

_ARRANGEMENT = listed("music_arrangement", required=True)
_ADAPTATION = listed("lyric_adaptation", required=True)


@record_edit(
    "NWRF007",
    WORKS,
    message="Duration is {value}; a serious (SER) work needs one above zero.",
    fix="Enter it as HHMMSS, with minutes and seconds below 60.",
)
def serious_work_has_a_duration(work: WorkHeader, _: Place) -> Breach | None:
    if work.distribution_category == "SER" and not as_seconds(work.duration):
        return Breach(work, "duration")
    return None


@record_edit(
    "NWRF008",
    WORKS,
    message=f"Duration is {{value}}; it must be {rules.DURATION.allowed}.",
    fix=rules.DURATION.fix,
)
def other_duration_is_valid(work: WorkHeader, _: Place) -> Breach | None:
    if work.distribution_category != "SER" and not rules.DURATION.passes(work.duration):
        return Breach(work, "duration")
    return None


@record_edit(
    "NWRF014",
    WORKS,
    message=f"Music arrangement is {{value}}; a modified work needs {_ARRANGEMENT.allowed}.",
    fix="Say how the music was changed; ORI means that it was not.",
)
def modified_work_states_its_arrangement(work: WorkHeader, _: Place) -> Breach | None:
    if work.version_type == "MOD" and not _ARRANGEMENT.passes(work.music_arrangement):
        return Breach(work, "music_arrangement")
    return None


@record_edit(
    "NWRF015",
    WORKS,
    message=f"Lyric adaptation is {{value}}; a modified work needs {_ADAPTATION.allowed}.",
    fix="Say how the lyrics were changed; ORI means that they were not.",
)
def modified_work_states_its_adaptation(work: WorkHeader, _: Place) -> Breach | None:
    if work.version_type == "MOD" and not _ADAPTATION.passes(work.lyric_adaptation):
        return Breach(work, "lyric_adaptation")
    return None


@record_edit(
    "NWRF018",
    WORKS,
    message="Component count is {value}; a composite work must have one.",
    fix="Enter the number of components, or leave the composite type blank.",
)
def composite_has_a_count(work: WorkHeader, _: Place) -> Breach | None:
    if work.composite_type and not work.component_count:
        return Breach(work, "component_count")
    return None


@record_edit(
    "NWRF019",
    WORKS,
    message="Composite type is blank; a work with a component count ({count}) must have one.",
    fix="Enter the composite type, or set the count to 000.",
)
def count_has_a_composite_type(work: WorkHeader, _: Place) -> Breach | None:
    if work.component_count and not work.composite_type:
        return Breach(work, "composite_type", count=work.as_sent("component_count"))
    return None


@transaction_edit(
    "NWRT039",
    message="No ORN record names a production; work type FM (film and television) needs one.",
    fix="Add an ORN with the production title, or change the work type.",
)
def film_music_names_its_production(work: Transaction) -> Iterator[Breach]:
    if work.work.work_type == "FM" and not any(o.production_title for o in work.all(WorkOrigin)):
        yield Breach(work.header, "work_type")


@transaction_edit(
    "NWRT053",
    message="A serious (SER) work must state its instrumentation, and this one has no INS or IND.",
    fix="Add an INS or IND record, or change the distribution category.",
)
def serious_work_has_instrumentation(work: Transaction) -> Iterator[Breach]:
    is_scored = InstrumentationSummary in work.by_kind or InstrumentationDetail in work.by_kind
    if work.work.distribution_category == "SER" and not is_scored:
        yield Breach(work.header, "distribution_category")
