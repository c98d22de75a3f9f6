"""The stored side of `works.domain.candidates`."""

from collections.abc import Iterable, Sequence
from itertools import starmap, zip_longest

from works.db.bulk import batches, delete_rows, insert_rows, rows_with
from works.domain.candidates import Index, Key, Keys
from works.domain.matching import Profile
from works.registry.models import MatchKey, WriterName


class StoredIndex(Index):
    def __init__(self, society_id: int) -> None:
        super().__init__(society_id)
        self._fetched: set[Key] = set()
        self._numbers: set[str] = set()

    def fetch(self, profiles: Iterable[Profile], own: Sequence[Keys] = ()) -> list[Keys]:
        """Brings to hand all that these can find, and gives the keys of each. `own` are `own_keys`."""
        profiles = list(profiles)
        numbers = {n for each in profiles for writer in each.writers.named for n in writer[2:] if n}
        for batch in batches(numbers - self._numbers):
            names = WriterName.objects.filter(society=self._society_id, ipi_number__in=batch)
            for number, token in names.values_list("ipi_number", "token"):
                self.tokens[number].add(token)
        self._numbers |= numbers
        for profile in profiles:
            self.learn_names(profile)
        keys = list(starmap(self.keys_of, zip_longest(profiles, own)))
        if wanted := set[Key]().union(*[each.sought for each in keys]) - self._fetched:
            self._fetched |= wanted
            for key, claim in rows_with(MatchKey, ("key", "claim"), wanted):
                if (key, claim) not in self.removed:
                    self.claims.setdefault(key, set()).add(claim)
        return keys

    def save(self) -> None:
        delete_rows(MatchKey, ("key", "claim"), sorted(self.removed))
        insert_rows(MatchKey, ("key", "claim"), sorted(self.added))
        insert_rows(WriterName, ("ipi_number", "token"), self.new_tokens, society=self._society_id)
