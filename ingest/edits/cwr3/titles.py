"""Edits on other titles (ALT, NAT) and on related works (OWK, NOT, NOW)."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.cwr2.titles import OTHER_TYPES
from ingest.edits.cwr3.common import CHARACTERS, SCRIPT, WITH_CHAINS, WORKS
from ingest.edits.registry import CWR3, Breach
from ingest.edits.rules import listed, one_of
from ingest.formats.cwr.records import SourceWork
from ingest.formats.cwr.transaction import Transaction

CWR3.field_edits(
    "ALT",
    ("ALTF001", "title", rules.ENTERED),
    ("ALTF004", "title", CHARACTERS),
    ("ALTF002", "title_type", one_of(OTHER_TYPES, required=True)),
    ("ALTF003", "language_code", rules.LANGUAGE),
)
CWR3.field_edits(
    "NAT",
    ("NATF001", "title", rules.ENTERED),
    ("NATF002", "title_type", listed("title_type", required=True)),
    ("NATF003", "language_code", rules.LANGUAGE),
    ("NATF004", "script_code", SCRIPT),
)
CWR3.field_edits(
    "OWK",
    ("OWKF001", "title", rules.ENTERED),
    ("OWKF009", "title", CHARACTERS),
    ("OWKF002", "iswc", rules.ISWC),
    ("", "duration", rules.DURATION),
    ("OWKF003", "language_code", rules.LANGUAGE),
    ("OWKF010", "writer_1_last_name", CHARACTERS),
    ("OWKF011", "writer_1_first_name", CHARACTERS),
    ("OWKF004", "writer_1_ipi_name_number", rules.IPI_NAME_NUMBER),
    ("OWKF006", "writer_1_ipi_base_number", rules.IPI_BASE_NUMBER),
    ("OWKF012", "writer_2_last_name", CHARACTERS),
    ("OWKF013", "writer_2_first_name", CHARACTERS),
    ("OWKF005", "writer_2_ipi_name_number", rules.IPI_NAME_NUMBER),
    ("OWKF007", "writer_2_ipi_base_number", rules.IPI_BASE_NUMBER),
)
CWR3.field_edits(
    "NOT",
    ("NOTF001", "title", rules.ENTERED),
    ("NOTF002", "language_code", rules.LANGUAGE),
    ("NOTF003", "script_code", SCRIPT),
)
CWR3.field_edits(
    "NOW",
    ("NOWF001", "name", rules.ENTERED),
    ("NOWF003", "writer_position", one_of("12")),
    ("NOWF002", "language_code", rules.LANGUAGE),
    ("NOWF004", "script_code", SCRIPT),
)
CWR3.placement_edit("NOTR001", "NOT", after="OWK NOT")
CWR3.placement_edit("NOWR001", "NOW", after="OWK NOT NOW")
CWR3.same_fault("ALTF005", reported_as="ALTF004")
CWR3.same_as("ALTF006", "ALTF006", "ALT")
CWR3.same_as("NATR001", "NATR001", WITH_CHAINS)
CWR3.same_as("VERF008", "OWKF008", "WRK")


@CWR3.transaction_edit(
    "OWKR001",
    WORKS,
    having=SourceWork,
    message="This is a second OWK; an excerpt is taken from one work.",
    fix="Remove it, or leave the excerpt type blank if the work is a composite.",
)
def excerpt_has_one_source(work: Transaction) -> Iterator[Breach]:
    return map(Breach, work.all(SourceWork)[1:] if work.work.excerpt_type else ())
