"""Keys that find the few claims worth comparing with a statement.

Every key joins a title to a writer, so neither a common title nor a prolific writer makes a crowd,
and a key that is crowded all the same takes no more claims. Writers are keyed by name alone; the
names that an IPI number has gone by are kept once for each writer, not for each work.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

from works.domain.matching import Profile
from works.domain.names import Identity
from works.domain.sameness import name_forms
from works.domain.titles import SHORTEST_MISSPELT

CROWD = 16
MOST_WRITERS = 24
Key = int


def _letters(text: str) -> str:
    """In order, so that words moved and letters swapped leave a key as it was."""
    return "".join(sorted(text))


@lru_cache(maxsize=16384)
def token_of(writer: Identity) -> str:
    forms = name_forms(writer)
    return _letters(min(forms)).strip() if forms else max(writer[2:])


def _halves(text: str, length: int) -> tuple[str, str]:
    """One slip in a title of this length leaves one of them whole."""
    size = length // 2
    return f"<{text[:size]}", f">{text[-size:]}"


class Keys(NamedTuple):
    stored: set[Key]
    spare: set[Key]  # Title and all writers: stored only if one of the others is crowded.
    sought: set[Key]


class Index:
    """The part of a society's keys that is at hand, and the changes made to it."""

    def __init__(self, society_id: int) -> None:
        self._salt = society_id.to_bytes(8)
        self.claims: dict[Key, set[int]] = {}
        self.tokens: dict[str, set[str]] = defaultdict(set)  # By IPI number.
        self.new_tokens: list[tuple[str, str]] = []
        self.added: set[tuple[Key, int]] = set()
        self.removed: set[tuple[Key, int]] = set()

    def _hashed(self, texts: Iterable[str]) -> set[Key]:
        salt = self._salt
        return {
            int.from_bytes(blake2b(text.encode(), digest_size=8, salt=salt).digest(), signed=True)
            for text in texts
        }

    def learn_names(self, profile: Profile) -> None:
        for writer in profile.writers.named:
            token = token_of(writer)
            for number in writer[2:]:
                if number and token not in self.tokens[number]:
                    self.tokens[number].add(token)
                    self.new_tokens.append((number, token))

    def keys_of(self, profile: Profile) -> Keys:
        writers = sorted(profile.writers.named, key=token_of)[:MOST_WRITERS]
        own = [token_of(writer) for writer in writers]
        known = set(own).union(*[self.tokens.get(n, ()) for each in writers for n in each[2:]])
        stored, spare, sought = {profile.iswc} - {""}, set[str](), set[str]()
        for title in profile.titles if own else ():
            core = title.core
            for form in {title.full, title.bare}:
                text = _letters(form) + title.numbers
                stored.update([f"{token}={text}" for token in own])
                sought.update([f"{token}={text}" for token in known])
                if len(own) > 1:
                    spare.add(f"{own}={text}")
            # A close title needs the same writers, so it is stored under one and sought under all.
            near = {f"={_letters(core)}{title.numbers}"}
            wanted = set(near)
            if len(core) >= SHORTEST_MISSPELT - 1:
                near.update([half + title.numbers for half in _halves(core, len(core))])
                for length in (len(core) - 1, len(core) + 1):
                    wanted.update([half + title.numbers for half in _halves(core, length)])
            stored.update([own[0] + text for text in near])
            sought.update([token + text for token in known for text in wanted])
        kept, reserve = self._hashed(stored), self._hashed(spare)
        return Keys(kept, reserve, kept | reserve | self._hashed(sought - stored))

    def find(self, keys: Keys) -> set[int]:
        return set[int]().union(*[self.claims[key] for key in self.claims.keys() & keys.sought])

    def add(self, claim: int, keys: Keys) -> None:
        roomy = [key for key in keys.stored if len(self.claims.get(key, ())) < CROWD]
        if len(roomy) < len(keys.stored):
            roomy += [key for key in keys.spare if len(self.claims.get(key, ())) < CROWD]
        for key in roomy:
            self.claims.setdefault(key, set()).add(claim)
            self.added.add((key, claim))

    def remove(self, claim: int, profile: Profile) -> None:
        keys = self.keys_of(profile)
        for key in keys.stored | keys.spare:
            self.claims.get(key, set()).discard(claim)
            self.added.discard((key, claim))
            self.removed.add((key, claim))
