"""What the editor shows of a work: for each kind of row, its inputs and the lists inside it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any, NamedTuple

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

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
    label: StrOrPromise  # Blank for one that is hidden.
    field: forms.Field = Text()
    width: int = 4  # Of twelve.
    example: StrOrPromise = ""
    suggests: str = ""  # What its autocomplete looks for.


@dataclass(frozen=True)
class Part:
    noun: StrOrPromise
    plural: StrOrPromise
    adding: StrOrPromise  # The button under its list.
    new: Callable[[], Any]
    inputs: tuple[Input, ...]
    more: tuple[Input, ...] = ()  # Folded away.
    lists: Mapping[str, "Part"] = field(default_factory=dict)

    @property
    def all_inputs(self) -> tuple[Input, ...]:
        return (*self.inputs, *self.more)


OTHER_PUBLISHERS = "other_publishers"  # No field of a writer: the names in its links.
_NAME, _NUMBER, _YES_OR_NO = Text(160), Text(14), Choice({"Y": _("Yes"), "N": _("No")})
_IPI, _SHARE = IpiNameNumber(required=False), Percentage("")
_SOCIETY = ByName(society_names(), "society")
_LANGUAGE = Input("language_code", _("Language"), listed("language"), 3)
_PR_SOCIETY = Input("pr_society", _("Performing society"), _SOCIETY)
_OTHER_SOCIETIES = (
    Input("mr_society", _("Mechanical society"), _SOCIETY),
    Input("sr_society", _("Sync society"), _SOCIETY),
)
_OWNS = (
    Input("pr_share", _("Performing %"), _SHARE),
    Input("mr_share", _("Mechanical %"), _SHARE),
    Input("sr_share", _("Sync %"), _SHARE),
)
_IPI_NAME = Input("ipi_name_number", _("IPI name number"), _IPI)
_IPI_BASE = Input("ipi_base_number", _("IPI base number"), Reference(13))
_CONTROLLED = Input("controlled", _("Controlled by us"), Tick())
_UNKNOWN = Input("unknown_indicator", _("Name not known"), Tick("Y", ""))
_PARTY_NUMBER = Input("party_number", "", Text(40))
_AGREEMENT_NUMBERS = (
    Input("submitter_agreement_number", _("Your agreement number"), _NUMBER),
    Input("society_agreement_number", _("Society's agreement number"), _NUMBER),
)

TITLE = Part(
    _("Other title"),
    _("Other titles"),
    _("Add another title"),
    partial(domain.Title, title=""),
    (
        Input("title", _("Other title"), width=5),
        Input("title_type", _("Kind"), listed("title_type", None, without="OT")),
        _LANGUAGE,
    ),
)
_TERRITORY = (
    Input("inclusion_indicator", _("Collects"), Choice({"I": _("In"), "E": _("Not in")}, None), 2),
    Input("tis_code", _("Country or region"), ByName(territory_names(), "territory")),
    *(each._replace(width=2) for each in _OWNS),
)
_CHANGES = Input("shares_change", _("Shares differ from ownership"), Tick("Y", ""), 6)
_A_TERRITORY = partial(domain.TerritoryShare, tis_code=WORLD)
LINK = Part(
    _("Publisher of the writer"),
    _("Publishers"),
    _("Link to a publisher"),
    partial(domain.PublisherLink, publisher_sequence=1),
    (
        Input("publisher_sequence", _("Published by chain"), Count()),
        *_AGREEMENT_NUMBERS,
        Input("agreement_type", "", Text(2)),
    ),
)
_WRITER = (
    Input("first_name", _("First names"), _NAME, suggests="writers"),
    Input("last_name", _("Last name"), _NAME, suggests="writers"),
    Input("designation", _("Role"), listed("writer_designation", _("Not known"))),
)
_MORE_OF_A_WRITER = (
    *_OTHER_SOCIETIES,
    _IPI_BASE,
    Input("work_for_hire", _("Work for hire"), _YES_OR_NO),
    _UNKNOWN,
    _PARTY_NUMBER,
)
_A_WRITER = partial(domain.Writer, designation="CA")
WRITER = Part(
    _("Writer"),
    _("Writers"),
    _("Add a writer"),
    _A_WRITER,
    (
        *(each._replace(width=3) for each in _WRITER[:2]),
        _WRITER[2],
        Input("contribution", _("Share %"), _SHARE, 2),
        _IPI_NAME,
        _PR_SOCIETY,
        _CONTROLLED,
        Input(OTHER_PUBLISHERS, _("Their publisher, if known"), width=8, suggests="names"),
    ),
    _MORE_OF_A_WRITER,
)
STATED_WRITER = Part(
    _("Writer"),
    _("Writers"),
    _("Add a writer"),
    _A_WRITER,
    (*_WRITER, _IPI_NAME, _PR_SOCIETY, _CONTROLLED, *_OWNS),
    _MORE_OF_A_WRITER,
    {
        "territories": Part(
            _("Territory"),
            _("Territories"),
            _("Add a territory"),
            _A_TERRITORY,
            _TERRITORY,
            (_CHANGES,),
        ),
        "publishers": LINK,
    },
)
PUBLISHER = Part(
    _("Publisher"),
    _("Publishers"),
    _("Add a publisher"),
    domain.Publisher,
    (
        Input("name", _("Publisher"), Text(480), 6, suggests="publishers"),
        Input("publisher_type", _("Role"), listed("publisher_type", None)),
        Input("publisher_sequence", _("Chain"), Count(), 2),
        _IPI_NAME,
        _PR_SOCIETY,
        _CONTROLLED,
        *_OWNS,
    ),
    (
        *_OTHER_SOCIETIES,
        _IPI_BASE,
        Input("agreement_type", _("Agreement"), listed("agreement_type")),
        *_AGREEMENT_NUMBERS,
        _UNKNOWN,
        _PARTY_NUMBER,
    ),
    {
        "territories": Part(
            _("Territory"),
            _("Territories"),
            _("Add a territory"),
            _A_TERRITORY,
            _TERRITORY,
            (_CHANGES, Input("controlled", _("Claimed by us"), Tick(), 6)),
        )
    },
)
CITED = Part(
    _("Agreement"),
    _("Cited agreements"),
    _("Cite an agreement"),
    partial(domain.CitedAgreement, submitter_agreement_number=""),
    (
        Input(
            "submitter_agreement_number", _("Agreement number"), _NUMBER, 12, suggests="agreements"
        ),
    ),
)
_RELATIONS = {
    "original": _("A version of"),
    "whole": _("An excerpt from"),
    "component": _("Made with"),
}


def _related_writer(n: int) -> tuple[Input, ...]:
    return (
        Input(f"writer_{n}_first_name", format_lazy(_("Writer {n}: first names"), n=n), _NAME),
        Input(f"writer_{n}_last_name", format_lazy(_("Writer {n}: last name"), n=n), _NAME),
        Input(
            f"writer_{n}_ipi_name_number", format_lazy(_("Writer {n}: IPI name number"), n=n), _IPI
        ),
    )


RELATED = Part(
    _("Related work"),
    _("Related works"),
    _("Add a related work"),
    partial(domain.RelatedWork, relation="original", title=""),
    (
        Input("relation", _("This work is"), Choice(_RELATIONS, None)),
        Input("title", _("Its title"), width=8),
        *_related_writer(1),
    ),
    (
        *_related_writer(2),
        Input("iswc", "ISWC", Iswc()),
        Input("submitter_work_number", _("Your number for it"), _NUMBER),
    ),
)
RECORDING = Part(
    _("Recording"),
    _("Recordings"),
    _("Add a recording"),
    domain.Recording,
    (
        Input("recording_title", _("Recording title"), width=6),
        Input("display_artist", _("Artist"), width=6),
        Input("isrc", "ISRC", Identifier(), example="ZZ-ABC-25-00001"),
        Input("release_duration", _("Duration"), Duration(), example="m:ss"),
        Input("release_date", _("Released"), Day("")),
    ),
    (
        Input("version_title", _("Version")),
        Input("record_label", _("Label")),
        Input("submitter_recording_id", _("Your recording number"), Reference(14)),
        Input("album_title", _("Album")),
        Input("album_label", _("Album's label")),
        Input("release_catalogue_number", _("Catalogue number")),
        Input("ean", _("EAN or UPC"), Ean(), 6),
        Input("media_type", _("Medium"), listed("media_type"), 6),
        Input("recording_format", _("Format"), listed("recording_format"), 6),
        Input("recording_technique", _("Technique"), listed("recording_technique"), 6),
    ),
)
PERFORMER = Part(
    _("Performer"),
    _("Performers"),
    _("Add a performer"),
    domain.Performer,
    (
        Input("last_name", _("Last name or group"), _NAME),
        Input("first_name", _("First names"), _NAME),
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
    _("Origin"),
    _("Origins"),
    _("Add an origin"),
    partial(domain.Origin, intended_purpose="FIL"),
    (
        Input("intended_purpose", _("Written for"), listed("intended_purpose", None)),
        Input("production_title", _("Production"), width=6),
        Input("production_year", _("Year"), Count(), 2),
    ),
    (
        Input("episode_title", _("Episode")),
        Input("episode_number", _("Episode number")),
        Input("production_number", _("Production number")),
        Input("library", _("Library")),
        Input("cd_identifier", _("Library album")),
        Input("cut_number", _("Track"), Count()),
        Input("bltvr", _("Use of the cue"), listed("bltvr")),
        Input("isan_root", "ISAN", InPieces(_ISAN, (17, 26), "0000-0000-D07A-0090-Q")),
        Input("eidr_root", "EIDR", InPieces(_EIDR, (21,), "10.5240/7791-8534-2C23-9030-8610-5")),
    ),
)
INSTRUMENTATION = Part(
    _("Instrumentation"),
    _("Instrumentations"),
    _("Add instrumentation"),
    domain.Instrumentation,
    (
        Input("standard_instrumentation", _("Ensemble"), listed("standard_instrumentation"), 5),
        Input("description", _("Or in your own words"), width=5),
        Input("number_of_voices", _("Parts"), Count(), 2),
    ),
)
ABOUT = (
    Input("title", _("Title"), width=12),
    _LANGUAGE,
    Input("duration", _("Duration"), Duration(), 2, "m:ss"),
    Input("iswc", "ISWC", Iswc(), 4, _("If it has one")),
    Input("submitter_work_number", _("Work number"), Reference(14), 3, _("Automatic")),
)
VERSION = (
    Input("version_type", _("Version"), listed("version_type", None)),
    Input("music_arrangement", _("Its music"), listed("music_arrangement")),
    Input("lyric_adaptation", _("Its lyrics"), listed("lyric_adaptation")),
    Input("excerpt_type", _("Excerpt"), listed("excerpt_type", _("No"))),
    Input("composite_type", _("Composite"), listed("composite_type", _("No"))),
    Input("component_count", _("Number of components"), Count()),
)
_RECORDED = Choice({"U": _("Not known"), "Y": _("Yes"), "N": _("No")}, None)
_MORE_OF_A_WORK = (
    Input("distribution_category", _("Category"), listed("distribution_category", None)),
    Input("work_type", _("Genre"), listed("work_type")),
    Input("text_music_relationship", _("Text and music"), listed("text_music_relationship")),
    Input("recorded_indicator", _("Recorded"), _RECORDED),
    Input("grand_rights_indicator", _("For the stage (grand rights)"), _YES_OR_NO),
    Input("priority_flag", _("Urgent"), _YES_OR_NO),
    Input("copyright_date", _("Copyright date"), Day("")),
    Input("opus_number", _("Opus number")),
    Input("catalogue_number", _("Catalogue number")),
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
    return Part("", "", "", new, (*ABOUT, *VERSION), _MORE_OF_A_WORK, lists)
