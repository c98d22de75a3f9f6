"""Keys that find the few claims worth comparing with a statement.

Every key joins a title to a writer, so neither a common title nor a prolific writer makes a crowd,
and a key that is crowded all the same takes no more claims. Writers are keyed by name alone; the
names that an IPI number has gone by are kept once for each writer, not for each work.

A key's upper half depends on its writer alone. So the twenty or so keys that a work seeks and stores
lie together on a page of the index for each writer, however large the registry is.
"""

from collections import defaultdict
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

from works.domain.matching import Profile
from works.domain.names import Identity
from works.domain.sameness import name_forms
from works.domain.titles import SHORTEST_MISSPELT, TitleForms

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


def _hash(text: str) -> Key:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


_hashed = lru_cache(maxsize=16384)(_hash)  # For what recurs: writers and societies.


def _lower_half(text: str) -> Key:
    return _hash(text) & 0xFFFF_FFFF


@lru_cache(maxsize=256)
def _title_keys(title: TitleForms) -> tuple[set[Key], set[Key], set[Key]]:
    """Those for the same title, those stored for a close one, and all that are sought."""
    full, bare, core, numbers = title
    exact = {_lower_half(f"={_letters(form)}{numbers}") for form in {full, bare}}
    near = set() if core == bare else {_lower_half(f"={_letters(core)}{numbers}")}
    wanted = exact | near
    if len(core) >= SHORTEST_MISSPELT - 1:
        # One slip leaves the first or the last half whole, and may change the length by one.
        for size in {(len(core) - 1) // 2, (len(core) + 1) // 2}:
            halves = (
                _lower_half(f"<{core[:size]}{numbers}"),
                _lower_half(f">{core[-size:]}{numbers}"),
            )
            wanted.update(halves)
            if size == len(core) // 2:
                near.update(halves)
    return exact, near, wanted


def iswc_key(society_id: int, iswc: str) -> Key:
    return _hash(f"#{iswc}") ^ _hashed(f"@{society_id}")


class Keys(NamedTuple):
    stored: set[Key]
    spare: set[Key]  # Title and all writers: stored only if one of the others is crowded.
    sought: set[Key]


def _keyed_writers(profile: Profile) -> list[Identity]:
    return sorted(profile.writers.named, key=token_of)[:MOST_WRITERS]


def own_keys(society_id: int, profile: Profile) -> Keys:
    """Under its writers' names as it states them, which needs no index.

    Each is a hash of the society, of a writer and of some of a title, combined.
    """
    tokens, society = list(map(token_of, _keyed_writers(profile))), _hashed(f"@{society_id}")
    own = [_hashed(token) ^ society for token in tokens]
    stored, spare, sought = keys = Keys(set(), set(), set())
    for title in profile.titles if own else ():
        exact, near, wanted = _title_keys(title)
        stored.update([writer ^ text for writer in own for text in exact])
        # A close title needs the same writers, so it is stored under one and sought under all.
        stored.update(map(own[0].__xor__, near))
        if len(own) > 1:
            spare.update(map((_hash("&".join(tokens)) ^ society).__xor__, exact))
        sought.update([writer ^ text for writer in own for text in wanted])
    if profile.iswc:
        stored.add(iswc_key(society_id, profile.iswc))
    sought.update(stored, spare)
    return keys


class Index:
    """The part of a society's keys that is at hand, and the changes made to it."""

    def __init__(self, society_id: int) -> None:
        self._society_id, self._society = society_id, _hashed(f"@{society_id}")
        self.claims: dict[Key, set[int]] = {}
        self.tokens: dict[str, set[str]] = defaultdict(set)  # By IPI number.
        self.new_tokens: list[tuple[str, str]] = []
        self.added: set[tuple[Key, int]] = set()
        self.removed: set[tuple[Key, int]] = set()

    def learn_names(self, profile: Profile) -> None:
        for writer in profile.writers.named:
            token = token_of(writer)
            for number in writer[2:]:
                if number and token not in self.tokens[number]:
                    self.tokens[number].add(token)
                    self.new_tokens.append((number, token))

    def keys_of(self, profile: Profile, own: Keys | None = None) -> Keys:
        """Its `own_keys`, and it is also sought under the other names that its writers go by."""
        keys, writers = own or own_keys(self._society_id, profile), _keyed_writers(profile)
        names = {name for each in writers for n in each[2:] for name in self.tokens.get(n, ())}
        names.difference_update(map(token_of, writers))
        if not names:
            return keys
        aliases = [_hashed(name) ^ self._society for name in names]
        others = {
            alias ^ text
            for alias in aliases
            for each in profile.titles
            for text in _title_keys(each)[2]
        }
        return keys._replace(sought=keys.sought | others)

    def with_iswc(self, keys: Keys, iswc: str) -> Keys:
        return keys._replace(stored=keys.stored | {iswc_key(self._society_id, iswc)})

    def find(self, keys: Keys) -> set[int]:
        return {pk for key in self.claims.keys() & keys.sought for pk in self.claims[key]}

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
