"""The records that open a transaction, or a part of an ACK, and MSG."""

from ingest.formats.cwr.fields import day, lookup, number, text, time
from ingest.formats.cwr.layout import TransactionRecord, layout
from ingest.formats.cwr.records import acknowledgements, works
from ingest.formats.cwr.versions import V30


@layout("WRK", version=V30)
class WorkHeader(works.WorkHeader):
    """Registers a work, or revises it."""

    title: str = text(20, 60)
    language_code: str = lookup(80, 2, "language")
    submitter_work_number: str = text(82, 14)
    iswc: str = text(96, 11)
    copyright_date: str = day(107)
    copyright_number: str = text(115, 12)
    distribution_category: str = lookup(127, 3, "distribution_category")
    duration: str = time(130)
    recorded_indicator: str = text(136, 1)
    text_music_relationship: str = lookup(137, 3, "text_music_relationship")
    composite_type: str = lookup(140, 3, "composite_type")
    version_type: str = lookup(143, 3, "version_type")
    excerpt_type: str = lookup(146, 3, "excerpt_type")
    music_arrangement: str = lookup(149, 3, "music_arrangement")
    lyric_adaptation: str = lookup(152, 3, "lyric_adaptation")
    grand_rights_indicator: str = text(155, 1)
    component_count: int = number(156, 3)
    printed_edition_date: str = day(159)
    exceptional_clause: str = text(167, 1)
    opus_number: str = text(168, 25)
    catalogue_number: str = text(193, 25)
    priority_flag: str = text(218, 1)


@layout("EXC", version=V30)
class ExistingWork(works.WorkHeader):
    """The work that an ACK reports a conflict with."""

    title: str = text(20, 60)
    language_code: str = lookup(80, 2, "language")
    submitter_work_number: str = text(82, 14)
    iswc: str = text(96, 11)
    copyright_date: str = day(107)
    copyright_number: str = text(115, 12)
    distribution_category: str = lookup(127, 3, "distribution_category")
    duration: str = time(130)
    recorded_indicator: str = text(136, 1)
    text_music_relationship: str = lookup(137, 3, "text_music_relationship")
    composite_type: str = lookup(140, 3, "composite_type")
    version_type: str = lookup(143, 3, "version_type")
    excerpt_type: str = lookup(146, 3, "excerpt_type")
    music_arrangement: str = lookup(149, 3, "music_arrangement")
    lyric_adaptation: str = lookup(152, 3, "lyric_adaptation")
    grand_rights_indicator: str = text(155, 1)
    component_count: int = number(156, 3)
    printed_edition_date: str = day(159)
    opus_number: str = text(167, 25)
    catalogue_number: str = text(192, 25)


@layout("DRW", version=V30)
class Retraction(works.WorkHeader):
    """Withdraws a claim."""

    title: str = text(20, 60)
    language_code: str = lookup(80, 2, "language")
    submitter_work_number: str = text(82, 14)
    iswc: str = text(96, 11)
    retraction_reason: str = lookup(107, 2, "retraction_reason")


@layout("ISR", version=V30)
class IswcRequest(works.WorkHeader):
    """Asks for an ISWC."""

    title: str = text(20, 60)
    language_code: str = lookup(80, 2, "language")
    submitter_work_number: str = text(82, 14)
    iswc: str = text(96, 11)
    iswc_preferred_indicator: str = lookup(107, 1, "iswc_preferred_indicator")


@layout("LIC", version=V30)
class Licence(works.WorkHeader):
    """Reports a licensed use."""

    title: str = text(20, 60)
    submitter_work_number: str = text(80, 14)
    iswc: str = text(94, 11)


@layout("ISA", version=V30)
class IswcAnswer(TransactionRecord):
    """Gives an ISWC."""

    creation_date: str = day(20)
    creation_time: str = time(28)
    original_group_id: int = number(34, 5)
    original_transaction_sequence: int = number(39, 8)
    original_transaction_type: str = lookup(47, 3, "transaction_type_v3")
    creation_title: str = text(50, 60)
    language_code: str = lookup(110, 2, "language")
    submitter_work_number: str = text(112, 14)
    processing_date: str = day(126)
    iswc: str = text(134, 11)
    iswc_preferred_indicator: str = lookup(145, 1, "iswc_preferred_indicator")
    transaction_status: str = lookup(146, 2, "transaction_status_v3")


@layout("ACK", version=V30)
class Acknowledgement(acknowledgements.Acknowledgement):
    """Answers a transaction."""

    creation_date: str = day(20)
    creation_time: str = time(28)
    original_group_id: int = number(34, 5)
    original_transaction_sequence: int = number(39, 8)
    original_transaction_type: str = lookup(47, 3, "transaction_type_v3")
    creation_title: str = text(50, 60)
    submitter_creation_number: str = text(110, 20)
    recipient_creation_number: str = text(130, 20)
    temporary_creation_number: str = text(150, 20)
    processing_date: str = day(170)
    transaction_status: str = lookup(178, 2, "transaction_status_v3")
    original_file_name: str = text(180, 27)


@layout("MSG", version=V30)
class Message(acknowledgements.Message):
    """One failed edit."""

    message_type: str = lookup(20, 1, "message_type")
    original_record_sequence: int = number(21, 8)
    original_record_type: str = lookup(29, 3, "record_type_v3")
    message_level: str = lookup(32, 1, "message_level")
    validation_number: str = text(33, 3)
    message_text: str = text(36, 150)
