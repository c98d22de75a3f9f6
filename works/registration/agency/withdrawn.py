"""An ISWC outlives the claims that gave it. The agency finds it by them, and so gives no second."""

from collections.abc import Sequence

from works.db.bulk import batches, rows_with
from works.domain.candidates import Index, Key
from works.domain.matching import Candidate, Profile
from works.iswc.models import WithdrawnKey
from works.iswc.selectors import holders_of
from works.registration.ledger import Ledger
from works.registration.matching import Sought
from works.registration.state import WorkState
from works.registry.models import Claim


class Withdrawn:
    """Make it after the Matcher, whose Works it also speaks for."""

    def __init__(self, ledger: Ledger, sought: Sequence[Sought]) -> None:
        self._ledger, self._index = ledger, Index(ledger.society.pk)
        if WithdrawnKey.objects.exists():
            wanted = set[Key]().union(*[each.keys.sought for each in sought])
            for key, claim in rows_with(WithdrawnKey, ("key", "claim"), wanted):
                self._index.claims.setdefault(key, set()).add(claim)
            for ids in batches(set[int]().union(*self._index.claims.values())):
                ledger.load(Claim.objects.filter(pk__in=ids).values_list("work", flat=True))
        iswcs = [each.profile.iswc for each in ledger.claims.values() if each.left_an_iswc]
        self._holders = holders_of(ledger.society.pk, iswcs)
        self._by_number = {each.number: each for each in ledger.works.values()}

    def profiles(self, work: WorkState) -> list[Profile]:
        """Of its withdrawn claims, unless their ISWC has since come to name another Work."""
        return [
            each.profile
            for each in work.claims
            if each.left_an_iswc and self._holders.get(each.profile.iswc) == work.id
        ]

    def iswc_of(self, work: WorkState) -> str:
        return work.iswc or next((each.iswc for each in self.profiles(work)), "")

    def added_to(
        self, found: list[Candidate], sought: Sought, but: WorkState | None
    ) -> list[Candidate]:
        if not self._holders:
            return found
        ledger, candidates = self._ledger, {each.id: each for each in found}
        works = {ledger.claims[pk].work for pk in self._index.find(sought.keys)}
        works.update(self._by_number[each] for each in sought.cited if each in self._by_number)
        for work in works:
            if work is not but and (profiles := self.profiles(work)):
                is_cited = work.number in sought.cited
                known = candidates.get(work.id, Candidate(work.id, work.profiles, is_cited))
                candidates[work.id] = known._replace(profiles=[*known.profiles, *profiles])
        return list(candidates.values())
