"""Edits on performers, recordings, origins, uses, instrumentation and cross references."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.cwr2.details import DIALECT, ORGANISATION
from ingest.edits.cwr3.common import CHARACTERS, ISNI, SCRIPT, WITH_CHAINS, WORKS
from ingest.edits.registry import CWR3, Breach
from ingest.edits.rules import Rule, listed, one_of
from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.records import v30
from ingest.formats.cwr.transaction import Transaction
from works.domain.codes import code_table

_YEAR = Rule(
    lambda year: year == 0 or 1000 <= year <= 2999,
    "a year from 1000 to 2999",
    "Correct it, or enter zeros.",
)
_SCREEN_PURPOSES = [code for code in code_table("intended_purpose") if code != "GEN"]

CWR3.field_edits(
    "PER",
    ("PERF001", "last_name", rules.ENTERED),
    ("PERF003", "last_name", CHARACTERS),
    ("PERF004", "first_name", CHARACTERS),
    ("PERF002", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("PERF005", "isni", ISNI),
    ("", "performance_language", rules.LANGUAGE),
    ("PERF006", "performance_dialect", DIALECT),
)
CWR3.field_edits(
    "NPR",
    ("NPRF001", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("NPRF005", "isni", ISNI),
    ("NPRF002", "performance_language", rules.LANGUAGE),
    ("NPRF004", "performance_dialect", DIALECT),
    ("NPRF006", "language_code", rules.LANGUAGE),
    ("NPRF007", "script_code", SCRIPT),
)
for _kind in ("REC", "NRC"):
    CWR3.field_edits(
        _kind,
        (f"{_kind}F002", "release_date", rules.DATE),
        (f"{_kind}F003", "release_duration", rules.DURATION),
        (f"{_kind}F004", "isrc", rules.ISRC),
    )
CWR3.field_edits(
    "REC",
    ("RECF005", "recording_title", CHARACTERS),
    ("RECF006", "version_title", CHARACTERS),
    ("RECF010", "display_artist", CHARACTERS),
    ("RECF009", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("RECF011", "isni", ISNI),
)
CWR3.field_edits(
    "NRC",
    ("NRCF008", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("NRCF012", "isni", ISNI),
    ("NRCF010", "language_code", rules.LANGUAGE),
    ("NRCF011", "script_code", SCRIPT),
)
CWR3.field_edits(
    "ORN",
    ("ORNF001", "intended_purpose", listed("intended_purpose", required=True)),
    ("ORNF003", "cut_number", rules.NUMERIC),
    ("ORNF009", "production_title", CHARACTERS),
    ("ORNF004", "bltvr", listed("bltvr")),
    ("ORNF010", "episode_title", CHARACTERS),
    ("ORNF006", "production_year", _YEAR),
    ("", "avi_society_code", rules.NUMERIC),
)
CWR3.field_edits(
    "FTV",
    ("FTVF001", "intended_purpose", one_of(_SCREEN_PURPOSES, required=True)),
    ("FTVF005", "production_title", rules.ENTERED),
    ("FTVF006", "production_title", CHARACTERS),
    ("FTVF007", "episode_title", CHARACTERS),
    ("FTVF003", "production_year", _YEAR),
    ("", "avi_society_code", rules.NUMERIC),
)
CWR3.field_edits("INS", ("", "number_of_voices", rules.NUMERIC))
CWR3.field_edits(
    "IND",
    ("INDF001", "instrument_code", listed("instrument", required=True)),
    ("INDF002", "number_of_players", rules.NUMERIC),
)
CWR3.field_edits(
    "XRF",
    ("XRFF001", "organisation_code", ORGANISATION),
    ("XRFF002", "identifier_type", one_of("WRP", required=True)),
    ("XRFF003", "validity", one_of("YNU", required=True)),
)

for _row in (
    ("NPRF005", "NPRF003", "NPR"),
    ("INDR001", "INDR001", "IND"),
    ("RECF001", "RECF001", "REC"),
    ("RECF001", "NRCF001", "NRC"),
    ("RECF018", "RECF007", "REC"),
    ("RECF018", "NRCF005", "NRC"),
    ("ORNF004", "ORNF002", "ORN"),
    ("ORNF010", "ORNF008", "ORN"),
    ("ORNF013", "ORNF011", "ORN"),
    ("ORNF014", "ORNF005", "ORN"),
    ("ORNF014", "FTVF002", "FTV"),
    ("ORNF015", "ORNF012", "ORN"),
    ("ORNF015", "FTVF008", "FTV"),
):
    CWR3.same_as(*_row)


def _id_stands_for_one_recording(
    edit_id: str, kind: type[cwr.Recording | v30.NativeRecording]
) -> None:
    @CWR3.transaction_edit(
        edit_id,
        WITH_CHAINS,
        having=kind,
        message="Submitter recording id {value} already stands for another recording, {other}.",
        fix="Give each recording an id of its own.",
    )
    def has_one_isrc(work: Transaction) -> Iterator[Breach]:
        isrcs: dict[str, str] = {}
        for record in work.records:
            if isinstance(record, kind) and record.submitter_recording_id and record.isrc:
                other = isrcs.setdefault(record.submitter_recording_id, record.isrc)
                if other != record.isrc:
                    yield Breach(record, "submitter_recording_id", other=other)


_id_stands_for_one_recording("RECF008", cwr.Recording)
_id_stands_for_one_recording("NRCF006", v30.NativeRecording)


@CWR3.transaction_edit(
    "INSR001",
    WORKS,
    having=cwr.InstrumentationSummary,
    message="The INS has no standard instrumentation, description or IND; it must have one.",
    fix="Fill one in, or list the instruments on IND records.",
)
def instrumentation_says_something(work: Transaction) -> Iterator[Breach]:
    for record, following in zip(work.records, [*work.records[1:], None], strict=True):
        if isinstance(record, cwr.InstrumentationSummary):
            is_itemised = isinstance(following, cwr.InstrumentationDetail)
            if not (record.standard_instrumentation or record.description or is_itemised):
                yield Breach(record, "standard_instrumentation")
