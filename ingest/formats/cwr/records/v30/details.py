"""The detail records that are not about a work's parties."""

from ingest.formats.cwr.fields import (
    day,
    identifier,
    lookup,
    number,
    society_number,
    text,
    time,
    transmitter,
)
from ingest.formats.cwr.layout import TransactionRecord, layout
from ingest.formats.cwr.records import works
from ingest.formats.cwr.versions import V30


@layout("ALT", version=V30)
class AlternateTitle(works.AlternateTitle):
    """Another title."""

    title: str = text(20, 60)
    title_type: str = lookup(80, 2, "title_type")
    language_code: str = lookup(82, 2, "language")


@layout("NAT", version=V30)
class NativeTitle(works.NativeTitle):
    """A title in its own script."""

    title: str = text(20, 640)
    title_type: str = lookup(660, 2, "title_type")
    language_code: str = lookup(662, 2, "language")
    script_code: str = lookup(664, 4, "script")


@layout("OWK", version=V30)
class SourceWork(works.SourceWork):
    """The whole of an excerpt, the original of a version, or a component."""

    title: str = text(20, 60)
    iswc: str = text(80, 11)
    submitter_work_number: str = text(91, 14)
    opus_number: str = text(105, 25)
    catalogue_number: str = text(130, 25)
    duration: str = time(155)
    language_code: str = lookup(161, 2, "language")
    writer_1_last_name: str = text(163, 45)
    writer_1_first_name: str = text(208, 30)
    writer_1_ipi_name_number: str = identifier(238, 11)
    writer_1_ipi_base_number: str = identifier(249, 13)
    writer_2_last_name: str = text(262, 45)
    writer_2_first_name: str = text(307, 30)
    writer_2_ipi_name_number: str = identifier(337, 11)
    writer_2_ipi_base_number: str = identifier(348, 13)


@layout("NOT", version=V30)
class NativeRelatedTitle(works.NativeRelatedTitle):
    """An OWK's title in its own script."""

    title: str = text(20, 640)
    language_code: str = lookup(660, 2, "language")
    script_code: str = lookup(662, 4, "script")


@layout("NOW", version=V30)
class NativeRelatedWriter(works.NativeRelatedWriter):
    """An OWK's writer in the name's own script."""

    name: str = text(20, 160)
    first_name: str = text(180, 160)
    writer_position: str = identifier(340, 1)
    language_code: str = lookup(341, 2, "language")
    script_code: str = lookup(343, 4, "script")


@layout("PER", version=V30)
class Performer(works.Performer):
    """A performing artist."""

    last_name: str = text(20, 45)
    first_name: str = text(65, 30)
    ipi_name_number: str = identifier(95, 11)
    isni: str = identifier(106, 16)
    performance_language: str = lookup(122, 2, "language")
    performance_dialect: str = lookup(124, 3, "dialect")


@layout("NPR", version=V30)
class NativePerformer(works.NativePerformer):
    """A performing artist in the name's own script."""

    name: str = text(20, 160)
    first_name: str = text(180, 160)
    ipi_name_number: str = identifier(340, 11)
    isni: str = identifier(351, 16)
    performance_language: str = lookup(367, 2, "language")
    performance_dialect: str = lookup(369, 3, "dialect")
    language_code: str = lookup(372, 2, "language")
    script_code: str = lookup(374, 4, "script")


@layout("REC", version=V30)
class Recording(works.Recording):
    """A recording."""

    release_date: str = day(20)
    release_duration: str = time(28)
    isrc: str = text(34, 12)
    recording_title: str = text(46, 60)
    version_title: str = text(106, 60)
    display_artist: str = text(166, 60)
    ipi_name_number: str = identifier(226, 11)
    isni: str = identifier(237, 16)
    record_label: str = text(253, 60)
    isrc_validity: str = lookup(313, 20, "isrc_validity")
    submitter_recording_id: str = text(333, 14)


@layout("NRC", version=V30)
class NativeRecording(TransactionRecord):
    """A recording in its own script."""

    release_date: str = day(20)
    release_duration: str = time(28)
    isrc: str = text(34, 12)
    recording_title: str = text(46, 60)
    version_title: str = text(106, 60)
    display_artist: str = text(166, 60)
    ipi_name_number: str = identifier(226, 11)
    isni: str = identifier(237, 16)
    isrc_validity: str = lookup(253, 20, "isrc_validity")
    submitter_recording_id: str = text(273, 14)
    language_code: str = lookup(287, 2, "language")
    script_code: str = lookup(289, 4, "script")


@layout("ORN", version=V30)
class WorkOrigin(works.WorkOrigin):
    """The production or library that the work was written for."""

    intended_purpose: str = lookup(20, 3, "intended_purpose")
    cd_identifier: str = text(23, 15)
    cut_number: int = number(38, 4)
    library: str = text(42, 60)
    production_title: str = text(102, 60)
    bltvr: str = lookup(162, 1, "bltvr")
    production_number: str = text(163, 12)
    episode_title: str = text(175, 60)
    episode_number: str = text(235, 20)
    production_year: int = number(255, 4)
    avi_society_code: int = society_number(259)
    audio_visual_number: str = text(263, 15)
    isan_root: str = text(278, 12)
    isan_episode: str = text(290, 4)
    isan_check_1: str = text(294, 1)
    isan_version: str = text(295, 8)
    isan_check_2: str = text(303, 1)
    eidr_root: str = text(304, 20)
    eidr_check: str = text(324, 1)
    version_name: str = text(325, 40)


@layout("INS", version=V30)
class InstrumentationSummary(works.InstrumentationSummary):
    """The instrumentation as a whole."""

    number_of_voices: int = number(20, 3)
    standard_instrumentation: str = lookup(23, 3, "standard_instrumentation")
    description: str = text(26, 50)


@layout("IND", version=V30)
class InstrumentationDetail(works.InstrumentationDetail):
    """One instrument."""

    instrument_code: str = lookup(20, 3, "instrument")
    number_of_players: int = number(23, 3)


@layout("FTV", version=V30)
class ScreenUse(TransactionRecord):
    """A use in film or television."""

    intended_purpose: str = lookup(20, 3, "intended_purpose")
    production_title: str = text(23, 60)
    production_number: str = text(83, 12)
    episode_title: str = text(95, 60)
    episode_number: str = text(155, 20)
    production_year: int = number(175, 4)
    avi_society_code: int = society_number(179)
    audio_visual_number: str = text(183, 15)
    isan_root: str = text(198, 12)
    isan_episode: str = text(210, 4)
    isan_check_1: str = text(214, 1)
    isan_version: str = text(215, 8)
    isan_check_2: str = text(223, 1)
    eidr_root: str = text(224, 20)
    eidr_check: str = text(244, 1)
    version_name: str = text(245, 40)


@layout("XRF", version=V30)
class CrossReference(works.CrossReference):
    """Another organisation's identifier."""

    organisation_code: str = transmitter(20)
    identifier: str = text(24, 14)
    identifier_type: str = lookup(38, 1, "identifier_type")
    validity: str = lookup(39, 1, "identifier_validity")
