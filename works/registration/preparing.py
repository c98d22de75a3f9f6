"""What registering works out from a statement alone, and so can before the registry is locked."""

from collections.abc import Sequence
from typing import NamedTuple

from works.catalogue.versions import VersionRows, rows_of
from works.domain.candidates import Keys, own_keys
from works.domain.matching import Profile
from works.domain.searching import SearchWords, search_words
from works.domain.work import Work


class Preparation(NamedTuple):
    """It holds only while the work is not changed."""

    profile: Profile
    keys: Keys
    words: SearchWords
    rows: VersionRows


def prepare(works: Sequence[Work], society_id: int) -> list[Preparation]:
    """One step meets them all before the next starts, so its code stays in the processor's cache."""
    profiles = [Profile.of(work) for work in works]
    keys = [own_keys(society_id, profile) for profile in profiles]
    words, rows = list(map(search_words, works)), list(map(rows_of, works))
    return list(map(Preparation, profiles, keys, words, rows))
