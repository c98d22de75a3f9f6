"""The Works that have an ISWC, whoever asked for it, and what is known of each."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from works.conflicts.stakes import statements_of
from works.db.planner import MOST_SORTED, unsought
from works.domain import work as domain
from works.domain.matching import Profile
from works.domain.sameness import identify
from works.iswc.models import Description, IswcCase, NumberedWork
from works.iswc.selectors import descriptions_by_work
from works.registry.models import Claim, Work
from works.registry.selectors import survivor_of

HERE, ELSEWHERE = "here", "elsewhere"
ORIGINS = {HERE: _("Allocated here"), ELSEWHERE: _("From another agency")}


def numbered_works() -> QuerySet[NumberedWork]:
    return NumberedWork.objects.filter(iswc__isnull=False)


def allocations() -> QuerySet[Description]:
    return Description.objects.filter(origin=Description.Origin.ALLOCATED)


def is_from_elsewhere() -> Q:
    return ~Q(Exists(allocations().filter(work=OuterRef("pk"))))


def numbered_between(
    start: datetime | None, end: datetime | None, origin: str = ""
) -> QuerySet[NumberedWork]:
    """When it was allocated, or else when the Work that brought it was registered."""
    bounds = {"created_at__gte": start, "created_at__lt": end}
    within = Q(**{lookup: at for lookup, at in bounds.items() if at})
    allocated, registered = allocations().filter(within), numbered_works().filter(within)
    here = Q(Exists(allocated.filter(work=OuterRef("pk"))))
    elsewhere = is_from_elsewhere() & within
    wanted = {HERE: here, ELSEWHERE: elsewhere}.get(origin, here | elsewhere)
    sources: list[QuerySet[Any, Any]] = [allocated.values("work")] * (origin != ELSEWHERE)
    sources += [registered.values("pk")] * (origin != HERE)
    if any(each[MOST_SORTED:].exists() for each in sources):
        return unsought(numbered_works(), wanted)
    return numbered_works().filter(wanted, pk__in=sources[0].union(*sources[1:]))


class Numbered(NamedTuple):
    work: Work
    allocation: Description | None
    other_iswcs: list[str]  # They name it too.
    statements: list[domain.Work]  # Of its live claims and requests, or else its ended claims.
    descriptions: list[Description]

    @property
    def origin(self) -> str:
        return HERE if self.allocation else ELSEWHERE

    @property
    def since(self) -> datetime:
        return (self.allocation or self.work).created_at

    @property
    def other_titles(self) -> list[str]:
        titles = dict.fromkeys(title for each in self.statements for title in each.titles)
        return [title for title in titles if title != self.work.title]

    @property
    def writers(self) -> list[domain.Writer]:
        parties = [writer for each in self.statements for writer in each.writers]
        numbers = identify(each.identity for each in parties)
        return list({numbers[each.identity]: each for each in reversed(parties)}.values())[::-1]

    @property
    def publishers(self) -> list[domain.Publisher]:
        parties = [
            party
            for each in self.statements
            for party in each.publishers
            if party.name or party.ipi_name_number
        ]
        return list(
            {
                (each.ipi_name_number or each.name, each.publisher_type): each for each in parties
            }.values()
        )

    @property
    def isrcs(self) -> list[str]:
        return sorted({r.isrc for each in self.statements for r in each.recordings if r.isrc})


def with_metadata(works: Sequence[Work]) -> list[Numbered]:
    """In a fixed number of queries."""
    described = descriptions_by_work(each.pk for each in works)
    every = Claim.objects.filter(work__in=list(described)).order_by("pk")
    standing = list(every.values_list("status", "work", "version", "profile"))
    claimed = {pk for status, pk, __, __ in standing if status not in Claim.ENDED}
    claims = [
        (pk, version, profile)
        for status, pk, version, profile in standing
        if status not in Claim.ENDED or not (pk in claimed or described[pk])
    ]
    versions = statements_of(version for __, version, __ in claims)
    stated: dict[int, list[domain.Work]] = {pk: [] for pk in described}
    iswcs = {pk: {each.iswc for each in rows} for pk, rows in described.items()}
    for pk, version, profile in claims:
        stated[pk].append(versions[version])
        iswcs[pk].add(Profile.from_plain(profile).iswc)
    found = []
    for work in works:
        rows = described[work.pk]
        allocated = [each for each in rows if each.origin == Description.Origin.ALLOCATED]
        allocation = max(allocated, key=lambda each: each.iswc == work.iswc, default=None)
        others = sorted(iswcs[work.pk] - {"", work.iswc})
        statements = stated[work.pk] + [each.stated for each in rows]
        found.append(Numbered(work, allocation, others, statements, rows))
    return found


def works_in_question(case: IswcCase) -> list[Work]:
    """As they now stand: some may have been merged since."""
    ids = [case.claim.work_id] if case.claim else case.candidates
    return list(dict.fromkeys(map(survivor_of, Work.objects.filter(pk__in=ids).order_by("pk"))))
