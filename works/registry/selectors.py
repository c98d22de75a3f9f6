from collections.abc import Iterable, Iterator

from django.db.models import Q, QuerySet

from works.catalogue.models import VersionRecording, VersionTitle
from works.db.bulk import batches
from works.db.lookups import value_in
from works.domain.names import Identity
from works.registry.models import Claim, ClaimEvent, Duplicate, Party, Regrouping, Work
from works.registry.numbers import works_numbered
from works.tenants.models import Account


def claims() -> QuerySet[Claim]:
    """With all that a list shows."""
    return Claim.objects.select_related("work", "version", "account__society", "account__publisher")


def history_of(claim: Claim) -> list[ClaimEvent]:
    """Newest first."""
    return list(claim.events.select_related("version", "by").order_by("-pk"))


def registered_titles(account: Account, work_numbers: Iterable[str]) -> dict[str, list[str]]:
    """Each work's title and then its other titles, by the submitter's work number."""
    titles: dict[str, list[str]] = {}
    found = Claim.objects.filter(value_in("submitter_work_number", work_numbers), account=account)
    by_version = {}
    for number, version, title in found.values_list(
        "submitter_work_number", "version", "version__title"
    ):
        titles[number] = by_version[version] = [title]
    for batch in batches(by_version):
        others = VersionTitle.objects.filter(version__in=batch).order_by("pk")
        for version, title in others.values_list("version", "title"):
            by_version[version].append(title)
    return titles


def known_parties(account: Account, numbers: Iterable[str]) -> dict[str, tuple[bool, Identity]]:
    """Whether each was ever controlled, and who it is."""
    found = Party.objects.filter(value_in("number", numbers), account=account)
    rows = found.values_list("number", "controlled", *Identity._fields)
    return {row[0]: (row[1], Identity._make(row[2:])) for row in rows}


def cited_recordings(account: Account, ids: Iterable[str]) -> Iterator[tuple[str, str, str, str]]:
    """The recording id, work number, ISRC and title, from each live version that cites one."""
    for batch in batches(ids):
        yield from VersionRecording.objects.filter(
            submitter_recording_id__in=batch, version__claims__account=account
        ).values_list(
            "submitter_recording_id", "version__submitter_work_number", "isrc", "recording_title"
        )


def work_numbered(society_id: int, number: str) -> Work | None:
    """The number of a merged Work gives the Work that absorbed it."""
    found = works_numbered(society_id, [number.replace("\0", "").strip().upper()])
    return Work.objects.filter(pk__in=found.values()).first()


def former_numbers(work: Work) -> list[str]:
    numbers, absorbing = list[str](), [work.pk]
    while absorbed := dict(
        Work.objects.filter(merged_into__in=absorbing).values_list("pk", "number")
    ):
        numbers += absorbed.values()
        absorbing = list(absorbed)
    return sorted(numbers)


def duplicates() -> QuerySet[Duplicate]:
    """In every state, best first. The queue is those that are open."""
    return Duplicate.objects.select_related("newer", "older").order_by("-score", "pk")


def regroupings_of(work: Work) -> list[Regrouping]:
    """Its merges and splits, newest first."""
    found = Regrouping.objects.filter(Q(source=work) | Q(target=work))
    return list(found.select_related("source", "target", "by").order_by("-pk"))


def survivor_of(work: Work) -> Work:
    """Itself, unless it was merged into another."""
    return (work_numbered(work.society_id, work.number) if work.merged_into_id else None) or work


def former_claims(work: Work) -> list[Claim]:
    """Those that left a Work when it was merged, or when the split that made it was undone."""
    merged = Q(kind=Regrouping.Kind.MERGE, source=work, undone_at=None)
    unsplit = Q(kind=Regrouping.Kind.SPLIT, target=work)
    last = Regrouping.objects.filter(merged | unsplit).order_by("pk").last()
    return list(claims().filter(pk__in=list(last.claims) if last else []).order_by("pk"))


def duplicates_of(work: Work) -> list[Duplicate]:
    """Those that are open or were found different, best first."""
    states = (Duplicate.State.OPEN, Duplicate.State.DIFFERENT)
    # Sifted here: given a state or an order, the database may walk the whole queue.
    pairs = duplicates().filter(Q(newer=work) | Q(older=work)).order_by()
    standing = [
        each
        for each in pairs
        if each.state in states and not (each.newer.merged_into_id or each.older.merged_into_id)
    ]
    return sorted(standing, key=lambda each: (-each.score, each.pk))


def histories_of(some: Iterable[Claim]) -> list[list[ClaimEvent]]:
    """As `history_of` for each, in one query."""
    found: dict[int, list[ClaimEvent]] = {claim.pk: [] for claim in some}
    events = ClaimEvent.objects.filter(claim__in=list(found)).select_related("version", "by")
    for event in events.order_by("-pk"):
        found[event.claim_id].append(event)
    return list(found.values())


def live_claims(account: Account) -> QuerySet[Claim]:
    """The statuses are named, so that the index leads past those that have ended."""
    live = [each for each in Claim.Status if each not in Claim.ENDED]
    return Claim.objects.filter(account=account, status__in=live)
