"""What the editor shows of a work: for each kind of row, its inputs and the lists inside it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, NamedTuple

from django import forms

from cwrportal.portal.agreements.fields import (
    ByName,
    Day,
    IpiNameNumber,
    Percentage,
    society_names,
    territory_names,
)
from cwrportal.portal.editor.fields import (
    Choice,
    Count,
    Duration,
    Ean,
    Identifier,
    InPieces,
    Iswc,
    Reference,
    Text,
    Tick,
    listed,
)
from works.domain import work as domain
from works.domain.territories import WORLD


class Input(NamedTuple):
    name: str
    label: str  # Blank for one that is hidden.
    field: forms.Field = Text()
    width: int = 4  # Of twelve.
    example: str = ""
    suggests: str = ""  # What its autocomplete looks for.


@dataclass(frozen=True)
class Part:
    noun: str
    new: Callable[[], Any]
    inputs: tuple[Input, ...]
    more: tuple[Input, ...] = ()  # Folded away.
    lists: Mapping[str, "Part"] = field(default_factory=dict)

    @property
    def all_inputs(self) -> tuple[Input, ...]:
        return (*self.inputs, *self.more)


OTHER_PUBLISHERS = "other_publishers"  # No field of a writer: the names in its links.
_NAME, _NUMBER, _YES_OR_NO = Text(160), Text(14), Choice({"Y": "Yes", "N": "No"})
_IPI, _SHARE = IpiNameNumber(required=False), Percentage("")
_SOCIETY = ByName(society_names(), "society")
_LANGUAGE = Input("language_code", "Language", listed("language"), 3)
_RIGHTS = {"pr": "Performing", "mr": "Mechanical", "sr": "Sync"}
_PR_SOCIETY, *_OTHER_SOCIETIES = (
    Input(f"{code}_society", f"{right} society", _SOCIETY) for code, right in _RIGHTS.items()
)
_OWNS = [Input(f"{code}_share", f"{right} %", _SHARE) for code, right in _RIGHTS.items()]
_IPI_NAME = Input("ipi_name_number", "IPI name number", _IPI)
_IPI_BASE = Input("ipi_base_number", "IPI base number", Reference(13))
_CONTROLLED = Input("controlled", "Controlled by us", Tick())
_UNKNOWN = Input("unknown_indicator", "Name not known", Tick("Y", ""))
_PARTY_NUMBER = Input("party_number", "", Text(40))
_AGREEMENT_NUMBERS = (
    Input("submitter_agreement_number", "Your agreement number", _NUMBER),
    Input("society_agreement_number", "Society's agreement number", _NUMBER),
)

TITLE = Part(
    "Other title",
    partial(domain.Title, title=""),
    (
        Input("title", "Other title", width=5),
        Input("title_type", "Kind", listed("title_type", None, without="OT")),
        _LANGUAGE,
    ),
)
_TERRITORY = (
    Input("inclusion_indicator", "Collects", Choice({"I": "In", "E": "Not in"}, None), 2),
    Input("tis_code", "Country or region", ByName(territory_names(), "territory")),
    *(each._replace(width=2) for each in _OWNS),
)
_CHANGES = Input("shares_change", "Shares differ from ownership", Tick("Y", ""), 6)
_A_TERRITORY = partial(domain.TerritoryShare, tis_code=WORLD)
LINK = Part(
    "Publisher of the writer",
    partial(domain.PublisherLink, publisher_sequence=1),
    (
        Input("publisher_sequence", "Published by chain", Count()),
        *_AGREEMENT_NUMBERS,
        Input("agreement_type", "", Text(2)),
    ),
)
_WRITER = (
    Input("first_name", "First names", _NAME, suggests="writers"),
    Input("last_name", "Last name", _NAME, suggests="writers"),
    Input("designation", "Role", listed("writer_designation", "Not known")),
)
_MORE_OF_A_WRITER = (
    *_OTHER_SOCIETIES,
    _IPI_BASE,
    Input("work_for_hire", "Work for hire", _YES_OR_NO),
    _UNKNOWN,
    _PARTY_NUMBER,
)
_A_WRITER = partial(domain.Writer, designation="CA")
WRITER = Part(
    "Writer",
    _A_WRITER,
    (
        *(each._replace(width=3) for each in _WRITER[:2]),
        _WRITER[2],
        Input("contribution", "Share %", _SHARE, 2),
        _IPI_NAME,
        _PR_SOCIETY,
        _CONTROLLED,
        Input(OTHER_PUBLISHERS, "Their publisher, if known", width=8, suggests="names"),
    ),
    _MORE_OF_A_WRITER,
)
STATED_WRITER = Part(
    "Writer",
    _A_WRITER,
    (*_WRITER, _IPI_NAME, _PR_SOCIETY, _CONTROLLED, *_OWNS),
    _MORE_OF_A_WRITER,
    {"territories": Part("Territory", _A_TERRITORY, _TERRITORY, (_CHANGES,)), "publishers": LINK},
)
PUBLISHER = Part(
    "Publisher",
    domain.Publisher,
    (
        Input("name", "Publisher", Text(480), 6, suggests="publishers"),
        Input("publisher_type", "Role", listed("publisher_type", None)),
        Input("publisher_sequence", "Chain", Count(), 2),
        _IPI_NAME,
        _PR_SOCIETY,
        _CONTROLLED,
        *_OWNS,
    ),
    (
        *_OTHER_SOCIETIES,
        _IPI_BASE,
        Input("agreement_type", "Agreement", listed("agreement_type")),
        *_AGREEMENT_NUMBERS,
        _UNKNOWN,
        _PARTY_NUMBER,
    ),
    {
        "territories": Part(
            "Territory",
            _A_TERRITORY,
            _TERRITORY,
            (_CHANGES, Input("controlled", "Claimed by us", Tick(), 6)),
        )
    },
)
CITED = Part(
    "Agreement",
    partial(domain.CitedAgreement, submitter_agreement_number=""),
    (Input("submitter_agreement_number", "Agreement number", _NUMBER, 12, suggests="agreements"),),
)
_RELATIONS = {"original": "A version of", "whole": "An excerpt from", "component": "Made with"}


def _related_writer(n: int) -> tuple[Input, ...]:
    return (
        Input(f"writer_{n}_first_name", f"Writer {n}: first names", _NAME),
        Input(f"writer_{n}_last_name", f"Writer {n}: last name", _NAME),
        Input(f"writer_{n}_ipi_name_number", f"Writer {n}: IPI name number", _IPI),
    )


RELATED = Part(
    "Related work",
    partial(domain.RelatedWork, relation="original", title=""),
    (
        Input("relation", "This work is", Choice(_RELATIONS, None)),
        Input("title", "Its title", width=8),
        *_related_writer(1),
    ),
    (
        *_related_writer(2),
        Input("iswc", "ISWC", Iswc()),
        Input("submitter_work_number", "Your number for it", _NUMBER),
    ),
)
RECORDING = Part(
    "Recording",
    domain.Recording,
    (
        Input("recording_title", "Recording title", width=6),
        Input("display_artist", "Artist", width=6),
        Input("isrc", "ISRC", Identifier(), example="ZZ-ABC-25-00001"),
        Input("release_duration", "Duration", Duration(), example="m:ss"),
        Input("release_date", "Released", Day("")),
    ),
    (
        Input("version_title", "Version"),
        Input("record_label", "Label"),
        Input("submitter_recording_id", "Your recording number", Reference(14)),
        Input("album_title", "Album"),
        Input("album_label", "Album's label"),
        Input("release_catalogue_number", "Catalogue number"),
        Input("ean", "EAN or UPC", Ean(), 6),
        Input("media_type", "Medium", listed("media_type"), 6),
        Input("recording_format", "Format", listed("recording_format"), 6),
        Input("recording_technique", "Technique", listed("recording_technique"), 6),
    ),
)
PERFORMER = Part(
    "Performer",
    domain.Performer,
    (
        Input("last_name", "Last name or group", _NAME),
        Input("first_name", "First names", _NAME),
        _IPI_NAME,
    ),
)
_ISAN = {
    "isan_root": 12,
    "isan_episode": 4,
    "isan_check_1": 1,
    "isan_version": 8,
    "isan_check_2": 1,
}
_EIDR = {"eidr_root": 20, "eidr_check": 1}
ORIGIN = Part(
    "Origin",
    partial(domain.Origin, intended_purpose="FIL"),
    (
        Input("intended_purpose", "Written for", listed("intended_purpose", None)),
        Input("production_title", "Production", width=6),
        Input("production_year", "Year", Count(), 2),
    ),
    (
        Input("episode_title", "Episode"),
        Input("episode_number", "Episode number"),
        Input("production_number", "Production number"),
        Input("library", "Library"),
        Input("cd_identifier", "Library album"),
        Input("cut_number", "Track", Count()),
        Input("bltvr", "Use of the cue", listed("bltvr")),
        Input("isan_root", "ISAN", InPieces(_ISAN, (17, 26), "0000-0000-D07A-0090-Q")),
        Input("eidr_root", "EIDR", InPieces(_EIDR, (21,), "10.5240/7791-8534-2C23-9030-8610-5")),
    ),
)
INSTRUMENTATION = Part(
    "Instrumentation",
    domain.Instrumentation,
    (
        Input("standard_instrumentation", "Ensemble", listed("standard_instrumentation"), 5),
        Input("description", "Or in your own words", width=5),
        Input("number_of_voices", "Parts", Count(), 2),
    ),
)
ABOUT = (
    Input("title", "Title", width=12),
    _LANGUAGE,
    Input("duration", "Duration", Duration(), 2, "m:ss"),
    Input("iswc", "ISWC", Iswc(), 4, "If it has one"),
    Input("submitter_work_number", "Work number", Reference(14), 3, "Automatic"),
)
VERSION = (
    Input("version_type", "Version", listed("version_type", None)),
    Input("music_arrangement", "Its music", listed("music_arrangement")),
    Input("lyric_adaptation", "Its lyrics", listed("lyric_adaptation")),
    Input("excerpt_type", "Excerpt", listed("excerpt_type", "No")),
    Input("composite_type", "Composite", listed("composite_type", "No")),
    Input("component_count", "Number of components", Count()),
)
_RECORDED = Choice({"U": "Not known", "Y": "Yes", "N": "No"}, None)
_MORE_OF_A_WORK = (
    Input("distribution_category", "Category", listed("distribution_category", None)),
    Input("work_type", "Genre", listed("work_type")),
    Input("text_music_relationship", "Text and music", listed("text_music_relationship")),
    Input("recorded_indicator", "Recorded", _RECORDED),
    Input("grand_rights_indicator", "For the stage (grand rights)", _YES_OR_NO),
    Input("priority_flag", "Urgent", _YES_OR_NO),
    Input("copyright_date", "Copyright date", Day("")),
    Input("opus_number", "Opus number"),
    Input("catalogue_number", "Catalogue number"),
)


@cache
def work_part(*, derived: bool) -> Part:
    parties = (
        {"writers": WRITER, "cited_agreements": CITED}
        if derived
        else {"writers": STATED_WRITER, "publishers": PUBLISHER}
    )
    lists = {
        "other_titles": TITLE,
        **parties,
        "related_works": RELATED,
        "recordings": RECORDING,
        "performers": PERFORMER,
        "origins": ORIGIN,
        "instrumentations": INSTRUMENTATION,
    }
    new = partial(domain.Work, title="", submitter_work_number="")
    return Part("Work", new, (*ABOUT, *VERSION), _MORE_OF_A_WORK, lists)
