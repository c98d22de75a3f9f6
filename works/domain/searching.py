"""The words by which a thing is found, whatever their case, accents and punctuation."""

from typing import NamedTuple

from works.domain.names import normalised, words
from works.domain.work import Work

MOST_TERMS = 12


class SearchWords(NamedTuple):
    names: str  # Titles too.
    numbers: str

    def text(self, *other_numbers: str) -> str:
        return " ".join(filter(None, [self.names, *words(" ".join(other_numbers)), self.numbers]))


def search_text(work: Work, *other_numbers: str) -> str:
    return search_words(work).text(*other_numbers)


def search_words(work: Work) -> SearchWords:
    names = [str(party.identity) for party in work.parties]
    names += [
        f"{p.native_name.first_name} {p.native_name.name}" for p in work.parties if p.native_name
    ]
    numbers = [work.iswc, normalised(work.submitter_work_number)]
    numbers += [party.ipi_name_number for party in work.parties]
    numbers += [recording.isrc for recording in work.recordings]
    names += [
        text for r in work.recordings for text in (r.recording_title, r.display_artist) if text
    ]
    return SearchWords(
        *(" ".join(words(" ".join(each))) for each in (work.titles + names, numbers))
    )


def terms_in(query: str) -> list[str]:
    """A term with a digit loses its hyphens, so T-034.524.680-1 finds its ISWC."""
    terms = []
    for typed in query.replace("\0", "").split()[:MOST_TERMS]:
        parts = words(typed)
        terms += ["".join(parts)] if parts and any(map(str.isdigit, typed)) else parts
    return terms
