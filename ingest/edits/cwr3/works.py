"""Edits on the headers WRK, EXC, DRW, ISR and LIC, and on what a work's header says it must hold."""

from ingest.edits import rules
from ingest.edits.cwr2.works import COMPONENT_COUNT
from ingest.edits.cwr3.common import CHARACTERS, EXC, WRK
from ingest.edits.registry import CWR3
from ingest.edits.rules import listed, one_of

for _kind in ("WRK", "EXC", "DRW", "ISR"):
    CWR3.field_edits(
        _kind,
        (f"{_kind}F001", "title", rules.ENTERED),
        (f"{_kind}F002", "language_code", rules.LANGUAGE),
    )
for _kind in ("WRK", "DRW", "ISR"):  # The scan finds repeats.
    CWR3.field_edits(_kind, (f"{_kind}F003", "submitter_work_number", rules.ENTERED))
CWR3.field_edits(
    "DRW",
    ("DRWF004", "iswc", rules.ISWC),
    ("DRWF005", "retraction_reason", listed("retraction_reason", required=True)),
)
CWR3.field_edits("ISR", ("", "iswc", rules.ISWC))
CWR3.field_edits(
    "LIC",
    ("LICF001", "title", rules.ENTERED),
    ("LICF002", "submitter_work_number", rules.ENTERED),
    ("", "iswc", rules.ISWC),
)

for _in_wrk, _in_exc, _name, _rule in (
    ("WRKF022", "EXCF022", "title", CHARACTERS),
    ("WRKF004", "EXCF004", "iswc", rules.ISWC),
    ("WRKF005", "EXCF005", "copyright_date", rules.DATE),
    ("WRKF006", "EXCF006", "distribution_category", listed("distribution_category", required=True)),
    ("WRKF008", "EXCF009", "recorded_indicator", one_of("YNU", required=True)),
    ("WRKF009", "EXCF010", "text_music_relationship", listed("text_music_relationship")),
    ("WRKF010", "EXCF011", "composite_type", listed("composite_type")),
    ("WRKF011", "EXCF012", "version_type", listed("version_type", required=True)),
    ("WRKF012", "EXCF013", "excerpt_type", listed("excerpt_type")),
    ("WRKF020", "EXCF020", "music_arrangement", listed("music_arrangement")),
    ("WRKF021", "EXCF021", "lyric_adaptation", listed("lyric_adaptation")),
    ("WRKF015", "EXCF016", "grand_rights_indicator", rules.YES_OR_NO),
    ("WRKF018", "EXCF019", "component_count", COMPONENT_COUNT),
    ("", "", "printed_edition_date", rules.DATE),
):
    CWR3.field_edits("WRK", (_in_wrk, _name, _rule))
    CWR3.field_edits("EXC", (_in_exc, _name, _rule))

for _twin, _in_wrk, _in_exc in (
    ("NWRF007", "WRKF007", "EXCF007"),
    ("NWRF008", "", "EXCF008"),  # WRK has no edit for the duration of other categories.
    ("NWRF014", "WRKF013", "EXCF014"),
    ("NWRF015", "WRKF014", "EXCF015"),
    ("NWRF018", "WRKF016", "EXCF017"),
    ("NWRF019", "WRKF017", "EXCF018"),
):
    CWR3.same_as(_twin, _in_wrk, "WRK")
    CWR3.same_as(_twin, _in_exc, "EXC")

for _twin, _in_wrk, _in_exc in (
    ("NWRT010", "WRKT004", "EXCT004"),
    ("NWRT012", "WRKT011", "EXCT011"),
    ("NWRT015", "WRKT012", "EXCT012"),
    ("NWRT016", "WRKT013", "EXCT013"),
    ("NWRT017", "WRKT014", "EXCT014"),
    ("NWRT023", "WRKT017", "EXCT016"),
    ("NWRT045", "WRKT024", "EXCT018"),
):
    CWR3.same_as(_twin, _in_wrk, WRK)
    CWR3.same_as(_twin, _in_exc, EXC)
_SCORE = "Add an INS record, or change the distribution category."
CWR3.same_as("NWRT053", "WRKT030", WRK, fix=_SCORE)
CWR3.same_as("NWRT053", "EXCT019", EXC, fix=_SCORE)
CWR3.same_fault("SWRF011", reported_as="WRKT004")
