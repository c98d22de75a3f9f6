"""Keys that find the few claims worth comparing with a statement.

Every key joins a title to a writer, so neither a common title nor a prolific writer makes a crowd,
and a key that is crowded all the same takes no more claims. Writers are keyed by name alone; the
names that an IPI number has gone by are kept once for each writer, not for each work.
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


def _halves(text: str, length: int) -> tuple[str, str]:
    """One slip in a title of this length leaves one of them whole."""
    size = length // 2
    return f"<{text[:size]}", f">{text[-size:]}"


@lru_cache(maxsize=16384)
def _hashed(text: str) -> Key:
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


@lru_cache(maxsize=2048)
def _title_keys(title: TitleForms) -> tuple[tuple[Key, ...], ...]:
    """Those for the same title, those stored for a close one, and all that are sought."""
    full, bare, core, numbers = title
    exact = {_hashed(f"={_letters(form)}{numbers}") for form in {full, bare}}
    near = set() if core == bare else {_hashed(f"={_letters(core)}{numbers}")}
    wanted = exact | near
    if len(core) >= SHORTEST_MISSPELT - 1:
        near.update([_hashed(half + numbers) for half in _halves(core, len(core))])
        for length in (len(core) - 1, len(core) + 1):
            wanted.update([_hashed(half + numbers) for half in _halves(core, length)])
    return tuple(exact), tuple(near), tuple(wanted)


def hash_ahead(profile: Profile) -> None:
    """Does the part of `Index.keys_of` that needs no index, which then finds it remembered."""
    for title in profile.titles:
        _title_keys(title)
    for writer in profile.writers.named:
        _hashed(token_of(writer))


def iswc_key(society_id: int, iswc: str) -> Key:
    return _hashed(f"#{iswc}") ^ _hashed(f"@{society_id}")


class Keys(NamedTuple):
    stored: set[Key]
    spare: set[Key]  # Title and all writers: stored only if one of the others is crowded.
    sought: set[Key]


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

    def keys_of(self, profile: Profile) -> Keys:
        """Each is a hash of the society, of a writer and of some of a title, combined."""
        writers, society = sorted(profile.writers.named, key=token_of)[:MOST_WRITERS], self._society
        tokens = [token_of(writer) for writer in writers]
        aliases = set(tokens).union(*[self.tokens.get(n, ()) for each in writers for n in each[2:]])
        own, known = ([_hashed(token) ^ society for token in each] for each in (tokens, aliases))
        stored, spare, texts = set[Key](), set[Key](), set[Key]()
        for title in profile.titles if own else ():
            exact, near, wanted = _title_keys(title)
            stored.update([writer ^ text for writer in own for text in exact])
            # A close title needs the same writers, so it is stored under one and sought under all.
            stored.update([own[0] ^ text for text in near])
            if len(own) > 1:
                spare.update([_hashed("&".join(tokens)) ^ society ^ text for text in exact])
            texts.update(wanted)
        if profile.iswc:
            stored.add(iswc_key(self._society_id, profile.iswc))
        return Keys(stored, spare, {a ^ b for a in known for b in texts} | stored | spare)

    def with_iswc(self, keys: Keys, iswc: str) -> Keys:
        return keys._replace(stored=keys.stored | {iswc_key(self._society_id, iswc)})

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
