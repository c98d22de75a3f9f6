"""One line of each record type, valid unless told otherwise."""

from zlib import crc32

from ingest.formats.cwr.records import LAYOUTS
from ingest.formats.cwr.versions import V22, V30
from works.domain.identifiers import ipi_name_number_from

CREATED = {"creation_date": "20240301", "creation_time": "101500"}


def ipi_of(name):
    """A valid IPI name number that is the same for the same name, and fits a header's sender id."""
    return ipi_name_number_from(f"00{1_000_000 + crc32(name.encode()) % 9_000_000}")


def party_number_of(name):
    return f"N{crc32(name.encode()):08X}"


_WORLD = {"inclusion_indicator": "I", "tis_code": "2136"}
_REQUIRED = {
    "NWR REV ISW EXC WRK": {
        "title": "PAPER LANTERNS",
        "submitter_work_number": "W1",
        "distribution_category": "POP",
        "recorded_indicator": "U",
        "version_type": "ORI",
    },
    "AGR": {
        "submitter_agreement_number": "A1",
        "agreement_type": "OG",
        "start_date": "20200101",
        "prior_royalty_status": "N",
        "post_term_status": "N",
        "number_of_works": 1,
    },
    "ACK": CREATED
    | {"original_group_id": 1, "processing_date": "20240302", "transaction_status": "AS"},
    "MSG": {
        "message_type": "F",
        "original_record_type": "NWR",
        "message_level": "F",
        "validation_number": "004",
        "message_text": "THE ISWC WAS DROPPED",
    },
    "TER SPT OPT SWT OWT": _WORLD,
    "IPA": {
        "agreement_role": "AS",
        "party_number": "N1",
        "last_name": "FENNEL",
        "pr_society": "052",
    },
    "SPU OPU": {"publisher_sequence": 1, "name": "BRAMBLE SONGS", "publisher_type": "E"},
    "SWR OWR": {"last_name": "FENNEL", "designation": "CA"},
    "NPA NPN NPR NOW": {"name": "Brindille"},
    "NWN PER": {"last_name": "THISTLE"},
    "ALT NAT": {"title": "LANTERNS OF PAPER", "title_type": "AT"},
    "EWT VER NET NVT NCT OWK NOT": {"title": "THE LANTERN SUITE"},
    "COM": {"title": "FIRST LANTERN", "writer_1_last_name": "SORREL"},
    "REC NRC": {"release_date": "20230915"},
    "ORN FTV": {"intended_purpose": "COM", "production_title": "SOAP FOR OTTERS"},
    "INS": {"number_of_voices": 2},
    "IND": {"instrument_code": "PIA", "number_of_players": 1},
    "ARI": {"society_code": "052", "work_number": "S77", "type_of_right": "ALL"},
    "DRW": {"retraction_reason": "RQ"},
    "ISA": CREATED
    | {
        "original_transaction_type": "ISR",
        "creation_title": "PAPER LANTERNS",
        "submitter_work_number": "W1",
        "iswc": "T1234567894",
        "iswc_preferred_indicator": "P",
        "transaction_status": "FA",
    },
    "WRI": {"party_number": "N1", "last_name": "FENNEL", "designation": "CA"},
    "XRF": {
        "organisation_code": "052",
        "identifier": "S77",
        "identifier_type": "W",
        "validity": "Y",
    },
}
REQUIRED = {kind: values for kinds, values in _REQUIRED.items() for kind in kinds.split()}
_REQUIRED_IN_30 = {
    **{kind: {"unknown_indicator": "N"} for kind in ("SPU", "OPU", "SWR", "OWR")},
    "MSG": {"original_record_type": "WRK"},
    "INS": {"description": "TWO OTTERS"},
}


def required(record_type, version):
    return REQUIRED.get(record_type, {}) | (_REQUIRED_IN_30 if version == V30 else {}).get(
        record_type, {}
    )


def with_fields(text, version=V22, /, **values):
    """The line with these fields written over. Those that the version lacks are left out."""
    for name, value in values.items():
        field = LAYOUTS[max(version, V22)][text[:3]].fields[name]
        written = f"{value:0{field.size}d}" if isinstance(value, int) else value.ljust(field.size)
        if len(written) > field.size:
            raise ValueError(f"{value!r} is too long for {text[:3]} {name}.")
        if field.since <= version:
            text = text.ljust(field.span.stop)
            text = text[: field.start - 1] + written + text[field.span.stop :]
    return text


def line_of(record_type, version=V22, /, **values):
    layout = LAYOUTS[version][record_type]
    zeros = {name: 0 for name, field in layout.fields.items() if field.zero_filled}
    values = zeros | required(record_type, version) | values
    return with_fields(record_type.ljust(layout.length), version, **values)


def index_of(wanted, record_types):
    """Where a record stands: "SPU" is the first SPU, and "SPU#2" the second."""
    record_type, _, nth = wanted.partition("#")
    return [n for n, each in enumerate(record_types) if each == record_type][int(nth or 1) - 1]
