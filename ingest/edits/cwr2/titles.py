"""Edits on other titles (ALT, NAT) and on related works (EWT, VER, COM and their non-Roman records)."""

from collections.abc import Iterator

from ingest.edits import rules
from ingest.edits.registry import (
    Breach,
    Place,
    field_edits,
    placement_edit,
    record_edit,
    transaction_edit,
)
from ingest.edits.rules import listed, one_of
from ingest.edits.wording import problem_with
from ingest.formats.cwr.records import (
    AlternateTitle,
    Component,
    NativeRelatedTitle,
    NativeRelatedWriter,
    NativeTitle,
    SourceWork,
)
from ingest.formats.cwr.transaction import Transaction
from works.domain.alphabets import NATIONAL_TITLE_TYPES
from works.domain.codes import code_table

OTHER_TYPES = [code for code in code_table("title_type") if code != "OT"]

field_edits(
    AlternateTitle,
    ("ALTF001", "title", rules.ENTERED),
    ("ALTF002", "title_type", one_of(OTHER_TYPES, required=True)),
    ("ALTF003", "language_code", rules.LANGUAGE),
)
field_edits(
    NativeTitle,
    ("NATF001", "title", rules.ENTERED),
    ("NATF002", "title_type", listed("title_type", required=True)),
    ("NATF003", "language_code", rules.LANGUAGE),
)
for _record in ("EWT", "VER"):  # Their edits have the same numbers.
    field_edits(
        _record,
        (f"{_record}F001", "title", rules.ENTERED),
        (f"{_record}F009", "title", rules.TITLE_CHARACTERS),
        (f"{_record}F002", "iswc", rules.ISWC),
        (f"{_record}F003", "language_code", rules.LANGUAGE),
        (f"{_record}F010", "writer_1_last_name", rules.NAME_CHARACTERS),
        (f"{_record}F011", "writer_1_first_name", rules.NAME_CHARACTERS),
        (f"{_record}F004", "writer_1_ipi_name_number", rules.IPI_NAME_NUMBER),
        (f"{_record}F006", "writer_1_ipi_base_number", rules.IPI_BASE_NUMBER),
        (f"{_record}F012", "writer_2_last_name", rules.NAME_CHARACTERS),
        (f"{_record}F013", "writer_2_first_name", rules.NAME_CHARACTERS),
        (f"{_record}F005", "writer_2_ipi_name_number", rules.IPI_NAME_NUMBER),
        (f"{_record}F007", "writer_2_ipi_base_number", rules.IPI_BASE_NUMBER),
    )
field_edits(
    Component,
    ("COMF001", "title", rules.ENTERED),
    ("COMF011", "title", rules.TITLE_CHARACTERS),
    ("COMF002", "iswc", rules.ISWC),
    ("COMF003", "duration", rules.DURATION),
    ("COMF004", "writer_1_last_name", rules.ENTERED),
    ("COMF012", "writer_1_last_name", rules.NAME_CHARACTERS),
    ("COMF013", "writer_1_first_name", rules.NAME_CHARACTERS),
    ("COMF005", "writer_1_ipi_name_number", rules.IPI_NAME_NUMBER),
    ("COMF014", "writer_2_last_name", rules.NAME_CHARACTERS),
    ("COMF015", "writer_2_first_name", rules.NAME_CHARACTERS),
    ("COMF006", "writer_2_ipi_name_number", rules.IPI_NAME_NUMBER),
    ("COMF008", "writer_1_ipi_base_number", rules.IPI_BASE_NUMBER),
    ("COMF009", "writer_2_ipi_base_number", rules.IPI_BASE_NUMBER),
)
field_edits(
    NativeRelatedTitle,
    ("NETF001", "title", rules.ENTERED),
    ("NETF002", "language_code", rules.LANGUAGE),
)
field_edits(
    NativeRelatedWriter,
    ("NOWF001", "name", rules.ENTERED),
    ("NOWF002", "language_code", rules.LANGUAGE),
    ("NOWF003", "writer_position", one_of("12")),
)
placement_edit("NETR001", "NET", after="EWT")
placement_edit("NETR002", "NCT", after="COM")  # The grammar's NET under COM is a misprint.
placement_edit("NETR003", "NVT", after="VER")
placement_edit("NOWR001", "NOW", after="EWT VER COM NET NCT NVT NOW")


@record_edit(
    "ALTF004",
    AlternateTitle,
    message="{problem}",
    fix="Write it in plain capitals, or use title type AL for accents and NAT for other scripts.",
)
def title_has_title_characters(record: AlternateTitle, _: Place) -> Breach | None:
    if record.title_type in NATIONAL_TITLE_TYPES or rules.TITLE_CHARACTERS.passes(record.title):
        return None
    return Breach(record, "title", problem=problem_with(record, "title", rules.TITLE_CHARACTERS))


@record_edit(
    "ALTF005",
    AlternateTitle,
    message="{problem}",
    fix="Write it in capitals; other scripts go on a NAT record.",
)
def national_title_has_national_characters(record: AlternateTitle, _: Place) -> Breach | None:
    rule = rules.NATIONAL_TITLE_CHARACTERS
    if record.title_type in NATIONAL_TITLE_TYPES and not rule.passes(record.title):
        return Breach(record, "title", problem=problem_with(record, "title", rule))
    return None


@record_edit(
    "ALTF006",
    AlternateTitle,
    message="Language code is blank; a title of type OL or AL must have one.",
    fix="Enter the title's language.",
)
def national_title_has_a_language(record: AlternateTitle, _: Place) -> Breach | None:
    if record.title_type in NATIONAL_TITLE_TYPES and not record.language_code:
        return Breach(record, "language_code")
    return None


@transaction_edit(
    "NATR001",
    having=NativeTitle,
    message="This is a second NAT of type OT; a work has one original title.",
    fix="Give it another title type, such as AT.",
)
def work_has_one_native_original_title(work: Transaction) -> Iterator[Breach]:
    originals = [title for title in work.all(NativeTitle) if title.title_type == "OT"]
    return (Breach(extra, "title_type") for extra in originals[1:])


def _at_most_one(record_type: str) -> None:
    @transaction_edit(
        f"{record_type}R001",
        having=SourceWork,
        message="This is a second {record}; a work has one at most.",
        fix="Remove it. A work made from several others is a composite, with COM records.",
    )
    def occurs_once(work: Transaction) -> Iterator[Breach]:
        found = [each for each in work.all(SourceWork) if each.record_type == record_type]
        return map(Breach, found[1:])


_at_most_one("EWT")
_at_most_one("VER")


@record_edit(
    "COMR001",
    Component,
    message="The work has no composite type, so it cannot have components.",
    fix="Enter the composite type and component count, or remove the record.",
)
def component_belongs_to_a_composite(record: Component, place: Place) -> Breach | None:
    # As sent, since the loss of a wrong code must not take the components with it.
    return None if place.transaction.header.as_sent("composite_type") else Breach(record)


@record_edit(
    "COMF007",
    Component,
    message="Writer 2 has the first name {value} but no last name.",
    fix="Enter the last name, or leave both blank.",
)
def second_writer_has_a_last_name(record: Component, _: Place) -> Breach | None:
    if record.writer_2_first_name and not record.as_sent("writer_2_last_name"):
        return Breach(record, "writer_2_first_name", defaults={"writer_2_first_name": ""})
    return None
