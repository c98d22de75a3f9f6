"""What a column can hold. The template, the export, the headings known and the import derive from it."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from ingest.formats.sheet import cells
from ingest.formats.sheet.catalogue import values
from ingest.formats.sheet.catalogue.readings import DATES, LENGTHS, NAMES, SHARES, TIMES, Doubt
from ingest.formats.sheet.writing import Percentage, Value
from works.domain.codes import spelt_out
from works.domain.identifiers import printed_iswc
from works.domain.societies import society_name


class Kind(NamedTuple):
    read: Callable[[str], Any] | None = None  # None: one of its doubts reads it.
    show: Callable[[Any], Value] = str
    blank: Any = ""
    doubts: tuple[Doubt, ...] = ()
    spell: Callable[[str], str] = str  # A code, for people.


def _code(table: str, what: str, **also: str) -> Kind:
    return Kind(values.coded(table, what, also), spell=partial(spelt_out, table))


TEXT, REFERENCE = Kind(values.text), Kind(values.reference)
SOCIETY = Kind(cells.society, spell=society_name)
PR_SOCIETY = SOCIETY._replace(read=partial(cells.society_for, is_performing=True))
MR_SOCIETY = SOCIETY._replace(read=partial(cells.society_for, is_performing=False))
IPI, IPI_BASE = Kind(values.ipi_name_number), Kind(cells.base_number)
ISWC, ISNI = Kind(values.iswc, printed_iswc), Kind(values.padded(16, "An ISNI"))
FLAG = Kind(values.flag, lambda flag: {"Y": "Yes", "N": "No", "U": "Unknown"}.get(flag, flag))
YES_OR_NO = Kind(values.yes_or_no, lambda yes: "Yes" if yes else "No", False)
COUNT = Kind(values.count, lambda number: number or "", 0)
SHARE = Kind(None, lambda share: Percentage(Decimal(share) / 100), 0, (SHARES,))
DATE = Kind(None, lambda day: day or "", None, (DATES,))
DURATION = Kind(None, lambda s: f"{s // 60}:{s % 60:02d}" if s else "", 0, (TIMES, LENGTHS))
ROLE = Kind(values.role, spell=partial(spelt_out, "writer_designation"))
LANGUAGE = _code("language", "language in CISAC's list")


@dataclass(frozen=True, slots=True)
class Field:
    name: str  # In the work type, unless it `is_indirect`.
    label: str
    kind: Kind = TEXT
    also: str = ""  # Other headings.
    keeps: bool = False  # Whether a blank cell leaves the work's value as it is.
    is_indirect: bool = False  # It is read into other fields, and is not exported.
    is_basic: bool = False  # The template has it.


@dataclass(frozen=True, slots=True)
class Part:
    """The work itself, or something of which it has a list."""

    name: str
    label: str
    attribute: str
    fields: dict[str, Field]
    also: str = ""
    in_template: int = 1

    def heading(self, name: str, number: int = 0) -> str:
        label = self.fields[name].label
        return " ".join(filter(None, (self.label, str(number or ""), label)))


def _by_name(*fields: Field) -> dict[str, Field]:
    return {each.name: each for each in fields}


def _basic(
    name: str, label: str, kind: Kind = TEXT, also: str = "", *, keeps: bool = False
) -> Field:
    return Field(name, label, kind, also, keeps=keeps, is_basic=True)


def _indirect(name: str, label: str, kind: Kind = TEXT, also: str = "") -> Field:
    return Field(name, label, kind, also, is_indirect=True)


_IPI = (
    "IPI, IPI number, CAE, CAE number, IPI/CAE, CAE/IPI, IPI/CAE number, CAE/IPI number, IPI name"
)
_PRO = "PRO, society, affiliation, PRO affiliation, performing society, performing rights society"
_MRO, _SRO = "MRO, mechanical society", "SRO, sync society"


def _of_a_publisher(headings: str) -> str:
    return ", ".join(f"publisher {each}" for each in headings.split(", "))


WORK = Part("work", "", "", _by_name(
    _basic("submitter_work_number", "Work number", REFERENCE, "work ID, submitter work number, "
           "submitter work ID, song ID, song code, song number, internal ID, Werknummer", keeps=True),
    _basic("title", "Title", TEXT, "work title, song title, song, song name, composition title, "
           "work name, Titel, Werktitel, titre, título"),
    _basic("iswc", "ISWC", ISWC, "ISWC code, work ISWC", keeps=True),
    _basic("duration", "Duration", DURATION, "work duration, length, timing, Dauer, durée"),
    _basic("language_code", "Language", LANGUAGE, "language code"),
    Field("distribution_category", "Category", _code("distribution_category", "category", SER="classical"),
          "distribution category", keeps=True),
    Field("recorded_indicator", "Recorded", FLAG, "recorded indicator", keeps=True),
    Field("text_music_relationship", "Text and music",
          _code("text_music_relationship", "relationship of text and music", MUS="instrumental"),
          "text music relationship"),
    Field("version_type", "Version type",
          _code("version_type", "version type", ORI="original", MOD="modified"), keeps=True),
    Field("music_arrangement", "Music arrangement", _code("music_arrangement", "kind of arrangement")),
    Field("lyric_adaptation", "Lyric adaptation", _code("lyric_adaptation", "kind of adaptation")),
    Field("work_type", "Work type", _code("work_type", "work type")),
    Field("grand_rights_indicator", "Grand rights", FLAG),
    Field("copyright_date", "Copyright date", DATE),
    Field("copyright_number", "Copyright number", REFERENCE),
    Field("opus_number", "Opus number", REFERENCE),
    _indirect("chains", "Chains of title", Kind(str)),
))  # fmt: skip
WRITER = Part("writer", "Writer", "writers", _by_name(
    _basic("last_name", "last name", TEXT, "last, surname, family name, Nachname"),
    _basic("first_name", "first name", TEXT, "first, first names, given name, forename, Vorname"),
    _basic("ipi_name_number", "IPI name number", IPI, _IPI, keeps=True),
    Field("ipi_base_number", "IPI base number", IPI_BASE, "IPI base", keeps=True),
    _basic("pr_society", "PR society", PR_SOCIETY, _PRO, keeps=True),
    _basic("mr_society", "MR society", MR_SOCIETY, _MRO, keeps=True),
    Field("sr_society", "SR society", MR_SOCIETY, _SRO, keeps=True),
    _basic("designation", "role", ROLE, "capacity, designation, role code, Rolle", keeps=True),
    _basic("contribution", "share", SHARE,
           "manuscript share, split, contribution, percentage, percent, Anteil"),
    _basic("controlled", "controlled", YES_OR_NO, "is controlled"),
    _indirect("full_name", "full name", Kind(doubts=(NAMES,)), "name, "),
    _indirect("own_pr", "PR share", SHARE),
    _indirect("own_mr", "MR share", SHARE),
    _indirect("own_sr", "SR share", SHARE),
    _indirect("saan", "society's agreement number", REFERENCE, "SAAN"),
    _indirect("publisher_name", "publisher name", TEXT, "publisher, original publisher"),
    _indirect("publisher_ipi", "publisher IPI name number", IPI, _of_a_publisher(_IPI)),
    _indirect("publisher_pr_society", "publisher PR society", PR_SOCIETY, _of_a_publisher(_PRO)),
    _indirect("publisher_mr_society", "publisher MR society", MR_SOCIETY, _of_a_publisher(_MRO)),
    _indirect("publisher_sr_society", "publisher SR society", MR_SOCIETY, _of_a_publisher(_SRO)),
    _indirect("publisher_pr", "publisher PR share", SHARE),
    _indirect("publisher_mr", "publisher MR share", SHARE),
    _indirect("publisher_sr", "publisher SR share", SHARE),
), "songwriter, composer", in_template=4)  # fmt: skip
TITLE = Part("title", "Other title", "other_titles", _by_name(
    _basic("title", ""),
    Field("title_type", "type", _code("title_type", "title type"), keeps=True),
    Field("language_code", "language", LANGUAGE),
), "alt title, alternative title, alternate title, AKA", in_template=2)  # fmt: skip
RECORDING = Part("recording", "Recording", "recordings", _by_name(
    _basic("isrc", "ISRC", Kind(values.isrc), "ISRC code"),
    Field("recording_title", "title", TEXT, "recording title"),
    Field("version_title", "version title", TEXT, "version"),
    _basic("display_artist", "artist", TEXT, "display artist"),
    _basic("release_date", "release date", DATE, "released, date"),
    _basic("release_duration", "duration", DURATION, "length"),
    Field("record_label", "label", TEXT, "record label"),
    Field("album_title", "album", TEXT, "album title"),
    Field("ean", "EAN", Kind(values.padded(13, "An EAN")), "UPC, barcode"),
    Field("submitter_recording_id", "ID", REFERENCE, keeps=True),
    Field("isni", "artist ISNI", ISNI),
    _indirect("artist_last", "artist's last name", TEXT, "artist last"),
    _indirect("artist_first", "artist's first name", TEXT, "artist first"),
))  # fmt: skip
PERFORMER = Part("performer", "Performer", "performers", _by_name(
    _basic("last_name", "name", TEXT, "last, last name, "),
    Field("first_name", "first name", TEXT, "first"),
    Field("isni", "ISNI", ISNI),
), "artist, performing artist")  # fmt: skip
ORIGINAL = Part("original", "Original", "related_works", _by_name(
    _basic("title", "title", TEXT, "work title"),
    Field("iswc", "ISWC", ISWC),
))  # fmt: skip
ORIGIN = Part("origin", "Origin", "origins", _by_name(
    Field("intended_purpose", "purpose", _code("intended_purpose", "purpose", TEL="TV", LIB="library"),
          "intended purpose", keeps=True),
    Field("production_title", "production title"),
    Field("episode_title", "episode title"),
    Field("production_year", "production year", COUNT),
    Field("library", "library"),
    Field("cd_identifier", "CD identifier", REFERENCE),
    Field("cut_number", "cut number", COUNT),
), in_template=0)  # fmt: skip
CROSS_REFERENCE = Part("reference", "Reference", "cross_references", _by_name(
    Field("organisation_code", "society", SOCIETY, "CMO"),
    Field("identifier", "ID", REFERENCE),
), in_template=0)  # fmt: skip

LISTS = (WRITER, TITLE, RECORDING, PERFORMER, ORIGINAL, ORIGIN, CROSS_REFERENCE)
PARTS = {part.name: part for part in (WORK, *LISTS)}
MOST_OF_A_PART = 200


class Place(NamedTuple):
    """What one column holds. It is kept, and sent, as "title" or "writer.2.last_name"."""

    part: str
    number: int  # 0: each row of the work gives one.
    name: str

    def __str__(self) -> str:
        words = (self.part * (self.part != WORK.name), str(self.number or ""), self.name)
        return ".".join(filter(None, words))

    @property
    def field(self) -> Field:
        return PARTS[self.part].fields[self.name]

    @property
    def heading(self) -> str:
        return PARTS[self.part].heading(self.name, self.number)


def place_named(key: str) -> Place | None:
    *before, name = key.split(".")
    part, number = before[0] if before else WORK.name, "".join(before[1:]) or "0"
    if part not in PARTS or name not in PARTS[part].fields or not number.isdecimal():
        return None
    is_in_range = len(number) < 4 and int(number) <= (0 if part == WORK.name else MOST_OF_A_PART)
    return Place(part, int(number), name) if is_in_range else None
