"""Titles and names in CISAC's characters, which CWR 2 demands outside its non-Roman records."""

from typing import Any

from ingest.convert.notes import Notes
from ingest.edits.rules import NAME_CHARACTERS, NATIONAL_TITLE_CHARACTERS, TITLE_CHARACTERS, Rule
from works.domain.names import in_ascii
from works.domain.work import NativeName, Publisher, Title, Work, Writer

_NEAREST = str.maketrans({'"': "'", "[": "(", "]": ")", "_": "-", ":": "-", ";": ","})


def spelt(text: str, rule: Rule) -> str:
    """In capitals, with the nearest allowed character for each other one."""
    if rule.passes(text):
        return text
    characters = []
    for character in text.upper():
        nearest = character if rule.passes(character) else in_ascii(character).upper()
        nearest = nearest if rule.passes(nearest) else nearest.translate(_NEAREST)
        characters += [each if rule.passes(each) else " " for each in nearest]
    return " ".join("".join(characters).split())


def _respell(value: Any, names: str, rule: Rule, notes: Notes) -> bool:
    """True if more than the case has changed."""
    is_altered = False
    for name in names.split():
        text = getattr(value, name)
        if text and not rule.passes(text):
            setattr(value, name, plain := spelt(text, rule))
            if plain == text.upper():
                notes.changed("Titles and names, put in capitals", text)
            else:
                is_altered = True
                notes.changed("Accents and other characters, replaced", f"{text} as {plain}")
    return is_altered


def _respell_party(party: Publisher | Writer, notes: Notes) -> None:
    if isinstance(party, Publisher):
        names, last_name, first_name = "name", party.name, ""
    else:
        names, last_name, first_name = "last_name first_name", party.last_name, party.first_name
    if NAME_CHARACTERS.passes(last_name + first_name):
        return
    if _respell(party, names, NAME_CHARACTERS, notes) and last_name and not party.native_name:
        party.native_name = NativeName(name=last_name, first_name=first_name)


def _respell_titles(work: Work, notes: Notes) -> None:
    kept = []
    for title in work.other_titles:
        if not title.native:
            is_national, text = title.title_type in ("OL", "AL"), title.title
            rule = NATIONAL_TITLE_CHARACTERS if is_national else TITLE_CHARACTERS
            if _respell(title, "title", rule, notes):
                kept.append(Title(title=text, language_code=title.language_code, native=True))
    text = work.title
    if _respell(work, "title", TITLE_CHARACTERS, notes):
        has_original = any(each.native and each.title_type == "OT" for each in work.other_titles)
        kind = "AT" if has_original else "OT"
        kept.append(
            Title(title=text, title_type=kind, language_code=work.language_code, native=True)
        )
    known = {each.title for each in work.other_titles if each.native}
    work.other_titles += [each for each in kept if each.title not in known]


def respell(work: Work, notes: Notes) -> None:
    """The first spelling of a title or a party's name is kept in its non-Roman record."""
    _respell_titles(work, notes)
    for party in work.parties:
        _respell_party(party, notes)
    for link in (link for writer in work.writers for link in writer.publishers):
        link.publisher_name = spelt(link.publisher_name, NAME_CHARACTERS)
    for related in work.related_works:
        text = related.title
        if _respell(related, "title", TITLE_CHARACTERS, notes) and not related.native_title:
            related.native_title = Title(title=text, native=True)
        names = "writer_1_last_name writer_1_first_name writer_2_last_name writer_2_first_name"
        _respell(related, names, NAME_CHARACTERS, notes)
    for performer in work.performers:
        if not performer.native:
            _respell(performer, "last_name first_name", NAME_CHARACTERS, notes)
    for recording in work.recordings:
        _respell(recording, "recording_title version_title album_title", TITLE_CHARACTERS, notes)
    for origin in work.origins:
        _respell(origin, "production_title episode_title", TITLE_CHARACTERS, notes)
