"""The one work type. Every format reads into it and writes from it.

Codes are CISAC's, as text, and blank when not given. Durations are seconds.
"""

from dataclasses import dataclass, field
from datetime import date

from works.domain.names import Identity
from works.domain.shares import Share, Shares


@dataclass(slots=True, kw_only=True)
class NativeName:
    """A name in its own script."""

    name: str
    first_name: str = ""
    language_code: str = ""
    script_code: str = ""


@dataclass(slots=True, kw_only=True)
class Title:
    title: str
    title_type: str = "AT"
    language_code: str = ""
    native: bool = False  # In its own script (NAT) rather than CISAC's characters (ALT).
    script_code: str = ""


@dataclass(slots=True, kw_only=True)
class TerritoryShare:
    """What a party collects in a territory, or a territory that it leaves out."""

    tis_code: str
    inclusion_indicator: str = "I"
    pr_share: Share = 0
    mr_share: Share = 0
    sr_share: Share = 0
    shares_change: str = ""
    controlled: bool = True
    recipient_code: str = ""  # The one society that this is stated for. Blank: everyone.
    # CWR 3.0 lets the rest vary by territory. Each is blank where the party's own applies.
    pr_society: str = ""
    mr_society: str = ""
    sr_society: str = ""
    special_agreements_indicator: str = ""
    first_recording_refusal: str = ""
    agreement_type: str = ""
    submitter_agreement_number: str = ""
    society_agreement_number: str = ""


@dataclass(slots=True, kw_only=True)
class Shareholder:
    """What publishers, writers and the parties to an agreement have in common."""

    party_number: str = ""
    ipi_name_number: str = ""
    ipi_base_number: str = ""
    pr_society: str = ""
    pr_share: Share = 0
    mr_society: str = ""
    mr_share: Share = 0
    sr_society: str = ""
    sr_share: Share = 0
    native_name: NativeName | None = None

    @property
    def shares(self) -> Shares:
        return self.pr_share, self.mr_share, self.sr_share


@dataclass(slots=True, kw_only=True)
class InterestedParty(Shareholder):
    """A publisher or writer of a work. Its own shares are ownership; collection is by territory."""

    controlled: bool = True
    unknown_indicator: str = ""
    tax_id: str = ""
    first_recording_refusal: str = ""
    usa_license_indicator: str = ""
    territories: list[TerritoryShare] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class Publisher(InterestedParty):
    name: str = ""
    publisher_sequence: int = 1  # Publishers with the same number are one chain of title.
    publisher_type: str = "E"
    special_agreements_indicator: str = ""
    agreement_type: str = ""
    submitter_agreement_number: str = ""
    society_agreement_number: str = ""
    international_agreement_code: str = ""

    @property
    def identity(self) -> Identity:
        return Identity(self.name, "", self.ipi_name_number, self.ipi_base_number)


@dataclass(slots=True, kw_only=True)
class PublisherLink:
    """Ties a writer to the original publisher of a chain."""

    publisher_sequence: int
    publisher_party_number: str = ""
    publisher_name: str = ""
    submitter_agreement_number: str = ""
    society_agreement_number: str = ""
    agreement_type: str = ""
    recipient_code: str = ""  # The society whose agreement number this is. Blank: everyone.


@dataclass(slots=True, kw_only=True)
class Writer(InterestedParty):
    last_name: str = ""
    first_name: str = ""
    designation: str = ""
    reversionary_indicator: str = ""
    work_for_hire: str = ""
    personal_number: str = ""
    contribution: Share = 0  # Of the whole work, before any is assigned. No CWR version holds it.
    publishers: list[PublisherLink] = field(default_factory=list)

    @property
    def identity(self) -> Identity:
        return Identity(self.last_name, self.first_name, self.ipi_name_number, self.ipi_base_number)


@dataclass(slots=True, kw_only=True)
class RelatedWork:
    """The whole of an excerpt, the original of a version, or a component of a composite."""

    relation: str  # "whole", "original" or "component"
    title: str
    iswc: str = ""
    language_code: str = ""
    submitter_work_number: str = ""
    source: str = ""
    duration: int = 0
    writer_1_last_name: str = ""
    writer_1_first_name: str = ""
    writer_1_ipi_name_number: str = ""
    writer_1_ipi_base_number: str = ""
    writer_2_last_name: str = ""
    writer_2_first_name: str = ""
    writer_2_ipi_name_number: str = ""
    writer_2_ipi_base_number: str = ""
    opus_number: str = ""
    catalogue_number: str = ""
    native_title: Title | None = None
    further_native_titles: list[Title] = field(default_factory=list)
    native_writers: list["NativeWriter"] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class NativeWriter(NativeName):
    writer_position: str = ""


@dataclass(slots=True, kw_only=True)
class Performer:
    last_name: str = ""
    first_name: str = ""
    ipi_name_number: str = ""
    ipi_base_number: str = ""
    native: bool = False
    language_code: str = ""
    performance_language: str = ""
    performance_dialect: str = ""
    isni: str = ""
    script_code: str = ""


@dataclass(slots=True, kw_only=True)
class Recording:
    recording_title: str = ""
    version_title: str = ""
    display_artist: str = ""
    record_label: str = ""
    isrc: str = ""
    isrc_validity: str = ""
    submitter_recording_id: str = ""
    release_date: date | None = None
    release_duration: int = 0
    album_title: str = ""
    album_label: str = ""
    release_catalogue_number: str = ""
    ean: str = ""
    recording_format: str = ""
    recording_technique: str = ""
    media_type: str = ""
    ipi_name_number: str = ""  # The display artist's, as is the ISNI.
    isni: str = ""
    native: bool = False  # In its own script (NRC).
    language_code: str = ""
    script_code: str = ""


@dataclass(slots=True, kw_only=True)
class Origin:
    """A production or library that a work was written for, or a production that uses it."""

    intended_purpose: str
    production_title: str = ""
    production_number: str = ""
    production_year: int = 0
    episode_title: str = ""
    episode_number: str = ""
    library: str = ""
    cd_identifier: str = ""
    cut_number: int = 0
    bltvr: str = ""
    avi_society_code: int = 0
    audio_visual_number: str = ""
    isan_root: str = ""
    isan_episode: str = ""
    isan_check_1: str = ""
    isan_version: str = ""
    isan_check_2: str = ""
    eidr_root: str = ""
    eidr_check: str = ""
    version_name: str = ""


@dataclass(slots=True, kw_only=True)
class Instrument:
    instrument_code: str
    number_of_players: int = 0


@dataclass(slots=True, kw_only=True)
class Instrumentation:
    number_of_voices: int = 0
    standard_instrumentation: str = ""
    description: str = ""
    instruments: list[Instrument] = field(default_factory=list)


@dataclass(slots=True, kw_only=True)
class Remark:
    """A note to a society, or that society's number for the work."""

    society_code: str
    type_of_right: str
    work_number: str = ""
    subject_code: str = ""
    note: str = ""


@dataclass(slots=True, kw_only=True)
class CrossReference:
    organisation_code: str
    identifier: str
    identifier_type: str
    validity: str


@dataclass(slots=True, kw_only=True)
class CitedAgreement:
    """An agreement for listed works (OS, PS) that lists this one. Only derived chains need it."""

    submitter_agreement_number: str


@dataclass(slots=True, kw_only=True)
class IswcAnswer:
    """Which request for an ISWC is answered, and how (ISA). The creation is that of its file."""

    transaction_status: str = "FA"
    processing_date: date | None = None
    creation_date: date | None = None
    creation_time: str = ""
    original_group_id: int = 0
    original_transaction_sequence: int = 0
    original_transaction_type: str = "ISR"


@dataclass(slots=True, kw_only=True)
class Work:
    """One submitter's statement of a composition."""

    title: str
    submitter_work_number: str
    language_code: str = ""
    iswc: str = ""
    distribution_category: str = "POP"
    duration: int = 0
    recorded_indicator: str = "U"
    text_music_relationship: str = ""
    version_type: str = "ORI"
    music_arrangement: str = ""
    lyric_adaptation: str = ""
    excerpt_type: str = ""
    composite_type: str = ""
    component_count: int = 0
    work_type: str = ""
    grand_rights_indicator: str = ""
    exceptional_clause: str = ""
    priority_flag: str = ""
    copyright_date: date | None = None
    copyright_number: str = ""
    printed_edition_date: date | None = None
    opus_number: str = ""
    catalogue_number: str = ""
    contact_name: str = ""
    contact_id: str = ""
    chains_are_derived: bool = False  # From contributions and agreements; else they are as stated.
    states_ownership: bool = True  # CWR 3.0 has collection shares only.
    retraction_reason: str = ""  # Why the claim is withdrawn (DRW).
    iswc_preferred_indicator: str = ""
    iswc_answer: IswcAnswer | None = None
    publishers: list[Publisher] = field(default_factory=list)
    writers: list[Writer] = field(default_factory=list)
    other_titles: list[Title] = field(default_factory=list)
    related_works: list[RelatedWork] = field(default_factory=list)
    performers: list[Performer] = field(default_factory=list)
    recordings: list[Recording] = field(default_factory=list)
    origins: list[Origin] = field(default_factory=list)
    productions: list[Origin] = field(default_factory=list)  # That use it (FTV).
    instrumentations: list[Instrumentation] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    cross_references: list[CrossReference] = field(default_factory=list)
    cited_agreements: list[CitedAgreement] = field(default_factory=list)

    @property
    def parties(self) -> list[Publisher | Writer]:
        return [*self.publishers, *self.writers]

    @property
    def titles(self) -> list[str]:
        return [self.title, *(other.title for other in self.other_titles)]
