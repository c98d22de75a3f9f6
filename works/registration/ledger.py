"""Reads a part of one registry in bulk, lets services change it in memory, and writes it in bulk."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from datetime import date, datetime
from functools import cached_property
from operator import attrgetter

from works.conflicts.models import Conflict, Entry, Participant, Policy, Side
from works.conflicts.policy import policy_of
from works.conflicts.stakes import caps_from, plain_caps, statements_of
from works.db.bulk import batches, insert_rows, reserve_ids, update_rows
from works.db.lookups import value_in
from works.domain import work as domain
from works.domain.lines import Stake
from works.domain.matching import Profile
from works.iswc.models import Description, WithdrawnKey
from works.registration.descriptions import Descriptions
from works.registration.keys import StoredIndex
from works.registration.state import ANSWERS, CaseState, ClaimState, Event, WorkState
from works.registry.models import Announcement, Claim, ClaimEvent, Work
from works.tenants.models import Society

_EVENT_COLUMNS = [each.name for each in fields(Event)]
_WORK_COLUMNS = ("iswc", "title", "merged_into", "id")
_CLAIM_COLUMNS = "work version status matched_by caps profile search_text successor id".split()


class Ledger:
    """Use it inside the transaction that locked `society`, with scopes disabled, and save it once."""

    def __init__(self, society: Society, by_id: int | None, at: datetime) -> None:
        self.society, self.by_id, self.at = society, by_id, at
        self.works: dict[int, WorkState] = {}
        self.claims: dict[int, ClaimState] = {}
        self.statements: dict[int, domain.Work] = {}  # By version.
        self.index = StoredIndex(society.pk)
        self.descriptions = Descriptions(society.pk)
        self.changed_cases: dict[CaseState, None] = {}
        self.entries: list[Entry] = []
        self._holders: dict[str, WorkState] = {}  # By ISWC.
        self._changed_works: set[WorkState] = set()
        self._changed_claims: set[ClaimState] = set()
        self._events: list[Event] = []
        self._announced: list[Event] = []
        self._work_ids: Iterator[int] = iter(())
        self._claim_ids: Iterator[int] = iter(())

    @cached_property
    def policy(self) -> Policy:
        return policy_of(self.society.pk)

    def load(self, work_ids: Iterable[int]) -> None:
        """Each with all its claims and its open cases."""
        for batch in batches(set(work_ids) - self.works.keys()):
            works = Work.objects.filter(pk__in=batch, society=self.society)
            for row in works.values_list("pk", "number", "iswc", "title", "merged_into"):
                work = self.works[row[0]] = WorkState(*row, is_stored=True)
                if work.iswc:
                    self._holders[work.iswc] = work
            found = [pk for pk in batch if pk in self.works]
            self._load_claims(found)
            self.descriptions.load(self.works, found)

    def _load_claims(self, work_ids: list[int]) -> None:
        columns = ("account", "submitter_work_number", *_CLAIM_COLUMNS)
        disputed = set()
        for row in Claim.objects.filter(work__in=work_ids).order_by("pk").values_list(*columns):
            account, number, work, version, status, matched_by, caps, profile, text, heir, pk = row
            claim = self.claims[pk] = ClaimState(
                *(pk, account, number, self.works[work], version, Profile.from_plain(profile)),
                *(matched_by, status, caps_from(caps), text, heir),
                is_stored=True,
            )
            claim.work.claims.append(claim)
            if status == Claim.Status.IN_CONFLICT:
                disputed.add(work)
        conflicts = Conflict.objects.filter(work__in=disputed, state=Conflict.State.OPEN)
        cases = {each.pk: CaseState(each, {}) for each in conflicts.order_by("pk")}
        for side in Side.objects.filter(conflict__in=cases):
            cases[side.conflict_id].sides[side.claim_id] = side
        for case in cases.values():
            self.works[case.conflict.work_id].cases.append(case)

    def work(self, work_id: int) -> WorkState:
        self.load([work_id])
        return self.works[work_id]

    def load_iswcs(self, iswcs: Iterable[str]) -> None:
        """Before giving any of them to a Work."""
        holders = Work.objects.filter(value_in("iswc", set(iswcs) - {""}), society=self.society)
        self.load(holders.values_list("pk", flat=True))

    def load_statements(self, claims: Iterable[ClaimState]) -> None:
        if missing := {claim.version_id for claim in claims} - self.statements.keys():
            self.statements |= statements_of(missing)

    def statement(self, claim: ClaimState) -> domain.Work:
        self.load_statements([claim])
        return self.statements[claim.version_id]

    def stakes(self, work: WorkState) -> dict[int, Stake]:
        self.load_statements(work.live)
        return {each.id: Stake(self.statements[each.version_id], each.caps) for each in work.live}

    def heir_of(self, claim_id: int) -> ClaimState:
        """The claim itself, or what transfers have made of it."""
        if claim_id not in self.claims:
            self.load(Claim.objects.filter(pk=claim_id).values_list("work", flat=True))
        claim = self.claims[claim_id]
        return self.heir_of(claim.successor) if claim.successor and not claim.is_live else claim

    def reserve(self, *, works: int = 0, claims: int = 0) -> None:
        """Once, for the most that will be added."""
        self._work_ids = iter(reserve_ids(Work, works))
        self._claim_ids = iter(reserve_ids(Claim, claims))

    def new_work(self) -> WorkState:
        self.society.last_work_number += 1
        work = WorkState(next(self._work_ids), f"R{self.society.last_work_number:09d}")
        self.works[work.id] = work
        self._changed_works.add(work)
        return work

    def new_claim(
        self, work: WorkState, account_id: int, number: str, version_id: int, profile: Profile
    ) -> ClaimState:
        claim = ClaimState(next(self._claim_ids), account_id, number, work, version_id, profile, "")
        self.claims[claim.id] = claim
        work.claims.append(claim)
        return claim

    def move(self, claim: ClaimState, work: WorkState) -> None:
        claim.work.claims.remove(claim)
        claim.search_text = claim.search_text.replace(claim.work.number, work.number)
        claim.work = work
        work.claims = sorted([*work.claims, claim], key=attrgetter("id"))
        self._changed_claims.add(claim)

    def note_change(self, claim: ClaimState) -> None:
        """For one that its owner need not hear of."""
        self._changed_claims.add(claim)

    def describe(self, work: WorkState) -> None:
        """Its title is its earliest live claim's, and it keeps its ISWC while it answers to it."""
        self._changed_works.add(work)
        if (live := work.live) and (stated := self.statements.get(live[0].version_id)):
            work.title = stated.title
        if live or work.descriptions:
            if work.iswc not in (iswcs := work.iswcs):
                self.give_iswc(work, iswcs[0] if iswcs else None)
        elif work.merged_into:
            self.give_iswc(work, None)

    def keep_iswc(self, work: WorkState) -> None:
        """Its ISWC goes on naming it when another is preferred, whatever becomes of its claims."""
        if not work.iswc or any(each.profile.iswc == work.iswc for each in work.descriptions):
            return
        if claim := max(work.claims, key=lambda each: each.profile.iswc == work.iswc, default=None):
            profile = claim.profile._replace(iswc=work.iswc)
            (keys,), merged = self.index.fetch([profile]), Description.Origin.MERGED
            self.descriptions.reserve(1)
            stated = self.statement(claim)
            self.descriptions.add(work, stated, profile, keys, origin=merged, account_id=None)

    def give_iswc(self, work: WorkState, iswc: str | None) -> None:
        self._changed_works.add(work)
        if work.iswc:
            del self._holders[work.iswc]
        work.iswc = iswc
        if iswc:
            if former := self._holders.get(iswc):  # No live claim of its own answers to it.
                former.iswc = None
                self._changed_works.add(former)
            self._holders[iswc] = work

    def record(
        self,
        claim: ClaimState,
        kind: str,
        reason: str,
        *,
        announce: bool = True,
        matched_by: str = "",
        as_of: date | None = None,
    ) -> Event:
        """The claim as it now stands. Every change to a claim ends here."""
        work = claim.work
        rivals = {pk for case in work.cases for pk in case.rivals_of(claim.id)}
        event = Event(
            *(claim.id, kind, claim.version_id, work.id, work.number, str(matched_by)),
            *(ANSWERS[claim.status], claim.is_live, plain_caps(claim.caps)),
            rival_version=self.claims[min(rivals)].version_id if rivals else None,
            reason=reason,
            as_of=as_of,
        )
        self._events.append(event)
        self._changed_claims.add(claim)
        if announce:
            self._announced.append(event)
        return event

    def save(self) -> None:
        self._save_works()
        self._save_claims()
        self.index.save()
        self._save_withdrawn_keys()
        self.descriptions.save(self.at)
        self._save_cases()
        for event, pk in zip(self._events, reserve_ids(ClaimEvent, len(self._events)), strict=True):
            event.id = pk
        rows = list(map(attrgetter(*_EVENT_COLUMNS), self._events))
        insert_rows(ClaimEvent, _EVENT_COLUMNS, rows, by=self.by_id, at=self.at)
        insert_rows(Announcement, ["event"], [(event.id,) for event in self._announced])

    def _save_works(self) -> None:
        works = sorted(self._changed_works, key=attrgetter("id"))
        values = attrgetter(*_WORK_COLUMNS)
        stored = [work for work in works if work.is_stored]
        # Free the ISWCs first, since one may be moving from work to work.
        update_rows(Work, ["iswc"], [(None, work.id) for work in stored])
        update_rows(Work, _WORK_COLUMNS[:-1], list(map(values, stored)))
        if new := [(work.number, *values(work)) for work in works if not work.is_stored]:
            columns = ("number", *_WORK_COLUMNS)
            insert_rows(Work, columns, new, society=self.society.pk, created_at=self.at)
            self.society.save(update_fields=["last_work_number"])

    def _save_claims(self) -> None:
        stored, new = list[tuple[object, ...]](), list[tuple[object, ...]]()
        for c in sorted(self._changed_claims, key=attrgetter("id")):
            row = (c.work.id, c.version_id, str(c.status), str(c.matched_by), plain_caps(c.caps))
            if c.is_stored:
                stored.append((self.at, *row, c.profile, c.search_text, c.successor, c.id))
            else:
                new.append(
                    (c.account_id, c.number, *row, c.profile, c.search_text, c.successor, c.id)
                )
        update_rows(Claim, ("updated_at", *_CLAIM_COLUMNS[:-1]), stored)
        columns = ("account", "submitter_work_number", *_CLAIM_COLUMNS)
        insert_rows(Claim, columns, new, updated_at=self.at)

    def _save_withdrawn_keys(self) -> None:
        keys = [
            WithdrawnKey(key=key, claim_id=claim.id)
            for claim in self._changed_claims
            if claim.left_an_iswc
            for key in self.index.keys_of(claim.profile).stored
        ]
        WithdrawnKey.objects.bulk_create(keys, ignore_conflicts=True)

    def _save_cases(self) -> None:
        conflicts = [case.conflict for case in self.changed_cases]
        sides = [side for case in self.changed_cases for side in case.sides.values()]
        joining = [side for side in sides if not side.pk]
        for row in (*conflicts, *sides):
            if row.pk:
                row.save()
        Conflict.objects.bulk_create([each for each in conflicts if not each.pk])
        Side.objects.bulk_create(joining)
        Participant.objects.bulk_create(
            [
                Participant(
                    conflict=side.conflict, account_id=self.claims[side.claim_id].account_id
                )
                for side in joining
            ],
            ignore_conflicts=True,
        )
        Entry.objects.bulk_create(self.entries)
