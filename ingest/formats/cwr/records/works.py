"""A work's header, and the detail records that are not about its parties."""

from ingest.formats.cwr.fields import day, digits, identifier, lookup, number, society, text, time
from ingest.formats.cwr.layout import END, TransactionRecord, layout
from ingest.formats.cwr.versions import V22


@layout("NWR", "REV", "ISW", "EXC")
class WorkHeader(TransactionRecord):
    """CWR 2.2 §4.2."""

    recurs = (136, END)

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
    contact_name: str = text(155, 30)
    contact_id: str = text(185, 10)
    work_type: str = lookup(195, 2, "work_type")
    grand_rights_indicator: str = text(197, 1)
    component_count: int = number(198, 3)
    printed_edition_date: str = day(201)
    exceptional_clause: str = text(209, 1)
    opus_number: str = text(210, 25)
    catalogue_number: str = text(235, 25)
    priority_flag: str = text(260, 1)


@layout("ALT")
class AlternateTitle(TransactionRecord):
    """CWR 2.2 §5.15."""

    title: str = text(20, 60)
    title_type: str = lookup(80, 2, "title_type")
    language_code: str = lookup(82, 2, "language")


@layout("NAT")
class NativeTitle(TransactionRecord):
    """CWR 2.2 §5.16."""

    title: str = text(20, 640)
    title_type: str = lookup(660, 2, "title_type")
    language_code: str = lookup(662, 2, "language")


@layout("EWT", "VER")
class SourceWork(TransactionRecord):
    """CWR 2.2 §5.17 and §5.18."""

    title: str = text(20, 60)
    iswc: str = text(80, 11)
    language_code: str = lookup(91, 2, "language")
    writer_1_last_name: str = text(93, 45)
    writer_1_first_name: str = text(138, 30)
    source: str = text(168, 60)
    writer_1_ipi_name_number: str = identifier(228, 11)
    writer_1_ipi_base_number: str = identifier(239, 13)
    writer_2_last_name: str = text(252, 45)
    writer_2_first_name: str = text(297, 30)
    writer_2_ipi_name_number: str = identifier(327, 11)
    writer_2_ipi_base_number: str = identifier(338, 13)
    submitter_work_number: str = text(351, 14)


@layout("PER")
class Performer(TransactionRecord):
    """CWR 2.2 §5.19."""

    last_name: str = text(20, 45)
    first_name: str = text(65, 30)
    ipi_name_number: str = identifier(95, 11)
    ipi_base_number: str = identifier(106, 13)


@layout("NPR")
class NativePerformer(TransactionRecord):
    """CWR 2.2 §5.20."""

    name: str = text(20, 160)
    first_name: str = text(180, 160)
    ipi_name_number: str = identifier(340, 11)
    ipi_base_number: str = identifier(351, 13)
    language_code: str = lookup(364, 2, "language")
    performance_language: str = lookup(366, 2, "language")
    performance_dialect: str = lookup(368, 3, "dialect")


@layout("REC")
class Recording(TransactionRecord):
    """CWR 2.2 §5.21."""

    release_date: str = day(20)
    release_duration: str = time(88)
    album_title: str = text(99, 60)
    album_label: str = text(159, 60)
    release_catalogue_number: str = text(219, 18)
    ean: str = identifier(237, 13)
    isrc: str = text(250, 12)
    recording_format: str = lookup(262, 1, "recording_format")
    recording_technique: str = lookup(263, 1, "recording_technique")
    media_type: str = lookup(264, 3, "media_type")
    recording_title: str = text(267, 60, since=V22)
    version_title: str = text(327, 60, since=V22)
    display_artist: str = text(387, 60, since=V22)
    record_label: str = text(447, 60, since=V22)
    isrc_validity: str = lookup(507, 20, "isrc_validity", since=V22)
    submitter_recording_id: str = text(527, 14, since=V22)


@layout("ORN")
class WorkOrigin(TransactionRecord):
    """CWR 2.2 §5.22."""

    intended_purpose: str = lookup(20, 3, "intended_purpose")
    production_title: str = text(23, 60)
    cd_identifier: str = text(83, 15)
    cut_number: int = number(98, 4)
    library: str = text(102, 60)
    bltvr: str = lookup(162, 1, "bltvr")
    filler: str = digits(163, 25)
    production_number: str = text(188, 12)
    episode_title: str = text(200, 60)
    episode_number: str = text(260, 20)
    production_year: int = number(280, 4)
    avi_society_code: int = number(284, 3)
    audio_visual_number: str = text(287, 15)
    isan_root: str = text(302, 12, since=V22)
    isan_episode: str = text(314, 4, since=V22)
    isan_check_1: str = text(318, 1, since=V22)
    isan_version: str = text(319, 8, since=V22)
    isan_check_2: str = text(327, 1, since=V22)
    eidr_root: str = text(328, 20, since=V22)
    eidr_check: str = text(348, 1, since=V22)


@layout("INS")
class InstrumentationSummary(TransactionRecord):
    """CWR 2.2 §5.23."""

    number_of_voices: int = number(20, 3)
    standard_instrumentation: str = lookup(23, 3, "standard_instrumentation")
    description: str = text(26, 50)


@layout("IND")
class InstrumentationDetail(TransactionRecord):
    """CWR 2.2 §5.24."""

    instrument_code: str = lookup(20, 3, "instrument")
    number_of_players: int = number(23, 3)


@layout("COM")
class Component(TransactionRecord):
    """CWR 2.2 §5.25."""

    title: str = text(20, 60)
    iswc: str = text(80, 11)
    submitter_work_number: str = text(91, 14)
    duration: str = time(105)
    writer_1_last_name: str = text(111, 45)
    writer_1_first_name: str = text(156, 30)
    writer_1_ipi_name_number: str = identifier(186, 11)
    writer_2_last_name: str = text(197, 45)
    writer_2_first_name: str = text(242, 30)
    writer_2_ipi_name_number: str = identifier(272, 11)
    writer_1_ipi_base_number: str = identifier(283, 13)
    writer_2_ipi_base_number: str = identifier(296, 13)


@layout("NET", "NCT", "NVT")
class NativeRelatedTitle(TransactionRecord):
    """CWR 2.2 §5.27."""

    title: str = text(20, 640)
    language_code: str = lookup(660, 2, "language")


@layout("NOW")
class NativeRelatedWriter(TransactionRecord):
    """CWR 2.2 §5.30."""

    name: str = text(20, 160)
    first_name: str = text(180, 160)
    language_code: str = lookup(340, 2, "language")
    writer_position: str = text(342, 1)


@layout("ARI")
class AdditionalInformation(TransactionRecord):
    """CWR 2.2 §5.31."""

    society_code: str = society(20)
    work_number: str = text(23, 14)
    type_of_right: str = lookup(37, 3, "type_of_right")
    subject_code: str = lookup(40, 2, "subject_code")
    note: str = text(42, 160)


@layout("XRF")
class CrossReference(TransactionRecord):
    """CWR 2.2 §5.32."""

    organisation_code: str = society(20)
    identifier: str = text(23, 14, since=V22)
    identifier_type: str = lookup(37, 1, "identifier_type", since=V22)
    validity: str = text(38, 1, since=V22)
