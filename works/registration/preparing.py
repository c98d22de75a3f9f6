"""What registering works out from a statement alone, and so can before the registry is locked."""

from typing import NamedTuple

from works.catalogue.versions import VersionRows, rows_of
from works.domain.candidates import hash_ahead
from works.domain.matching import Profile
from works.domain.searching import SearchWords, search_words
from works.domain.work import Work


class Preparation(NamedTuple):
    """It holds only while the work is not changed."""

    profile: Profile
    words: SearchWords
    rows: VersionRows


def prepare(work: Work) -> Preparation:
    profile = Profile.of(work)
    hash_ahead(profile)
    return Preparation(profile, search_words(work), rows_of(work))
