"""A typed work as CWR spells it: CISAC's capitals, with the original in the non-Roman records.

Lists keep their order and what is added comes last, so a place in the typed work is the same place
in the spelt one. Numbers and codes are never changed or cut. The argument is left as it is.
"""

from typing import TypeVar

from works.domain.agreement import Agreement, AgreementParty
from works.domain.alphabets import (
    NATIONAL_TITLE_TYPES,
    as_name,
    as_national_title,
    as_title,
    as_typed,
    loses_something,
)
from works.domain.compiled import copied
from works.domain.contributions import is_unclaimed
from works.domain.work import (
    Instrumentation,
    NativeName,
    NativeWriter,
    Origin,
    Performer,
    Publisher,
    Recording,
    RelatedWork,
    Remark,
    Title,
    Work,
    Writer,
)

T = TypeVar("T", Work, RelatedWork, Recording, Origin, Instrumentation, Remark)
Person = TypeVar("Person", Writer, AgreementParty)

_TITLE, _LAST_NAME, _FIRST_NAME = 60, 45, 30
_NATIVE_TITLE, _NATIVE_PUBLISHER, _NATIVE_NAME = 640, 480, 160
_UNCUT = 1000  # For a reference: half of one would point at something else.
_WORK = {"contact_name": 30} | dict.fromkeys(("opus_number", "catalogue_number"), _UNCUT)
_RECORDING = {"release_catalogue_number": _UNCUT} | dict.fromkeys(
    (
        "recording_title",
        "version_title",
        "display_artist",
        "record_label",
        "album_title",
        "album_label",
    ),
    _TITLE,
)
_ORIGIN = dict.fromkeys(("production_title", "episode_title", "library"), _TITLE) | dict.fromkeys(
    ("cd_identifier", "production_number", "episode_number"), _UNCUT
)


def spelt_for_cwr(work: Work) -> Work:
    spelt = _in_capitals(work, _WORK)
    spelt.title = as_title(work.title)
    spelt.other_titles = _titles(work)
    spelt.publishers = [_publisher(each) for each in work.publishers]
    spelt.writers = [_writer(each, work) for each in work.writers]
    spelt.related_works = [_related(each) for each in work.related_works]
    spelt.performers = _performers(work.performers)
    spelt.recordings = [_recording(each) for each in work.recordings]
    spelt.origins = [_in_capitals(each, _ORIGIN) for each in work.origins]
    spelt.instrumentations = [
        _in_capitals(each, {"description": 50}) for each in work.instrumentations
    ]
    spelt.remarks = [_in_capitals(each, {"note": 160}) for each in work.remarks]
    return spelt


def agreement_spelt_for_cwr(agreement: Agreement) -> Agreement:
    return copied(agreement, parties=[_person(party) for party in agreement.parties])


def _in_capitals(value: T, sizes: dict[str, int]) -> T:
    spelt = copied(value)
    for name, size in sizes.items():
        if text := getattr(value, name):
            setattr(spelt, name, as_title(text, size))
    return spelt


def _native_title(text: str, title_type: str, language_code: str) -> Title:
    text = as_typed(text, _NATIVE_TITLE)
    return Title(title=text, title_type=title_type, language_code=language_code, native=True)


def _titles(work: Work) -> list[Title]:
    titles, added, language = [], [], work.language_code
    stated = {(each.native, each.title_type) for each in work.other_titles}
    if loses_something(work.title, _TITLE):
        # A society may ignore NAT, so accents also go where CISAC keeps them. OL needs a language.
        national = as_national_title(work.title)
        if language and not national.isascii() and (False, "OL") not in stated:
            added.append(Title(title=national, title_type="OL", language_code=language))
        added.append(_native_title(work.title, "AT" if (True, "OT") in stated else "OT", language))
    for typed in work.other_titles:
        title = copied(typed)
        titles.append(title)
        if typed.native:
            title.title = as_typed(typed.title, _NATIVE_TITLE)
        elif typed.title_type in NATIONAL_TITLE_TYPES and (
            national := as_national_title(typed.title)
        ):
            title.title = national
        else:
            title.title = as_title(typed.title)
            if loses_something(typed.title, _TITLE):
                added.append(_native_title(typed.title, typed.title_type, typed.language_code))
    return titles + [each for each in added if each not in titles]


def _native_name(last_name: str, first_name: str) -> NativeName | None:
    if last_name and (
        loses_something(last_name, _LAST_NAME) or loses_something(first_name, _FIRST_NAME)
    ):
        return NativeName(
            name=as_typed(last_name, _NATIVE_NAME), first_name=as_typed(first_name, _NATIVE_NAME)
        )
    return None


def _person(typed: Person) -> Person:
    person = copied(typed)
    person.last_name = as_name(typed.last_name)
    person.first_name = as_name(typed.first_name, _FIRST_NAME)
    person.native_name = typed.native_name or _native_name(typed.last_name, typed.first_name)
    return person


def _writer(typed: Writer, work: Work) -> Writer:
    writer = _person(typed)
    writer.controlled = typed.controlled and not is_unclaimed(typed, work)
    writer.publishers = [copied(link) for link in typed.publishers]
    for link in writer.publishers:
        link.publisher_name = as_name(link.publisher_name)
    return writer


def _publisher(typed: Publisher) -> Publisher:
    publisher = copied(typed)
    publisher.name = as_name(typed.name)
    if not typed.native_name and loses_something(typed.name, _LAST_NAME):
        publisher.native_name = NativeName(name=as_typed(typed.name, _NATIVE_PUBLISHER))
    return publisher


def _related(typed: RelatedWork) -> RelatedWork:
    related = _in_capitals(typed, {"title": _TITLE, "source": _TITLE})
    if not typed.native_title and loses_something(typed.title, _TITLE):
        related.native_title = _native_title(typed.title, "AT", typed.language_code)
    related.native_writers = list(typed.native_writers)
    for position in "12":
        last, first = f"writer_{position}_last_name", f"writer_{position}_first_name"
        setattr(related, last, as_name(getattr(typed, last)))
        setattr(related, first, as_name(getattr(typed, first), _FIRST_NAME))
        native = _native_name(getattr(typed, last), getattr(typed, first))
        if native and all(each.writer_position != position for each in typed.native_writers):
            related.native_writers.append(
                NativeWriter(
                    name=native.name, first_name=native.first_name, writer_position=position
                )
            )
    return related


def _performers(stated: list[Performer]) -> list[Performer]:
    performers, added = [copied(each) for each in stated], []
    for performer in (each for each in performers if not each.native):
        if native := _native_name(performer.last_name, performer.first_name):
            twin = copied(performer)
            twin.last_name, twin.first_name, twin.native = native.name, native.first_name, True
            added.append(twin)
        performer.last_name = as_name(performer.last_name)
        performer.first_name = as_name(performer.first_name, _FIRST_NAME)
    return performers + [each for each in added if each not in performers]


def _recording(typed: Recording) -> Recording:
    return copied(typed) if typed.native else _in_capitals(typed, _RECORDING)
