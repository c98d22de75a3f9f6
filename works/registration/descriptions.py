"""The descriptions for ISWCs that a ledger holds. Works answer to them as they do to claims."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import cached_property

from works.db.bulk import batches, delete_rows, insert_rows, reserve_ids, rows_with, update_rows
from works.domain import work as domain
from works.domain.candidates import Index, Key, Keys
from works.domain.iswc import as_described
from works.domain.matching import Profile
from works.domain.searching import search_text
from works.iswc.models import Description, DescriptionKey
from works.registration.state import ClaimState, DescriptionState, WorkState

_Origin = Description.Origin
_CHANGING = ("work", "iswc", "profile", "came_from")


class Descriptions:
    def __init__(self, society_id: int) -> None:
        self._society_id, self._index = society_id, Index(society_id)
        self._all: dict[int, DescriptionState] = {}
        self._latest: dict[tuple[int | None, str], DescriptionState] = {}
        self._ids: Iterator[int] = iter(())
        self._new: dict[DescriptionState, tuple[domain.Work, str]] = {}
        self._changed: set[DescriptionState] = set()
        self._dropped: list[tuple[int]] = []

    @cached_property
    def _are_stored(self) -> bool:
        """Most societies are no agency, and pay for this one query only."""
        return Description.objects.filter(society=self._society_id).exists()

    def works_for(self, keys: Iterable[Keys], account_id: int, codes: Iterable[str]) -> set[int]:
        """The Works to load before these keys and work codes are looked for."""
        if not self._are_stored:
            return set()
        wanted = set[Key]().union(*[each.sought for each in keys])
        for key, pk in rows_with(DescriptionKey, ("key", "description"), wanted):
            self._index.claims.setdefault(key, set()).add(pk)
        ids = set[int]().union(*self._index.claims.values())
        found = {work for _, work in rows_with(Description, ("id", "work"), ids)}
        for batch in batches(codes):
            own = Description.objects.filter(account=account_id, work_code__in=batch)
            found.update(own.values_list("work", flat=True))
        return found

    def load(self, works: Mapping[int, WorkState], ids: Sequence[int]) -> None:
        if not self._are_stored:
            return
        columns = (
            "pk",
            "account",
            "work_code",
            "origin",
            "work",
            "profile",
            "sources",
            "came_from",
        )
        for row in Description.objects.filter(work__in=ids).order_by("pk").values_list(*columns):
            pk, account, code, origin, work, profile, sources, came_from = row
            self._hold(
                DescriptionState(
                    *(pk, account, code, origin, works[work], Profile.from_plain(profile)),
                    *(sources or [], came_from or []),
                )
            )

    def _hold(self, each: DescriptionState) -> None:
        self._all[each.id] = each
        each.work.descriptions.append(each)
        key = (each.account_id, each.work_code)
        if key not in self._latest or self._latest[key].id < each.id:
            self._latest[key] = each

    def find(self, keys: Keys) -> list[DescriptionState]:
        if not self._all:
            return []
        return [self._all[pk] for pk in self._index.find(keys) if pk in self._all]

    def under(self, account_id: int, work_code: str) -> DescriptionState | None:
        """The latest: disambiguation may have given the code a Work of its own since the first."""
        return self._latest.get((account_id, work_code))

    def reserve(self, count: int) -> None:
        """Once, for the most that will be added."""
        self._ids = iter(reserve_ids(Description, count))

    def add(
        self,
        work: WorkState,
        stated: domain.Work,
        profile: Profile,
        keys: Keys,
        *,
        origin: str,
        account_id: int | None,
        told_apart_for: str = "",
    ) -> None:
        """`profile` and `keys` hold the ISWC."""
        code = stated.submitter_work_number if account_id else ""
        sources = [each.iswc for each in stated.related_works if each.iswc]
        new = DescriptionState(
            next(self._ids), account_id, code, origin, work, profile, sources, []
        )
        self._hold(new)
        self._new[new] = stated, told_apart_for
        self._index.add(new.id, keys)

    def follow(self, claims: Sequence[ClaimState], old: WorkState, new: WorkState) -> set[str]:
        """Once these claims have moved. Returns the ISWCs that `old` must give up."""
        if old.merged_into == new.id:
            for each in list(old.descriptions):
                each.came_from.append(old.id)
                self._move(each, new)
            return set()
        returning = [each for each in old.descriptions if each.came_from[-1:] == [new.id]]
        moving = returning + [
            each for each in old.descriptions if each not in returning and _goes_with(each, claims)
        ]
        leaving = {
            e.profile.iswc for e in moving if e in returning or e.origin == _Origin.ALLOCATED
        }
        for each in returning:
            each.came_from.pop()
        for each in moving:
            self._move(each, new)
        for each in returning:
            if each.origin == _Origin.MERGED and not each.came_from:  # That merge is undone.
                new.descriptions.remove(each)
                self._changed.discard(self._all.pop(each.id))
                self._dropped.append((each.id,))
        self._clear(old, leaving)
        self._clear(new, set(old.iswcs) - leaving)
        return leaving

    def _move(self, each: DescriptionState, work: WorkState) -> None:
        each.work.descriptions.remove(each)
        each.work = work
        work.descriptions.append(each)
        self._changed.add(each)

    def _clear(self, work: WorkState, iswcs: set[str]) -> None:
        """One ISWC names one Work."""
        for each in work.descriptions:
            if each.profile.iswc in iswcs:
                each.profile = each.profile._replace(iswc="")
                self._changed.add(each)

    def save(self, at: datetime) -> None:
        def changing(each: DescriptionState) -> tuple[object, ...]:
            return each.work.id, each.profile.iswc, each.profile, each.came_from or None

        changed = [(*changing(each), each.id) for each in self._changed - self._new.keys()]
        update_rows(Description, _CHANGING, changed)
        delete_rows(Description, ["id"], self._dropped)
        rows = [
            (
                *(*changing(each), each.id, each.account_id, each.work_code, str(each.origin)),
                *(each.sources or None, as_described(stated), why, search_text(stated)),
            )
            for each, (stated, why) in self._new.items()
        ]
        names = [
            *_CHANGING,
            *"id account work_code origin sources statement told_apart_for search_text".split(),
        ]
        insert_rows(Description, names, rows, society=self._society_id, created_at=at)
        insert_rows(DescriptionKey, ("key", "description"), sorted(self._index.added))


def _goes_with(each: DescriptionState, claims: Sequence[ClaimState]) -> bool:
    if each.account_id is None:
        return any(claim.profile.iswc == each.profile.iswc for claim in claims)
    return any((c.account_id, c.number) == (each.account_id, each.work_code) for c in claims)
