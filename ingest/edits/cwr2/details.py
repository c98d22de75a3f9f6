"""Edits on performers, recordings, origins, instrumentation, remarks and cross references."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.registry import (
    Breach,
    Place,
    field_edits,
    record_edit,
    same_fault,
    transaction_edit,
)
from ingest.edits.rules import Rule, if_entered, listed, one_of
from ingest.formats.cwr import records as cwr
from ingest.formats.cwr.transaction import Transaction
from works.domain.codes import code_table
from works.domain.identifiers import is_eidr, is_isan
from works.domain.societies import ALL_SOCIETIES, NO_SOCIETY, SOCIETIES


def _is_organisation(code: str) -> bool:
    """Codes that are not numbers may be publishers or services, and ISW and ISR."""
    if code.isdecimal():
        return code in SOCIETIES and code not in (ALL_SOCIETIES, NO_SOCIETY)
    return bool(code)


DIALECT = if_entered(
    lambda code: code.upper() in code_table("dialect"),
    "an ISO 639-2(T) code, such as ENG",
    "Look up the code, or leave it blank.",
)
_YEAR = Rule(
    lambda year: year == 0 or 1800 <= year <= 2199,
    "a year from 1800 to 2199",
    "Correct it, or enter zeros.",
)
ORGANISATION = Rule(
    _is_organisation,
    "a society's code (not 000 or 099), a sender's code, ISW or ISR",
    "Enter the code of whoever issued the identifier.",
)
_ANY_SOCIETY = Rule(
    SOCIETIES.__contains__, rules.SOCIETY.allowed, "Enter the society's code, or 000 for all."
)

field_edits(
    cwr.Performer,
    ("PERF001", "last_name", rules.ENTERED),
    ("PERF004", "last_name", rules.NAME_CHARACTERS),
    ("PERF005", "first_name", rules.NAME_CHARACTERS),
    ("PERF002", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("PERF003", "ipi_base_number", rules.IPI_BASE_NUMBER),
)
field_edits(
    cwr.NativePerformer,
    ("NPRF002", "ipi_name_number", rules.IPI_NAME_NUMBER),
    ("NPRF003", "ipi_base_number", rules.IPI_BASE_NUMBER),
    ("NPRF004", "language_code", rules.LANGUAGE),
    ("NPRF006", "performance_language", rules.LANGUAGE),
    ("NPRF007", "performance_dialect", DIALECT),
)
field_edits(
    cwr.Recording,
    ("RECF002", "release_date", rules.DATE),
    ("RECF003", "release_duration", rules.DURATION),
    ("RECF015", "album_title", rules.TITLE_CHARACTERS),
    ("RECF009", "ean", rules.EAN),
    ("RECF010", "isrc", rules.ISRC),
    ("RECF011", "recording_format", listed("recording_format")),
    ("RECF012", "recording_technique", listed("recording_technique")),
    ("RECF014", "media_type", listed("media_type")),
    ("RECF016", "recording_title", rules.TITLE_CHARACTERS),
    ("RECF017", "version_title", rules.TITLE_CHARACTERS),
)
field_edits(
    cwr.WorkOrigin,
    ("ORNF001", "intended_purpose", listed("intended_purpose", required=True)),
    ("ORNF011", "production_title", rules.TITLE_CHARACTERS),
    ("ORNF005", "cut_number", rules.NUMERIC),
    ("ORNF006", "bltvr", listed("bltvr")),
    ("ORNF012", "episode_title", rules.TITLE_CHARACTERS),
    ("ORNF008", "production_year", _YEAR),
    ("", "avi_society_code", rules.NUMERIC),
)
field_edits(cwr.InstrumentationSummary, ("", "number_of_voices", rules.NUMERIC))
field_edits(
    cwr.InstrumentationDetail,
    ("INDF001", "instrument_code", listed("instrument", required=True)),
    ("INDF002", "number_of_players", rules.NUMERIC),
)
field_edits(
    cwr.AdditionalInformation,
    ("ARIF001", "society_code", _ANY_SOCIETY),
    ("ARIF002", "type_of_right", listed("type_of_right", required=True)),
    ("ARIF003", "subject_code", listed("subject_code")),
)
field_edits(
    cwr.CrossReference,
    ("XRFF001", "organisation_code", ORGANISATION),
    # The edit omits V (video), but the layout defines it.
    ("XRFF002", "identifier_type", listed("identifier_type", required=True)),
    ("XRFF003", "validity", one_of("YNU", required=True)),
)
same_fault("ORNF007", reported_as="ORNF014")


@record_edit(
    "NPRF005",
    cwr.NativePerformer,
    message="The record has no name, performance language or dialect; it must have one of them.",
    fix="Fill one in, or remove the record.",
)
def native_performer_says_something(record: cwr.NativePerformer, _: Place) -> Breach | None:
    if record.name or record.performance_language or record.performance_dialect:
        return None
    return Breach(record, "name")


@record_edit(
    "RECF001",
    cwr.Recording,
    message="The recording has no field entered; it must have at least one.",
    fix="Fill in what you know, or remove the record.",
)
def recording_says_something(record: cwr.Recording, place: Place) -> Breach | None:
    if record.isrc or record.release_date:
        return None
    layout = cwr.LAYOUTS[place.transaction.version][record.record_type]
    names = list(layout.fields)[2:]  # After the prefix.
    return None if any(getattr(record, name) for name in names) else Breach(record)


@record_edit(
    "RECF018",
    cwr.Recording,
    message="ISRC validity is {value}; with an ISRC it must be Y, N or U.",
    fix="Enter Y if the ISRC is right for this recording.",
)
def isrc_has_a_validity(record: cwr.Recording, _: Place) -> Breach | None:
    if record.isrc and record.isrc_validity not in ("Y", "N", "U"):
        return Breach(record, "isrc_validity")
    return None


@record_edit(
    "ORNF004",
    cwr.WorkOrigin,
    message="CD identifier is blank; library music (LIB) must have one.",
    fix="Enter the library's identifier for the CD.",
)
def library_music_has_a_cd(origin: cwr.WorkOrigin, _: Place) -> Breach | None:
    if origin.intended_purpose == "LIB" and not origin.cd_identifier:
        return Breach(origin, "cd_identifier")
    return None


@record_edit(
    "ORNF010",
    cwr.WorkOrigin,
    message="Production title and library are both blank; one must be entered.",
    fix="Name the production or the library.",
)
def origin_names_its_source(origin: cwr.WorkOrigin, _: Place) -> Breach | None:
    return None if origin.production_title or origin.library else Breach(origin, "production_title")


@record_edit(
    "ORNF013",
    cwr.WorkOrigin,
    message="Production title is blank; music for film (FIL) or television (TEL) must have one.",
    fix="Enter the title of the film or programme.",
)
def screen_music_names_its_production(origin: cwr.WorkOrigin, _: Place) -> Breach | None:
    if origin.intended_purpose in ("FIL", "TEL") and not origin.production_title:
        return Breach(origin, "production_title")
    return None


_ISAN = ("isan_root", "isan_episode", "isan_check_1", "isan_version", "isan_check_2")


@record_edit(
    "ORNF014",
    cwr.WorkOrigin,
    message='V-ISAN is "{found}"; it must be hexadecimal, with correct check characters.',
    fix="Copy it again without hyphens, or leave it blank.",
)
def isan_is_valid(origin: cwr.WorkOrigin, _: Place) -> Breach | None:
    parts = [getattr(origin, name) for name in _ISAN]
    if any(parts) and not is_isan(*parts):
        found = "-".join(filter(None, parts))
        return Breach(origin, "isan_root", defaults=dict.fromkeys(_ISAN, ""), found=found)
    return None


@record_edit(
    "ORNF015",
    cwr.WorkOrigin,
    message="EIDR is {value}; it must be 20 hexadecimal digits and their check character.",
    fix="Copy it again without 10.5240/ or hyphens, or leave it blank.",
)
def eidr_is_valid(origin: cwr.WorkOrigin, _: Place) -> Breach | None:
    if (origin.eidr_root or origin.eidr_check) and not is_eidr(origin.eidr_root, origin.eidr_check):
        return Breach(origin, "eidr_root", defaults={"eidr_root": "", "eidr_check": ""})
    return None


@record_edit(
    "INDR001",
    cwr.InstrumentationDetail,
    message="IND comes after {previous}; it must come straight after INS or IND.",
    fix="Move it to its INS record.",
)
def instrument_follows_its_summary(record: cwr.Record, place: Place) -> Breach | None:
    # NWRT053 and the description of INS allow IND in a work that has no INS.
    previous = place.previous.record_type
    if previous not in ("INS", "IND") and place.transaction.all(cwr.InstrumentationSummary):
        return Breach(record, previous=previous)
    return None


@transaction_edit(
    "INSR007",
    having=cwr.InstrumentationSummary,
    message="Description is {value}; it is not kept beside a standard instrumentation or an IND.",
    fix="Leave it blank.",
)
def description_stands_alone(work: Transaction) -> Iterator[Breach]:
    for record, following in zip(work.records, [*work.records[1:], None], strict=True):
        if isinstance(record, cwr.InstrumentationSummary) and record.description:
            is_itemised = isinstance(following, cwr.InstrumentationDetail)
            if record.standard_instrumentation or is_itemised:
                yield Breach(record, "description")


@record_edit(
    "ARIR001",
    cwr.AdditionalInformation,
    message="Work number and note are both blank; one must be entered.",
    fix="Fill one in, or remove the record.",
)
def remark_says_something(record: cwr.AdditionalInformation, _: Place) -> Breach | None:
    return None if record.work_number or record.note else Breach(record, "work_number")


@record_edit(
    "ARIF003",
    cwr.AdditionalInformation,
    message="Subject code is blank; a note must have one.",
    fix=f"Enter {listed('subject_code').allowed}.",
)
def note_has_a_subject(record: cwr.AdditionalInformation, _: Place) -> Breach | None:
    return Breach(record, "subject_code") if record.note and not record.subject_code else None
